/* Checks that brackets are balanced. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
#define DEEPEST 100
char stack[DEEPEST]; int top, errors;
%}
%option noyywrap
%%
[({[]  if (top < DEEPEST) stack[top++] = yytext[0];
[)}\]] {
    char wanted;
    switch (yytext[0]) {
    case ')': wanted = '('; break;
    case ']': wanted = '['; break;
    default:  wanted = '{';
    }
    if (top == 0 || stack[--top] != wanted) errors++;
}
.|\n   ;
%%
int main(void) { yylex(); printf(top || errors ? "unbalanced\n" : "balanced\n"); return errors != 0; }
