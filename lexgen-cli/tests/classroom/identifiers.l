/* Says of each line whether it is an identifier. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int valid = 0;
%}
%option noyywrap
%%
^[a-zA-Z_][a-zA-Z0-9_]*$  valid = 1;
.                         ;
\n                        return 0;
<<EOF>>                   exit(0);
%%
int main(void)
{
    for (;;) {
        valid = 0;
        yylex();
        if (valid) puts("valid"); else puts("invalid");
    }
}
