/* Skips comments by reading ahead. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
void comment(void);
%}
%option noyywrap
%%
"/*"  comment();
%%
void comment(void)
{
    int c, previous = 0;
    while ((c = input()) != 0 && c != EOF) {
        if (previous == '*' && c == '/')
            return;
        previous = c;
    }
    puts("unterminated");
}
int main(void) { yylex(); return 0; }
