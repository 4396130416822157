//! The names that flex gives a meaning.

use crate::c::tree::Expression;

/// The structs that flex and bison hand to an action.
pub(crate) const CONTEXTS: [&str; 4] = ["yyscanner", "yyextra", "yylval", "yylloc"];

/// The functions after which a pointer into the match no longer sees what it saw.
pub(crate) const OVERWRITE_MATCH: [&str; 6] =
    ["yyless", "unput", "yyunput", "yylex", "yyrestart", "yy_scan_string"];

/// The names that `%option prefix` changes, without their `yy`.
pub(crate) const PREFIXED: &str = "text leng lineno in out lex wrap restart lval lloc \
    _create_buffer _delete_buffer _scan_buffer _scan_string _scan_bytes _flush_buffer \
    _switch_to_buffer push_buffer_state pop_buffer_state lex_init lex_init_extra lex_destroy \
    get_extra set_extra get_in set_in get_out set_out get_leng get_text get_lineno set_lineno \
    get_column set_column get_lval set_lval get_lloc set_lloc get_debug set_debug";

/// The variables that have functions such as `yyget_text`, without their `yy`.
const ACCESSED: [&str; 8] = ["extra", "lval", "lloc", "text", "leng", "lineno", "in", "out"];

pub(crate) fn is_variable(name: &str) -> bool {
    matches!(name, "yytext" | "yyleng" | "yylineno" | "yyin" | "yyout" | "YY_START")
}

/// Returns whether flex defines this name, or reserves it for itself by its form.
pub(crate) fn belongs_to_flex(name: &str) -> bool {
    let is_listed = |stem| PREFIXED.split_whitespace().any(|listed| listed == stem);
    let is_macro =
        matches!(name, "yyless" | "yymore" | "input" | "yyinput" | "unput" | "yyunput" | "REJECT");
    let is_allocator = matches!(name, "yyalloc" | "yyrealloc" | "yyfree");
    let is_function = name != "yywrap" && name.strip_prefix("yy").is_some_and(is_listed);
    is_macro
        || is_function
        || is_allocator
        || CONTEXTS.contains(&name)
        || name.starts_with("yy_")
        || name.starts_with("YY_")
}

/// Returns a call, or what it stands for if it is of a function such as `yyget_text` or `yyset_extra`.
pub(crate) fn call_or_access(callee: Expression, mut arguments: Vec<Expression>) -> Expression {
    let accessed = |prefix: &str| {
        let stem = callee.name()?.strip_prefix(prefix).filter(|stem| ACCESSED.contains(stem))?;
        Some(Expression::Name(format!("yy{stem}")))
    };
    match (accessed("yyget_"), accessed("yyset_")) {
        (Some(variable), _) => variable,
        (_, Some(variable)) if !arguments.is_empty() => {
            Expression::Assign(None, Box::new([variable, arguments.swap_remove(0)]))
        }
        _ => Expression::Call(Box::new(callee), arguments),
    }
}
