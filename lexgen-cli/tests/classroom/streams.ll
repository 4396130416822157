/* Collects quoted text, in C++. */
%{
#include <iostream>
#include <string>
using namespace std;
static string quoted;
static bool is_first = true;

static void show(const string &text, int line) {
    cout << (is_first ? "" : ", ") << line << ':' << text << " (" << text.size() / 2.0 << ")" << endl;
    is_first = false;
}
%}
%option noyywrap yylineno
%x QUOTED
%%
\"            { quoted.clear(); BEGIN(QUOTED); }
<QUOTED>\"    { if (!quoted.empty() && quoted != "x") show(quoted + "!", yylineno); BEGIN(INITIAL); }
<QUOTED>\\.   quoted += yytext[1];
<QUOTED>[^"\\]+ quoted += yytext;
.|\n          ;
%%
int main() { yylex(); std::cout << "done\n"; }
