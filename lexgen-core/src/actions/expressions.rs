//! Questions about the form of one expression or type, which several passes ask.

use proc_macro2::Ident;
use syn::{Expr, Path, Type};

/// Whether the expression is the variable `lex` itself.
pub(crate) fn is_lex(expr: &Expr) -> bool {
    matches!(expr, Expr::Path(path) if path.path.is_ident("lex"))
}

/// Whether a `return` inside the expression leaves only the expression, and not the action.
pub(crate) fn is_return_boundary(expr: &Expr) -> bool {
    matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_))
}

/// Returns the `c` of `a::b::c`.
pub(crate) fn last_segment(path: &Path) -> Option<&Ident> {
    Some(&path.segments.last()?.ident)
}

/// Returns the `b` of `a::b::c`: the type or module that the last segment belongs to.
pub(crate) fn owner_segment(path: &Path) -> Option<&Ident> {
    let index = path.segments.len().checked_sub(2)?;
    Some(&path.segments[index].ident)
}

/// Whether, by Rust's naming conventions, a path names a variant, a struct or a constant, and not
/// a variable or a function.
pub(crate) fn is_capitalised(path: &Path) -> bool {
    last_segment(path).is_some_and(|name| name.to_string().starts_with(char::is_uppercase))
}

/// Whether the expression is `Enum::Variant`, with or without fields, for the given enum.
pub(crate) fn makes_variant(expr: &Expr, enum_name: &Ident) -> bool {
    let path = match expr {
        Expr::Call(call) => return makes_variant(&call.func, enum_name),
        Expr::Path(path) => &path.path,
        Expr::Struct(literal) => &literal.path,
        _ => return false,
    };
    is_capitalised(path) && owner_segment(path) == Some(enum_name)
}

/// Returns the last segment of a type's path, behind any references.
pub(crate) fn type_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Reference(reference) => type_name(&reference.elem),
        Type::Paren(inner) => type_name(&inner.elem),
        Type::Group(inner) => type_name(&inner.elem),
        Type::Path(path) => last_segment(&path.path),
        _ => None,
    }
}
