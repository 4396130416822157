/* Numbers each line. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>

%}
%option noyywrap yylineno
%%
^(.*)\n printf("%4d\t%s", yylineno - 1, yytext);
%%
int main(void) { yylex(); return 0; }
