/* Copies a log, with its addresses and keys blacked out:
 *     lexgen redact.l -o redact.rs && rustc -O redact.rs && tail -f app.log | ./redact
 *
 * It scans bytes, since a log need not be UTF-8. `main` copies all that no rule matches.
 */
%option main bytes

OCTET       25[0-5]|2[0-4][0-9]|[01]?[0-9]{1,2}
DOMAIN      ([[:alnum:]-]+\.)+[[:alpha:]]{2,}
BASE64URL   [[:alnum:]_-]+
SECRET_NAME (?i:password|secret|token|api[_-]?key)
QUOTED      \"([^"\\\n]|\\.)*
%%
[[:alnum:]._%+-]+@{DOMAIN}                      print!("[e-mail]")

  /* A longer row of numbers, such as a version, is no address. */
(?<![\w.]){OCTET}(\.{OCTET}){3}(?!\w)           print!("[address]")
(?<![\w.])[0-9]+(\.[0-9]+){4,}                  lex.echo()

(?<!\w)(AKIA|ASIA)[0-9A-Z]{16}(?!\w)            print!("[AWS key]")
(?<!\w)gh[opsu]_[[:alnum:]]{36}(?!\w)           print!("[GitHub token]")
(?<!\w)eyJ{BASE64URL}(\.{BASE64URL}){2}         print!("[web token]")

  /* A line can be cut off before its closing quote. */
(?<name>{SECRET_NAME})=({QUOTED}\"?|[^\s&"]+)   print!("{}=[secret]", name.escape_ascii())
