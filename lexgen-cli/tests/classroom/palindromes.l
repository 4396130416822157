/* Tells which words read the same backwards. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int is_palindrome(const char *word);
%}
%option noyywrap
%%
[a-z]{2,} printf("%s: %s\n", yytext, is_palindrome(yytext) ? "yes" : "no");
.|\n      ;
%%
int is_palindrome(const char *word)
{
    int i, j;
    for (i = 0, j = strlen(word) - 1; i < j; i++, j--)
        if (word[i] != word[j])
            return 0;
    return 1;
}
int main(void) { yylex(); return 0; }
