//! Finds what Rust code does with the context, which is `lex` in an action and can have any name
//! in a helper.

use lexgen_automata::grammar::requirements::Method;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use rustc_hash::FxHashMap;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Item, Local, Macro, Pat, PatType, Stmt, Type};

use super::expressions::{owner_segment, type_name};
use super::items::{DeclaredItems, TypeRole};
use super::parse::span_in_spec;
use super::record::ContextUses;
use super::visit::{Node, Visitor, visit_children, visit_statements};
use crate::resolve::modes::Modes;
use crate::syntax::Code;

/// Searches one piece of code.
pub(crate) struct UseFinder<'a> {
    code: &'a Code,
    items: &'a DeclaredItems,
    modes: &'a Modes,
    /// The role of the type of each variable in scope, or `None` if its declaration does not tell.
    variables: FxHashMap<String, Option<TypeRole>>,
    /// For each declaration in scope, the entry of `variables` that it shadows. The latest is last.
    shadowed: Vec<(String, Option<TypeRole>)>,
    uses: ContextUses,
}

impl<'a> UseFinder<'a> {
    pub(crate) fn new(code: &'a Code, items: &'a DeclaredItems, modes: &'a Modes) -> UseFinder<'a> {
        UseFinder {
            code,
            items,
            modes,
            variables: FxHashMap::default(),
            shadowed: Vec::new(),
            uses: ContextUses::default(),
        }
    }

    pub(crate) fn find_in_statements(mut self, statements: &mut [Stmt]) -> ContextUses {
        visit_statements(&mut self, statements);
        self.uses
    }

    /// Searches code that does not parse. Only the name `lex` is known to be the context there.
    pub(crate) fn find_in_tokens(mut self, tokens: TokenStream) -> ContextUses {
        self.search_tokens(tokens);
        self.uses
    }

    /// A variable of unknown type is taken to be the context if its name is `lex`.
    fn is_context_variable(&self, variable: &Ident) -> bool {
        let name = variable.to_string();
        match self.variables.get(&name) {
            Some(Some(role)) => *role == TypeRole::Context,
            _ => name == "lex",
        }
    }

    /// Whether an expression is the context, or a borrow of it.
    fn is_context(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Path(path) => {
                path.path.get_ident().is_some_and(|name| self.is_context_variable(name))
            }
            Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Group(syn::ExprGroup { expr, .. })
            | Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. }) => self.is_context(expr),
            // A helper's struct may hold the context, as `self.lex`.
            Expr::Field(field) => {
                matches!(&field.member, syn::Member::Named(name) if name == "lex")
            }
            _ => false,
        }
    }

    fn role_of_type(&self, ty: &Type) -> Option<TypeRole> {
        self.items.role_of(type_name(ty)?)
    }

    /// Returns the role of the `Type` in the path `Type::function`.
    fn role_of_owner(&self, path: &syn::Path) -> Option<TypeRole> {
        self.items.role_of(owner_segment(path)?)
    }

    /// Guesses the role of a value's type. `Type::function(..)` is taken to return a `Type`.
    fn role_of_value(&self, value: &Expr) -> Option<TypeRole> {
        if self.is_context(value) {
            return Some(TypeRole::Context);
        }
        let Expr::Call(call) = value else { return None };
        let Expr::Path(function) = &*call.func else { return None };
        self.role_of_owner(&function.path)
    }

    fn declare(&mut self, variable: String, role: Option<TypeRole>) {
        let earlier = self.variables.insert(variable.clone(), role).flatten();
        self.shadowed.push((variable, earlier));
    }

    /// Visits the children of `node`, and then forgets the variables that they declare.
    fn visit_scope(&mut self, node: Node) {
        let outer_declarations = self.shadowed.len();
        if let Node::Item(Item::Impl(block)) = &node {
            self.declare("self".into(), self.role_of_type(&block.self_ty));
        }
        visit_children(self, node);
        while self.shadowed.len() > outer_declarations
            && let Some((variable, earlier)) = self.shadowed.pop()
        {
            self.variables.insert(variable, earlier);
        }
    }

    fn visit_expression(&mut self, expr: &mut Expr) {
        match expr {
            Expr::MethodCall(call) if self.is_context(&call.receiver) => {
                self.record_call(call.receiver.span(), &call.method);
                for argument in &mut call.args {
                    self.visit_expression(argument);
                }
            }
            // The use of a field, such as `lex.extra`, lets no other code have the context.
            Expr::Field(field) if self.is_context(&field.base) => {}
            Expr::Path(path) if self.role_of_owner(&path.path) == Some(TypeRole::Context) => {
                let segments = &path.path.segments;
                self.record_call(segments[0].ident.span(), &segments[segments.len() - 1].ident);
            }
            Expr::Closure(_) => self.visit_scope(Node::Expr(expr)),
            _ if self.is_context(expr) => self.uses.context_escapes = true,
            _ => visit_children(self, Node::Expr(expr)),
        }
    }

    /// The value is visited first, since the new variable is not in scope there.
    fn visit_let(&mut self, local: &mut Local) {
        let mut role = None;
        if let Some(initializer) = &mut local.init {
            self.visit_expression(&mut initializer.expr);
            if let Some((_, else_block)) = &mut initializer.diverge {
                self.visit_expression(else_block);
            }
            role = self.role_of_value(&initializer.expr);
        }
        match &mut local.pat {
            Pat::Ident(variable) => self.declare(variable.ident.to_string(), role),
            pattern => self.visit(Node::Pattern(pattern)),
        }
    }

    fn visit_typed_pattern(&mut self, typed: &PatType) {
        if let Pat::Ident(variable) = &*typed.pat {
            self.declare(variable.ident.to_string(), self.role_of_type(&typed.ty));
        }
    }

    fn visit_macro(&mut self, call: &Macro) {
        // One of the spec's own macros can name `lex` without being given it.
        if let Some(name) = call.path.get_ident() {
            self.uses.context_escapes |= self.items.helpers.contains_key(&name.to_string());
        }
        self.search_tokens(call.tokens.clone());
    }

    /// Searches tokens that need not be Rust, such as a macro's arguments, for `lex.name(..)`.
    fn search_tokens(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.search_tokens(group.stream()),
                TokenTree::Ident(name) => {
                    self.record_if_mode(name);
                    if self.is_context_variable(name) {
                        self.record_use_in_tokens(name, &tokens[index + 1..]);
                    }
                }
                _ => {}
            }
        }
    }

    fn record_use_in_tokens(&mut self, context: &Ident, following: &[TokenTree]) {
        match following {
            [TokenTree::Punct(dot), rest @ ..] if dot.as_char() == '.' => {
                if let [TokenTree::Ident(method), TokenTree::Group(arguments), ..] = rest
                    && arguments.delimiter() == Delimiter::Parenthesis
                {
                    self.record_call(context.span(), method);
                }
            }
            _ => self.uses.context_escapes = true,
        }
    }

    fn record_call(&mut self, receiver: Span, method: &Ident) {
        let name = method.to_string();
        let required = Method::named(&name);
        if let Some(required) = required {
            let start = span_in_spec(self.code, receiver);
            let end = span_in_spec(self.code, method.span());
            self.uses.methods.add(required, start.to(end));
        }
        match name.as_str() {
            "begin" | "push" | "pop" => self.uses.mode_change_count += 1,
            "stop" => self.uses.calls_stop = true,
            "less" => self.uses.calls_less = true,
            "text" | "span" | "span_of" | "mode" | "source" | "clone" => {}
            // An unknown method is the user's own, and may be declared outside the spec.
            _ if required.is_none() => self.uses.context_escapes = true,
            _ => self.uses.context_escapes |= self.items.helpers.contains_key(&name),
        }
    }

    fn record_if_mode(&mut self, name: &Ident) {
        if let Some(mode) = self.modes.index_of(&name.unraw().to_string()) {
            self.uses.add_named_mode(mode);
        }
    }
}

