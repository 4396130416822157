//! The declarations and functions outside the actions. Each is parsed on its own, so that one
//! which cannot be read does not take its neighbours with it.

use super::parser::Parser;
use super::repairs::may_be_macro;
use super::tokens::{Class, Token, closers, span_of};
use super::tree::{Item, ItemKind, StorageClass};

impl Parser {
    pub(crate) fn items(&mut self, tokens: &[Token]) -> Vec<Item> {
        let item = |tokens| Item {
            kind: self.item(tokens).unwrap_or(ItemKind::Unknown),
            span: span_of(tokens),
        };
        split(tokens).into_iter().map(item).collect()
    }

    fn item(&mut self, tokens: &[Token]) -> Option<ItemKind> {
        let mut tokens = tokens.to_vec();
        // Old C lets `int` go without saying.
        let name = usize::from(tokens.first()?.is("static") || tokens.first()?.is("extern"));
        if tokens.get(name + 1).is_some_and(|next| matches!(&*next.text, "(" | "=")) {
            tokens.insert(name, tokens[name].with(Class::Name, "int"));
        }
        let (tree, reader) = self.parse("", &tokens, "")?;
        let root = tree.root_node();
        if root.named_child_count() != 1 {
            return None;
        }
        let node = root.named_child(0)?;
        match node.kind() {
            "function_definition" => reader.function(node).map(ItemKind::Function),
            "declaration" | "type_definition" | "struct_specifier" | "union_specifier"
            | "enum_specifier" => {
                let declaration = reader.declaration(node, 0)?;
                if declaration.storage == StorageClass::Typedef {
                    self.typedefs
                        .extend(declaration.variables.iter().map(|variable| variable.name.clone()));
                }
                Some(ItemKind::Declaration(declaration))
            }
            _ => None,
        }
    }
}

fn split(tokens: &[Token]) -> Vec<&[Token]> {
    let closers = closers(tokens);
    let mut items = Vec::new();
    let mut start = 0;
    let mut at = 0;
    // Whether there was a list in parentheses, so that a brace opens the body of a function.
    let mut has_parameters = false;
    let mut has_value = false;
    // Where the last function in the old style would begin: its parameters end in `;` too.
    let mut old_style = None;
    while let Some(token) = tokens.get(at) {
        let end = closers[at].unwrap_or(at);
        let item = &tokens[start..at];
        if token.is("{") && opens_scope(item) || token.is("}") && item.is_empty() {
            at += 1;
            start = at;
            continue;
        }
        let mut ends_item =
            token.is(";") || is_lone_macro(&tokens[start..=end], tokens.get(end + 1));
        match &*token.text {
            "=" => has_value = true,
            "(" => {
                has_parameters = true;
                if tokens.get(end + 1).is_some_and(|next| next.class == Class::Name) {
                    old_style = Some((items.len(), start));
                }
            }
            "{" if item.is_empty() => {
                if let Some((count, first)) = old_style.take() {
                    items.truncate(count);
                    start = first;
                }
                ends_item = true;
            }
            "{" => ends_item = has_parameters && !has_value,
            _ => {}
        }
        at = end + 1;
        if ends_item {
            items.push(&tokens[start..at]);
            start = at;
            has_parameters = false;
            has_value = false;
        }
    }
    items.push(&tokens[start..]);
    items.retain(|item| !item.iter().all(|token| token.is(";")) && !item[0].is("using"));
    items
}

/// Whether these tokens are a macro of some header that needs no `;`, such as one for a pragma.
fn is_lone_macro(tokens: &[Token], next: Option<&Token>) -> bool {
    // In the old style, a function's parameters may be declared after `name(a, b)`.
    let has_only_names =
        || tokens[1..].iter().skip(1).step_by(2).all(|token| token.class == Class::Name);
    let is_call = || tokens[1].is("(") && tokens[tokens.len() - 1].is(")") && !has_only_names();
    let is_one = tokens.len() == 1 || is_call();
    let starts_item = |next: &Token| {
        next.starts_line && matches!(&*next.text, "static" | "extern" | "typedef" | "void" | "int")
    };
    may_be_macro(&tokens[0]) && is_one && next.is_some_and(starts_item)
}

/// Whether a brace after these tokens only groups other items: `extern "C"` or a namespace.
fn opens_scope(tokens: &[Token]) -> bool {
    matches!(tokens, [first, language] if first.is("extern") && language.class == Class::Quoted)
        || tokens.first().is_some_and(|first| first.is("namespace"))
}
