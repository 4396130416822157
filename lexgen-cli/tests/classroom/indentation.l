/* Turns indentation into brackets, as a scanner for Python does. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
#define INDENT 300
#define DEDENT 301
static int levels[50], depth;
%}
%option noyywrap
%x START
%%
<START>" "*/[^ \n] {
    if (yyleng < levels[depth]) { depth--; yyless(0); return DEDENT; }
    BEGIN(INITIAL);
    if (yyleng > levels[depth]) { levels[++depth] = yyleng; return INDENT; }
}
<START>" "*\n?  ;
\n              BEGIN(START);
.               ;
<<EOF>>         { if (depth > 0) { depth--; return DEDENT; } yyterminate(); }
%%
int main(void) { int t; while ((t = yylex()) != 0) putchar(t == INDENT ? '{' : '}'); puts("."); }
