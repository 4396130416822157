/* Tells odd numbers from even ones, and primes from both. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
static int is_prime(long n)
{
    long d = 2;
    if (n < 2) return 0;
    do {
        if (n != d && n % d == 0) return 0;
    } while (++d * d <= n);
    return 1;
}
%}
%option noyywrap
%%
[0-9]{1,6} { long n = atol(yytext); printf("%ld is %s%s\n", n, n & 1 ? "odd" : "even", is_prime(n) ? " and prime" : ""); }
.|\n       ;
%%
int main(void) { yylex(); return 0; }
