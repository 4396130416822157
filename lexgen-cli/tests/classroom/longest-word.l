/* Finds the longest word. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
char longest[200];
size_t most;
%}
%option noyywrap
%%
[[:alpha:]]+ if (yyleng > most) { most = yyleng; strcpy(longest, yytext); }
.|\n         ;
%%
int main(void) { yylex(); printf("%-12s|%12.3s|%zu\n", longest, longest, most); }
