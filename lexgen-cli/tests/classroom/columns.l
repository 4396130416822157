/* Gives the place of each word. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int column = 1, start;
#define YY_USER_ACTION start = column; column += yyleng;
%}
%option noyywrap yylineno
%%
[a-z]+  { char place[30]; sprintf(place, "%d:%d", yylineno, start); printf("%8s %s\n", place, yytext); }
\n      column = 1;
[^\n ]  ;
%%
int main(void) { yylex(); return 0; }
