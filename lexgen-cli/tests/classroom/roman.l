/* Reads Roman numerals. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int total;
#define ADD(n) do { total += n; } while (0)
%}
%option noyywrap
%%
IV|IX   ADD(yytext[1] == 'V' ? 4 : 9);
XL      ADD(40);
XC      ADD(90);
I       ADD(1);
V       ADD(5);
X       ADD(10);
L       ADD(50);
C       ADD(100);
M       ADD(1000);
.|\n    { if (total) printf("%d ", total); total = 0; }
%%
int main(void) { yylex(); return 0; }
