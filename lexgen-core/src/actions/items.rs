//! Collects the items that a spec declares outside its actions: helpers, types and aliases.

use proc_macro2::Ident;
use quote::ToTokens;
use rustc_hash::FxHashMap;
use syn::Item;

use super::canonical::canonical_text;
use super::expressions::type_name;
use super::signature::Signature;
use super::visit::{Node, Visitor, visit_children};

/// What a type is to the scanner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TypeRole {
    /// The type of `lex`.
    Context,
    /// The enum of modes.
    Mode,
    /// A type that is known to be neither of those.
    Other,
}

/// To fill this, visit all the code with it, and then call [`DeclaredItems::follow_aliases`].
pub(crate) struct DeclaredItems {
    /// The role of each type, by its name.
    roles: FxHashMap<String, TypeRole>,
    /// The new names that `type` and `use .. as` give to each name.
    aliases: FxHashMap<String, Vec<String>>,
    /// The canonical text of each function, constant and macro, by its name.
    pub(crate) helpers: FxHashMap<String, String>,
}

impl DeclaredItems {
    /// Starts with the types that the generator declares.
    pub(crate) fn new(signature: &Signature) -> DeclaredItems {
        let mut roles = FxHashMap::default();
        // Every action sees the enum of modes under this short name too.
        roles.insert("Mode".to_string(), TypeRole::Mode);
        for (suffix, role) in [
            ("Context", TypeRole::Context),
            ("Mode", TypeRole::Mode),
            ("", TypeRole::Other),
            ("Reader", TypeRole::Other),
            ("Feeder", TypeRole::Other),
        ] {
            roles.insert(signature.name_with_suffix(suffix).to_string(), role);
        }
        DeclaredItems { roles, aliases: FxHashMap::default(), helpers: FxHashMap::default() }
    }

    /// Gives the roles of the context and of the enum of modes to all their aliases.
    pub(crate) fn follow_aliases(&mut self) {
        let mut pending = Vec::new();
        for (name, &role) in &self.roles {
            if role != TypeRole::Other {
                pending.push((name.clone(), role));
            }
        }
        while let Some((name, role)) = pending.pop() {
            // Each list is taken out as it is followed, so a cycle of aliases comes to an end.
            for alias in self.aliases.remove(&name).unwrap_or_default() {
                self.roles.insert(alias.clone(), role);
                pending.push((alias, role));
            }
        }
    }

    /// Returns `None` for a type that is declared outside the spec.
    pub(crate) fn role_of(&self, type_name: &Ident) -> Option<TypeRole> {
        self.roles.get(&type_name.to_string()).copied()
    }

    fn add_item(&mut self, item: &Item) {
        match item {
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. }) => {
                self.roles.entry(ident.to_string()).or_insert(TypeRole::Other);
            }
            Item::Type(alias) => {
                if let Some(target) = type_name(&alias.ty) {
                    self.add_alias(&alias.ident, target);
                }
            }
            Item::Fn(function) => self.add_helper(&function.sig.ident, function),
            Item::Const(constant) => self.add_helper(&constant.ident, constant),
            Item::Static(variable) => self.add_helper(&variable.ident, variable),
            Item::Macro(rules @ syn::ItemMacro { ident: Some(name), .. }) => {
                self.add_helper(name, rules);
            }
            _ => {}
        }
    }

    fn add_alias(&mut self, alias: &Ident, target: &Ident) {
        self.aliases.entry(target.to_string()).or_default().push(alias.to_string());
    }

    /// Helpers that share a name, such as the methods of two types, share one text.
    fn add_helper(&mut self, name: &Ident, item: &dyn ToTokens) {
        let text = self.helpers.entry(name.to_string()).or_default();
        text.push_str(&canonical_text(item.to_token_stream()));
        text.push(' ');
    }
}

impl Visitor for DeclaredItems {
    fn visit(&mut self, node: Node) {
        match &node {
            Node::Item(item) => self.add_item(item),
            Node::Method(method) => self.add_helper(&method.sig.ident, &**method),
            Node::UseRename(rename) => self.add_alias(&rename.rename, &rename.ident),
            _ => {}
        }
        visit_children(self, node);
    }
}
