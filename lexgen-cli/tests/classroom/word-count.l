/* Counts lines, words and characters. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int lines, words, chars;
%}
%%
\n        { lines++; chars++; }
[^ \t\n]+ { words++; chars += yyleng; }
.         chars++;
%%
int yywrap(void) { return 1; }
int main() { yylex(); printf("%7d %-7d %07d\n", lines, words, chars); return 0; }
