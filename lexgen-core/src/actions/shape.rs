//! What an action looks like as a whole.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item, Path, Stmt};

use super::flow::is_lex;
use super::record::ActionShape;

pub fn of(statements: &[Stmt]) -> ActionShape {
    let mut acting = statements.iter().filter(|statement| !does_nothing(statement));
    match (acting.next(), acting.next()) {
        (None, _) => ActionShape::Skip,
        (Some(Stmt::Expr(expr, _)), None) => of_expression(expr),
        _ => ActionShape::General,
    }
}

fn does_nothing(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(Expr::Tuple(unit), _) => unit.elems.is_empty(),
        // This is how syn reads a `;` on its own.
        Stmt::Expr(Expr::Verbatim(tokens), _) => tokens.is_empty(),
        Stmt::Expr(Expr::Block(inner), _) => inner.block.stmts.iter().all(does_nothing),
        _ => false,
    }
}

fn of_expression(expr: &Expr) -> ActionShape {
    match expr {
        Expr::Block(inner) => of(&inner.block.stmts).max(ActionShape::CompoundConstant),
        Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. })
        | Expr::Return(syn::ExprReturn { expr: Some(expr), .. }) => of_expression(expr),
        Expr::Lit(_) => ActionShape::SimpleConstant,
        Expr::Path(path) if is_capitalised(&path.path) => ActionShape::SimpleConstant,
        Expr::MethodCall(call) if is_lex(&call.receiver) && call.method == "text" => {
            if call.args.is_empty() { ActionShape::MatchedText } else { ActionShape::General }
        }
        Expr::Call(call) => match &*call.func {
            Expr::Path(constructor) if is_capitalised(&constructor.path) => {
                match call.args.iter().map(of_expression).max() {
                    None | Some(ActionShape::SimpleConstant) => ActionShape::CompoundConstant,
                    Some(widest) => widest,
                }
            }
            _ => ActionShape::General,
        },
        _ => ActionShape::General,
    }
}

/// Whether it names a variant, a struct or a constant, and not a variable or a function.
pub fn is_capitalised(path: &Path) -> bool {
    let last = path.segments.last();
    last.is_some_and(|last| last.ident.to_string().starts_with(char::is_uppercase))
}

/// The `;` of the first statement that only makes a variant of the type `token`.
pub fn dropped_token(statements: &mut [Stmt], token: &Ident) -> Option<proc_macro2::Span> {
    struct Search<'a> {
        token: &'a Ident,
        found: Option<proc_macro2::Span>,
    }

    impl VisitMut for Search<'_> {
        fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
            if let Stmt::Expr(expr, Some(semicolon)) = statement
                && makes_variant(expr, self.token)
            {
                self.found.get_or_insert(semicolon.span);
            }
            visit_mut::visit_stmt_mut(self, statement);
        }

        fn visit_item_mut(&mut self, _: &mut Item) {}
    }

    let mut search = Search { token, found: None };
    statements.iter_mut().for_each(|statement| search.visit_stmt_mut(statement));
    search.found
}

pub fn makes_variant(expr: &Expr, token: &Ident) -> bool {
    let path = match expr {
        Expr::Call(call) => return makes_variant(&call.func, token),
        Expr::Path(path) => &path.path,
        Expr::Struct(fields) => &fields.path,
        _ => return false,
    };
    is_capitalised(path) && path.segments.iter().nth_back(1).is_some_and(|ty| ty.ident == *token)
}

/// The tokens between single blanks, without the braces around them all.
pub fn canonical(tokens: TokenStream) -> String {
    let mut tokens = Vec::from_iter(tokens);
    while let [TokenTree::Group(only)] = &tokens[..]
        && only.delimiter() == Delimiter::Brace
    {
        tokens = Vec::from_iter(only.stream());
    }
    let mut words = Vec::new();
    spell(tokens, &mut words);
    words.join(" ")
}

fn spell(tokens: impl IntoIterator<Item = TokenTree>, words: &mut Vec<String>) {
    for token in tokens {
        let TokenTree::Group(group) = token else {
            words.push(token.to_string());
            continue;
        };
        let [opener, closer] = match group.delimiter() {
            Delimiter::Brace => ["{", "}"],
            Delimiter::Bracket => ["[", "]"],
            Delimiter::Parenthesis | Delimiter::None => ["(", ")"],
        };
        words.push(opener.into());
        spell(group.stream(), words);
        words.push(closer.into());
    }
}
