/* Takes the comments out of C, and says how many there were. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
static int removed;
%}
%x COMMENT
%%
\"(\\.|[^"\\\n])*\"  ECHO;
"//".*               removed++;
"/*"                 BEGIN(COMMENT);
<COMMENT>"*/"        { BEGIN INITIAL; ++removed; }
<COMMENT>.|\n        ;
<COMMENT><<EOF>>     { fprintf(stderr, "open comment\n"); exit(3); }
%%
int yywrap() { printf("[%d removed]\n", removed); return 1; }
int main(void) { yylex(); return 0; }
