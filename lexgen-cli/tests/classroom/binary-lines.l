/* Says of each line whether it is a binary number that three divides. */
%{
#include <stdio.h>
#include <string.h>
%}
%option noyywrap
%%
(0|1(01*0)*1)+$  return 1;
.|\n             return 2;
%%
int main(void)
{
    char line[200];
    if (!fopen("no-such-file", "r")) perror("no-such-file");
    while (fgets(line, sizeof line, stdin) != NULL) {
        yy_scan_string(line);
        printf("%zu %s\n", strlen(line), yylex() == 1 ? "yes" : "no");
    }
    return 0;
}
