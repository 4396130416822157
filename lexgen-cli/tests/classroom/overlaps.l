/* Counts words that overlap. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int she, he;
%}
%option noyywrap
%%
she   { she++; REJECT; }
he    { he++; REJECT; }
.|\n  ;
%%
int main(void) { yylex(); printf("%d %d\n", she, he); return 0; }
