//! Actions that use flex's or logos's name for something that lexgen calls otherwise.

use super::input::LintInput;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Code, Dialect, SyntaxTree, code};

/// flex's variables and macros, each with what to write in its place.
const FLEX_NAME_REPLACEMENTS: [(&str, &str); 10] = [
    ("yytext", "lex.text()"),
    ("yyleng", "lex.text().len()"),
    ("yylineno", "lex.location().line"),
    ("yyless", "lex.less(n)"),
    ("yymore", "lex.more()"),
    ("yyterminate", "lex.stop()"),
    ("yylval", "Token::Name(value)"),
    ("BEGIN", "lex.begin(Mode::NAME)"),
    ("ECHO", "lex.echo()"),
    ("REJECT", "lex.reject()"),
];

/// The members of logos's `lex`, each with what to write in its place.
const LOGOS_MEMBERS: [(&str, &str); 3] =
    [("slice", "lex.text()"), ("remainder", "lex.rest()"), ("extras", "lex.extra")];

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let spec = input.spec;
    let mut findings = Vec::new();
    if spec.dialect == Dialect::Flex {
        return findings;
    }
    let mut own_names = UserDefinedNames { spec, names: None };
    for action in &spec.actions {
        findings.extend(first_foreign_name(action, &mut own_names));
    }
    findings
}

fn first_foreign_name(action: &Code, own_names: &mut UserDefinedNames) -> Option<Diagnostic> {
    let tokens = code::token_texts(&action.text, Dialect::Lexgen);
    for (index, &token) in tokens.iter().enumerate() {
        let (receiver, table): (&str, &[(&str, &str)]) = match tokens[..index] {
            [.., "lex", "."] => ("lex.", &LOGOS_MEMBERS),
            [.., "." | ":"] => continue,
            _ => ("", &FLEX_NAME_REPLACEMENTS),
        };
        for &(name, replacement) in table {
            if name != token || own_names.contains(name) {
                continue;
            }
            if receiver.is_empty() && declares_variable(&tokens, name) {
                continue;
            }
            let message = format!("lexgen has no `{receiver}{name}`");
            let finding = Diagnostic::finding("foreign-name", action.span, message);
            return Some(finding.help(format!("write `{replacement}`")));
        }
    }
    None
}

fn declares_variable(tokens: &[&str], name: &str) -> bool {
    tokens.windows(2).any(|pair| matches!(pair[0], "let" | "mut") && pair[1] == name)
}

/// The foreign names that the spec may have given a meaning of its own, outside the actions.
struct UserDefinedNames<'a> {
    spec: &'a SyntaxTree,
    /// Few actions have a foreign name, so the other code is read only when one does.
    names: Option<Vec<&'static str>>,
}

impl UserDefinedNames<'_> {
    fn contains(&mut self, name: &'static str) -> bool {
        self.names.get_or_insert_with(|| find_user_defined_names(self.spec)).contains(&name)
    }
}

fn find_user_defined_names(spec: &SyntaxTree) -> Vec<&'static str> {
    let mut tokens = Vec::new();
    let [before, after, epilogue] =
        [&spec.before, &spec.after, &spec.epilogue].map(Option::as_slice);
    for blocks in [&spec.prologue[..], &spec.shared_statements, before, after, epilogue] {
        for block in blocks {
            tokens.append(&mut code::token_texts(&block.text, Dialect::Lexgen));
        }
    }
    // An import can bring in a token called `BEGIN`, and the imports beside a macro are unseen.
    let has_unseen_imports = spec.is_macro_call() || has_glob_import(&tokens);
    let mut names = Vec::new();
    for table in [&FLEX_NAME_REPLACEMENTS[..], &LOGOS_MEMBERS] {
        for &(name, _) in table {
            let is_upper_case = name.as_bytes()[0].is_ascii_uppercase();
            if tokens.contains(&name) || (is_upper_case && has_unseen_imports) {
                names.push(name);
            }
        }
    }
    names
}

/// Whether some tokens of Rust hold `::*`.
pub(crate) fn has_glob_import(tokens: &[&str]) -> bool {
    tokens.windows(3).any(|three| three == [":", ":", "*"])
}

#[cfg(test)]
mod tests {
    use super::find;
    use crate::lints::testing::findings;

    #[test]
    fn a_method_of_logos_is_foreign_only_on_lex() {
        let spec = "%%\na Token::A(lex.slice())\nb Token::B(other.slice())\n";
        assert_eq!(findings(find, spec), ["foreign-name: Token::A(lex.slice())"]);
    }

    #[test]
    fn a_name_that_the_spec_defines_is_its_own() {
        assert!(findings(find, "%%\na { let yytext = 1; Token::A(yytext) }\n").is_empty());
        assert!(findings(find, "%%\na Token::A(yytext())\n%%\nfn yytext() {}\n").is_empty());
    }

    #[test]
    fn a_comment_defines_nothing() {
        let spec = "%%\na Token::A(yytext)\n%%\n// yytext\nfn other() {}\n";
        assert_eq!(findings(find, spec), ["foreign-name: Token::A(yytext)"]);
    }
}
