//! Finds the items that a port needs: those that its actions and its `main` refer to, and so on.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::passes::Module;
use crate::print::glue::Glue;
use crate::rust::walk::{self, Node};
use crate::rust::{
    Builtin, Callee, Expr, Field, Function, FunctionId, NamedConstant, Stmt, StmtKind, Syntax,
    Variant,
};
use crate::todo::Todo;
use crate::translate::Context;
use crate::types::Type;

const MADE_UP_NUMBERS: &str = "the numbers of the tokens are made up; --grammar gives the parser's";

const UNDECLARED_CONSTANTS: &str = "the values in `enum Constant`: no header that was found \
    declares those names; -I names a folder of headers";

const FOREIGN_TYPE: &str = "which is now an empty struct: it is not a plain struct, its header was \
    not found, or it is used through a pointer";

const UNKNOWN_TYPE: &str = "the type `Unknown`, which is an empty struct: it stands for a token's \
    value that a function with no declaration returns";

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Function(FunctionId),
    Field(Rc<Field>),
    /// A struct of the program's, or one that stands for a type that is left to port.
    Type(Type),
    Constant(Rc<NamedConstant>),
    Undeclared(String),
    Variant(Variant),
    Glue(Glue),
    /// `Token::code`
    TokenCode,
    /// An item of `mod c`.
    Library(&'static str),
}

/// An item, and where in the spec it is referred to.
pub(crate) struct Reference {
    pub(crate) item: Item,
    at: usize,
}

pub(crate) struct Reached<'a> {
    context: &'a Context<'a>,
    module: &'a Module,
    functions: FxHashMap<&'a FunctionId, &'a Function>,
    /// In the order in which they were reached.
    found: Vec<Reference>,
    /// How often the port's own code refers to each of those.
    uses: FxHashMap<Item, usize>,
}

impl<'a> Reached<'a> {
    pub(crate) fn new(context: &'a Context<'a>, module: &'a Module) -> Reached<'a> {
        let functions = module.functions.iter().map(|function| (&function.id, function)).collect();
        let mut reached =
            Reached { context, module, functions, found: Vec::new(), uses: FxHashMap::default() };
        for Function { id, .. } in &module.functions {
            if id.is_among_rules() || matches!(id, FunctionId::NextToken | FunctionId::Main) {
                reached.add_root(Item::Function(id.clone()));
            }
        }
        for token in context.symbols.tokens.iter() {
            reached.add_root(Item::Variant(Variant::Named(token.name.clone())));
        }
        if context.is_program() {
            reached.add_root(Item::Glue(Glue::Yylex));
        }
        if context.has_grammar {
            reached.add_root(Item::TokenCode);
        }
        // A function that only another file could call is kept if nothing in it is left to port.
        for function in module
            .functions
            .iter()
            .filter(|function| function.is_public && function.replaces.is_some())
        {
            let item = Item::Function(function.id.clone());
            if reached.beyond(item.clone()).iter().all(|new| reached.todos(new).is_empty()) {
                reached.add_root(item);
            }
        }
        reached
    }

    fn add_root(&mut self, root: Item) {
        for new in self.beyond(root) {
            self.uses.entry(new.item.clone()).or_default();
            for Reference { item, .. } in self.references(&new) {
                // A function that only calls itself is of no use to the port.
                if item != new.item {
                    *self.uses.entry(item).or_default() += 1;
                }
            }
            self.found.push(new);
        }
    }

    /// Returns `root` and all that it reaches, apart from what has been reached already.
    fn beyond(&self, root: Item) -> Vec<Reference> {
        let mut seen = FxHashSet::default();
        let mut new = Vec::new();
        let mut pending = vec![Reference { item: root, at: self.context.start_of_rules() }];
        while let Some(reference) = pending.pop() {
            if !self.has(&reference.item) && seen.insert(reference.item.clone()) {
                pending.extend(self.references(&reference).into_iter().rev());
                new.push(reference);
            }
        }
        new
    }

    fn references(&self, Reference { item, at }: &Reference) -> Vec<Reference> {
        let mut found = ReferenceCollector { context: self.context, at: *at, all: Vec::new() };
        match item {
            Item::Function(id) => {
                if let Some(function) = self.functions.get(id) {
                    found.add_function(function);
                }
            }
            Item::Field(field) => {
                found.add_type(&field.kind);
                field.initial_value.walk(&mut |node| found.add_node(node));
            }
            Item::Type(Type::Record(record)) => {
                record.members.iter().flatten().for_each(|member| found.add_type(&member.kind))
            }
            Item::Variant(Variant::Named(name)) => {
                for payload in self.module.payload(name) {
                    found.add_type(&payload.part.kind);
                }
            }
            Item::Glue(glue) => glue.references().into_iter().for_each(|item| found.add(item)),
            _ => {}
        }
        found.all
    }

    /// Returns what an item leaves to port, apart from what those that it refers to do.
    pub(crate) fn todos(&self, Reference { item, at }: &Reference) -> Vec<Todo> {
        // What concerns the whole spec is listed once, at the start of its rules.
        let in_spec =
            |what: &str| vec![Todo { at: self.context.start_of_rules(), what: what.into() }];
        let here = |what: String| vec![Todo { at: *at, what }];
        let has_made_up = || self.context.symbols.tokens.iter().any(|token| token.is_made_up);
        match item {
            Item::Function(FunctionId::TokenWith) | Item::TokenCode if has_made_up() => {
                in_spec(MADE_UP_NUMBERS)
            }
            Item::Constant(constant) if constant.is_made_up => in_spec(MADE_UP_NUMBERS),
            Item::Undeclared(_) => in_spec(UNDECLARED_CONSTANTS),
            Item::Function(id) => match self.functions.get(id) {
                Some(function) => notes(function, *at),
                None => Vec::new(),
            },
            Item::Field(field) => Vec::from_iter(field.todo.clone()),
            Item::Type(Type::Record(record)) => Vec::from_iter(record.todo.clone()),
            Item::Type(Type::Foreign(name)) => here(format!("the type `{name}`, {FOREIGN_TYPE}")),
            Item::Type(_) => here(UNKNOWN_TYPE.into()),
            _ => Vec::new(),
        }
    }

    pub(crate) fn references_in_order(&self) -> &[Reference] {
        &self.found
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> {
        self.found.iter().map(|reference| &reference.item)
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = (&Item, &Field)> {
        self.items().filter_map(|item| {
            if let Item::Field(field) = item { Some((item, &**field)) } else { None }
        })
    }

    pub(crate) fn has(&self, item: &Item) -> bool {
        self.uses.contains_key(item)
    }

    pub(crate) fn uses(&self, item: &Item) -> usize {
        self.uses.get(item).copied().unwrap_or(0)
    }

    /// Returns a function, if the port has it.
    pub(crate) fn function(&self, id: &FunctionId) -> Option<&'a Function> {
        if self.has(&Item::Function(id.clone())) { self.functions.get(id).copied() } else { None }
    }
}

fn notes(function: &Function, used_at: usize) -> Vec<Todo> {
    let mut todos = Vec::new();
    walk::nodes(&function.body, &mut |node| {
        if let Node::Stmt(Stmt { kind: StmtKind::Note(what), at, .. }) = node {
            todos.push(Todo { at: at.unwrap_or(used_at), what: what.clone() });
        }
    });
    todos
}

/// Collects what some code refers to.
struct ReferenceCollector<'a> {
    context: &'a Context<'a>,
    /// The place of the statement at hand.
    at: usize,
    all: Vec<Reference>,
}

impl ReferenceCollector<'_> {
    fn add(&mut self, item: Item) {
        self.all.push(Reference { item, at: self.at });
    }

