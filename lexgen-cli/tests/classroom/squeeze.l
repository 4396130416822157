/* Makes one blank of many, and drops those that end a line. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>

%}
%option main
%%
[ \t]+$  /* nothing */
[ \t]+   putchar(' ');
^\n      ;
%%

