/* Puts each long word back in reverse, behind a mark. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>

%}
%option noyywrap
%%
#[a-z]+   printf("[%s]", yytext + 1);
[a-z]{4,} {
    char *copy = strdup(yytext);
    int i;
    for (i = 0; i < yyleng; i++) unput(copy[i]);
    unput('#');
    free(copy);
}
%%
int main(void) { yylex(); return 0; }