impl Visitor for UseFinder<'_> {
    fn visit(&mut self, node: Node) {
        match node {
            Node::Expr(expr) => self.visit_expression(expr),
            Node::Statement(Stmt::Local(local)) => self.visit_let(local),
            Node::TypedPattern(typed) => self.visit_typed_pattern(typed),
            Node::Macro(call) => self.visit_macro(call),
            Node::Ident(name) => self.record_if_mode(name),
            Node::Block(_) | Node::Item(_) | Node::Method(_) => self.visit_scope(node),
            _ => visit_children(self, node),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Method;
    use crate::actions::testing::{analyze_action, analyze_spec};

    fn helper_requires_more(items: &str) -> bool {
        let analysis = analyze_spec(&format!("%option dialect=lexgen\n%%\na ;\n%%\n{items}"));
        analysis.actions.requirements.has(Method::More)
    }

    #[test]
    fn calls_count_in_every_branch_and_inside_macros() {
        let code = "{ if x { lex.push(Mode::B) } else { m!(lex.begin(A), lex.stop()) } }";
        let uses = analyze_action(code).uses;
        assert!(uses.methods.has(Method::Stack));
        assert!(uses.calls_stop);
        assert_eq!(uses.mode_change_count, 2);
        assert_eq!(uses.named_modes, [1, 2]);
    }

    #[test]
    fn the_context_escapes_to_a_function_or_an_unknown_method() {
        assert!(analyze_action("helper(lex)").uses.context_escapes);
        assert!(analyze_action("lex.helper()").uses.context_escapes);
        assert!(!analyze_action("helper(lex.text(), lex.extra)").uses.context_escapes);
    }

    #[test]
    fn a_helper_has_the_context_under_any_name() {
        assert!(helper_requires_more("type C = LexerContext; fn f(c: &mut C) { c.more() }"));
        assert!(helper_requires_more("impl LexerContext<'_> { fn f(&mut self) { self.more() } }"));
        assert!(!helper_requires_more("struct Own; fn f(lex: Own) { lex.more() }"));
    }

    #[test]
    fn a_variable_shadows_the_context_until_its_block_ends() {
        let code = "{ { let lex = Lexer::new(x); lex.more(); } lex.reject() }";
        let methods = analyze_action(code).uses.methods;
        assert!(!methods.has(Method::More));
        assert!(methods.has(Method::Reject));
    }
}
