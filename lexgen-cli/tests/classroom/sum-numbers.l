/* Adds up the numbers, in any base. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
long whole; double real; unsigned mask;
%}
%option noyywrap
%%
-?[0-9]+                        whole += atoi(yytext);
0[xX][0-9a-fA-F]+               { unsigned n; sscanf(yytext + 2, "%x", &n); mask |= n; whole += strtol(yytext, NULL, 16); }
-?[0-9]*\.[0-9]+([eE]-?[0-9]+)? real += atof(yytext);
.|\n                            ;
%%
int main(void) { yylex(); printf("%ld %#x %g %10.3e %f\n", whole, mask, real, real, real); return 0; }
