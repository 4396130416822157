/* Copies a file to another, without its digits. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>

%}
%%
[0-9]+  fprintf(yyout, "<%d digits>", (int) yyleng);
%%
int yywrap(void) { return 1; }
int main(int argc, char **argv)
{
    char line[100];
    yyin = fopen(argc > 1 ? argv[1] : "input", "r");
    if (yyin == NULL) { fprintf(stderr, "cannot open it\n"); return 1; }
    yyout = fopen("copy", "w");
    yylex();
    fclose(yyout);
    FILE *copy = fopen("copy", "r");
    while (fgets(line, sizeof line, copy)) fputs(line, stdout);
    return 0;
}
