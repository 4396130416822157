//! The names that flex defines.

pub(crate) fn is_variable(name: &str) -> bool {
    matches!(name, "yytext" | "yyleng" | "yylineno" | "yyin" | "yyout" | "YY_START")
}

pub(crate) fn is_function(name: &str) -> bool {
    let is_listed = matches!(
        name,
        "yy_echo"
            | "yyless"
            | "yymore"
            | "input"
            | "yyinput"
            | "unput"
            | "yyunput"
            | "yy_push_state"
            | "yy_pop_state"
            | "yy_top_state"
            | "yylex"
            | "yyrestart"
            | "yy_read_on"
    );
    is_listed || got_by(name).is_some()
}

/// The variable that a function of a reentrant scanner gives, such as `yyget_text`.
pub(crate) fn got_by(name: &str) -> Option<&'static str> {
    let (_, what) = name.rsplit_once("get_").filter(|(prefix, _)| !prefix.is_empty())?;
    let variable = ["yyextra", "yylval", "yytext", "yyleng", "yylineno"]
        .into_iter()
        .find(|variable| variable[2..] == *what)?;
    // Under another prefix, only these are unlikely to be the program's own.
    (name.starts_with("yy") || matches!(what, "extra" | "lval" | "text")).then_some(variable)
}

/// Whether a name is flex's by its form, as those of the functions for buffers are.
pub(crate) fn is_internal(name: &str) -> bool {
    name.starts_with("yy_") || name.ends_with("_buffer_state")
}
