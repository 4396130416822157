/* Counts each word in a table. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
struct entry { char name[32]; int count; } table[200];
int used;
const char *keywords[] = { "if", "else", "while", "int", "return", NULL };

int is_keyword(char *word)
{
    int i;
    for (i = 0; keywords[i] != NULL; i++)
        if (!strcmp(keywords[i], word)) return 1;
    return 0;
}

void note(char *word)
{
    int i;
    for (i = 0; i < used; i++)
        if (strcmp(table[i].name, word) == 0) goto found;
    strncpy(table[used].name, word, 31);
    used++;
found:
    table[i].count++;
}
%}
%option noyywrap
%%
[a-z]{1,20}  if (is_keyword(yytext)) printf("keyword %s\n", yytext); else note(yytext);
.|\n         ;
%%
int main(void)
{
    int i;
    yylex();
    for (i = 0; i < used; ++i) printf("%-10s %d\n", table[i].name, table[i].count);
    return 0;
}
