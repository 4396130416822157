/* Swaps the case of each word in place. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>

%}
%option noyywrap
%%
[a-zA-Z]+ {
    char *p;
    for (p = yytext; *p; p++)
        *p = isupper(*p) ? tolower(*p) : toupper(*p);
    ECHO;
}
%%
int main(void) { yylex(); return 0; }