    fn add_function(&mut self, function: &Function) {
        let parameters = function.parameters.iter().filter_map(|parameter| parameter.kind());
        parameters.chain([&function.result]).for_each(|kind| self.add_type(kind));
        walk::nodes(&function.body, &mut |node| self.add_node(node));
    }

    fn add_type(&mut self, kind: &Type) {
        match kind.innermost() {
            Type::File => self.add(Item::Library("File")),
            Type::ForeignPointer(name) => self.add(Item::Type(Type::Foreign(name.clone()))),
            kind @ (Type::Record(_) | Type::Foreign(_) | Type::Unknown) => {
                self.add(Item::Type(kind.clone()))
            }
            _ => {}
        }
    }

    fn add_node(&mut self, node: Node) {
        let expression = match node {
            Node::Expr(expression) => expression,
            Node::Stmt(statement) => {
                self.at = statement.at.unwrap_or(self.at);
                if let StmtKind::Let(local, _) = &statement.kind
                    && let Some(kind) = local.kind()
                {
                    self.add_type(kind);
                }
                return;
            }
        };
        match expression {
            Expr::Zero(kind) | Expr::Call(Callee::Record(kind), _) => self.add_type(kind),
            Expr::Constant(constant) => self.add(Item::Constant(constant.clone())),
            Expr::Undeclared(name) => self.add(Item::Undeclared(name.clone())),
            Expr::StandardFile(_) => self.add(Item::Library("File")),
            Expr::Extra(field) => self.add(Item::Field(field.clone())),
            Expr::Call(Callee::Builtin(Builtin { name, syntax: Syntax::Library, .. }), _) => {
                self.add(Item::Library(name))
            }
            Expr::Call(Callee::Join, _) => self.add(Item::Library("join")),
            Expr::Call(Callee::Function(id), _) => self.add(Item::Function(id.clone())),
            Expr::Call(Callee::Variant(variant), _) => self.add(Item::Variant(variant.clone())),
            Expr::Call(Callee::ModeNumbered, _) => self.add(Item::Glue(Glue::ModeNumbered)),
            Expr::Call(Callee::Request(request), _) => {
                if let Some(glue) = Glue::for_request(*request, self.context) {
                    self.add(Item::Glue(glue));
                }
            }
            _ => {}
        }
    }
}
