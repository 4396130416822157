/* Draws how often each letter comes up. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int counts[26];
%}
%option noyywrap caseless
%%
[a-z]  counts[tolower(yytext[0]) - 'a']++;
.|\n   ;
%%
int main(void)
{
    yylex();
    for (int i = 0; i < sizeof counts / sizeof counts[0]; i++) {
        if (!counts[i]) continue;
        printf("%c %*d ", 'a' + i, 3, counts[i]);
        for (int j = 0; j < counts[i]; j++) putchar('*');
        putchar('\n');
    }
    return 0;
}
