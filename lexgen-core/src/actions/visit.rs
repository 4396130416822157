//! One walker over syn's trees, which all the passes share.
//!
//! syn's `VisitMut` compiles a copy of about two hundred functions for each type that implements
//! it, and every user of the macro waits for that. So only [`Walker`] implements it, and a pass
//! implements [`Visitor`], which the walker calls through a trait object.

use syn::visit_mut::{self, VisitMut};

/// A node of a kind that some pass looks at. The walker goes through all other nodes silently.
pub(crate) enum Node<'a> {
    Block(&'a mut syn::Block),
    Expr(&'a mut syn::Expr),
    Ident(&'a mut syn::Ident),
    Item(&'a mut syn::Item),
    Lifetime(&'a mut syn::Lifetime),
    /// `for<'a>`
    LifetimeBinder(&'a mut syn::BoundLifetimes),
    Macro(&'a mut syn::Macro),
    /// A function in an `impl`.
    Method(&'a mut syn::ImplItemFn),
    PathArguments(&'a mut syn::PathArguments),
    Pattern(&'a mut syn::Pat),
    Statement(&'a mut syn::Stmt),
    Type(&'a mut syn::Type),
    /// `pattern: Type`, in a `let` or among parameters.
    TypedPattern(&'a mut syn::PatType),
    /// `old as new`, in a `use`.
    UseRename(&'a mut syn::UseRename),
}

pub(crate) trait Visitor {
    /// Handles one node. The walk goes below the node only if this calls [`visit_children`].
    fn visit(&mut self, node: Node);
}

pub(crate) fn visit_statements(visitor: &mut dyn Visitor, statements: &mut [syn::Stmt]) {
    for statement in statements {
        visitor.visit(Node::Statement(statement));
    }
}

/// Hands `visitor` the nearest nodes below `node`, in the order of the text.
pub(crate) fn visit_children(visitor: &mut dyn Visitor, node: Node) {
    let walker = &mut Walker(visitor);
    match node {
        Node::Block(node) => visit_mut::visit_block_mut(walker, node),
        Node::Expr(node) => visit_mut::visit_expr_mut(walker, node),
        Node::Ident(_) => {}
        Node::Item(node) => visit_mut::visit_item_mut(walker, node),
        Node::Lifetime(node) => visit_mut::visit_lifetime_mut(walker, node),
        Node::LifetimeBinder(node) => visit_mut::visit_bound_lifetimes_mut(walker, node),
        Node::Macro(node) => visit_mut::visit_macro_mut(walker, node),
        Node::Method(node) => visit_mut::visit_impl_item_fn_mut(walker, node),
        Node::PathArguments(node) => visit_mut::visit_path_arguments_mut(walker, node),
        Node::Pattern(node) => visit_mut::visit_pat_mut(walker, node),
        Node::Statement(node) => visit_mut::visit_stmt_mut(walker, node),
        Node::Type(node) => visit_mut::visit_type_mut(walker, node),
        Node::TypedPattern(node) => visit_mut::visit_pat_type_mut(walker, node),
        Node::UseRename(node) => visit_mut::visit_use_rename_mut(walker, node),
    }
}

struct Walker<'a>(&'a mut dyn Visitor);

impl VisitMut for Walker<'_> {
    fn visit_block_mut(&mut self, node: &mut syn::Block) {
        self.0.visit(Node::Block(node));
    }

    fn visit_expr_mut(&mut self, node: &mut syn::Expr) {
        self.0.visit(Node::Expr(node));
    }

    fn visit_ident_mut(&mut self, node: &mut syn::Ident) {
        self.0.visit(Node::Ident(node));
    }

    fn visit_item_mut(&mut self, node: &mut syn::Item) {
        self.0.visit(Node::Item(node));
    }

    fn visit_lifetime_mut(&mut self, node: &mut syn::Lifetime) {
        self.0.visit(Node::Lifetime(node));
    }

    fn visit_bound_lifetimes_mut(&mut self, node: &mut syn::BoundLifetimes) {
        self.0.visit(Node::LifetimeBinder(node));
    }

    fn visit_macro_mut(&mut self, node: &mut syn::Macro) {
        self.0.visit(Node::Macro(node));
    }

    fn visit_impl_item_fn_mut(&mut self, node: &mut syn::ImplItemFn) {
        self.0.visit(Node::Method(node));
    }

    fn visit_path_arguments_mut(&mut self, node: &mut syn::PathArguments) {
        self.0.visit(Node::PathArguments(node));
    }

    fn visit_pat_mut(&mut self, node: &mut syn::Pat) {
        self.0.visit(Node::Pattern(node));
    }

    fn visit_stmt_mut(&mut self, node: &mut syn::Stmt) {
        self.0.visit(Node::Statement(node));
    }

    fn visit_type_mut(&mut self, node: &mut syn::Type) {
        self.0.visit(Node::Type(node));
    }

    fn visit_pat_type_mut(&mut self, node: &mut syn::PatType) {
        self.0.visit(Node::TypedPattern(node));
    }

    fn visit_use_rename_mut(&mut self, node: &mut syn::UseRename) {
        self.0.visit(Node::UseRename(node));
    }
}
