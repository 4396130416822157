/* A scanner, with a parser that only lists its tokens. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
enum { NUMBER = 258, NAME, STRING, ARROW };
union { int number; char *text; } yylval;
char buffer[500], *end;
%}
%option noyywrap
%x QUOTED
%%
[0-9]+        { yylval.number = atoi(yytext); return NUMBER; }
[a-z]+        { yylval.text = strdup(yytext); return NAME; }
"->"|"=>"     return ARROW;
\"            { end = buffer; BEGIN(QUOTED); }
<QUOTED>\"    { *end = '\0'; yylval.text = strdup(buffer); BEGIN(INITIAL); return STRING; }
<QUOTED>\\n   *end++ = '\n';
<QUOTED>\\.   *end++ = yytext[1];
<QUOTED>.|\n  *end++ = *yytext;
[ \t\n]       ;
.             return yytext[0];
%%
int main(void)
{
    int token;
    while ((token = yylex())) {
        switch (token) {
        case NUMBER: printf("number %d\n", yylval.number); break;
        case STRING: putchar('"');
        case NAME:   printf("%s\n", yylval.text); free(yylval.text); break;
        default:     printf("token %d\n", token);
        }
    }
    return 0;
}
