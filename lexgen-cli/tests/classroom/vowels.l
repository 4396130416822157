/* Counts vowels and consonants, in the C of an old textbook. */
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>
int vowels = 0, consonants = 0;
%}
%%
[aeiouAEIOU] vowels++;
[a-zA-Z]     consonants++;
.|\n         ;
%%
yywrap() { return 1; }
main()
{
    printf("Enter some text: ");
    yylex();
    printf("%d vowels, %d consonants, %.2f%%\n", vowels, consonants, 100.0 * vowels / (vowels + consonants + 1));
}
