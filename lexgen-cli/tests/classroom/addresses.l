/* Validates addresses for mail and for IP. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int octets_fit(char *text);
%}
%option noyywrap
%%
[a-z.]+@[a-z]+\.[a-z]+     printf("mail %s\n", yytext);
([0-9]+\.){3}[0-9]+        printf("%s %s\n", octets_fit(yytext) ? "ip" : "not ip", yytext);
.|\n                       ;
%%
int octets_fit(text)
char *text;
{
    while (*text) {
        if (atoi(text) > 255) return 0;
        while (isdigit(*text)) text++;
        if (*text == '.') text++;
    }
    return 1;
}
int main(void) { yylex(); return 0; }
