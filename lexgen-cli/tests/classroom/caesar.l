/* Shifts each letter by three. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
#define SHIFT 3
#define ROTATE(c, first) (((c) - (first) + SHIFT) % 26 + (first))
%}
%option main
%%
[a-z] putchar(ROTATE(yytext[0], 'a'));
[A-Z] { char c = *yytext; c = ROTATE(c, 'A'); printf("%c", c); }
%%

