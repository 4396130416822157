/* A calculator for reverse Polish notation. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
double stack[100];
int depth;
void push(double value) { if (depth < 100) stack[depth++] = value; }
double pop(void) { return depth > 0 ? stack[--depth] : 0; }
%}
%option noyywrap
%%
[0-9]+(\.[0-9]+)?  push(strtod(yytext, 0));
"+"                push(pop() + pop());
"*"                push(pop() * pop());
"-"                { double right = pop(); push(pop() - right); }
\n                 if (depth) { printf("= %g\n", pop()); depth = 0; }
.                  ;
%%
int main(void) { yylex(); return 0; }
