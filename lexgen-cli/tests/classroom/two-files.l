/* Reads its input twice, through yywrap. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int words, rounds;
%}
%%
[a-z]+  words++;
.|\n    ;
%%
int yywrap(void)
{
    printf("%d\n", words);
    if (rounds++) return 1;
    yyin = fopen("input", "r");
    return 0;
}
int main(void) { yylex(); return 0; }
