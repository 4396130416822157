//! The items in the code outside the rules: which types are the type of `lex`, and the helpers.

use std::collections::BTreeMap;

use proc_macro2::Ident;
use quote::ToTokens;
use rustc_hash::FxHashSet;
use syn::visit_mut::{self, VisitMut};
use syn::{ImplItemFn, Item, Type, UseRename};

use super::shape::canonical;
use super::signature::Signature;

pub struct Items {
    /// `LexerContext`, and its aliases.
    contexts: FxHashSet<String>,
    /// The types that are known to be something else.
    others: FxHashSet<String>,
    /// Each new name for a type, with the name that it stands for.
    aliases: Vec<(String, String)>,
    /// As in `Actions`.
    pub helpers: BTreeMap<String, String>,
}

impl Items {
    pub fn new(signature: &Signature) -> Items {
        let named = |suffix| signature.name_with_suffix(suffix).to_string();
        Items {
            contexts: ["Context"].map(named).into_iter().collect(),
            others: ["", "Reader", "Feeder"].map(named).into_iter().collect(),
            aliases: Vec::new(),
            helpers: BTreeMap::new(),
        }
    }

    /// To be called once all the code has been visited.
    pub fn follow_aliases(&mut self) {
        self.aliases.sort_by(|a, b| a.1.cmp(&b.1));
        let mut pending = Vec::from_iter(self.contexts.iter().cloned());
        while let Some(known) = pending.pop() {
            let first = self.aliases.partition_point(|(_, target)| *target < known);
            for (alias, _) in self.aliases[first..].iter().take_while(|alias| alias.1 == known) {
                if self.contexts.insert(alias.clone()) {
                    pending.push(alias.clone());
                }
            }
        }
    }

    /// Whether the type of this name is that of `lex`. `None` if it is declared out of sight.
    pub fn is_context(&self, name: &Ident) -> Option<bool> {
        let name = name.to_string();
        if self.contexts.contains(&name) {
            return Some(true);
        }
        self.others.contains(&name).then_some(false)
    }

    fn add_helper(&mut self, name: &Ident, item: &dyn ToTokens) {
        let text = self.helpers.entry(name.to_string()).or_default();
        text.extend([&canonical(item.to_token_stream()), " "]);
    }
}

/// The last segment of a type's path, behind any references.
pub fn type_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Reference(reference) => type_name(&reference.elem),
        Type::Paren(inner) => type_name(&inner.elem),
        Type::Group(inner) => type_name(&inner.elem),
        Type::Path(path) => path.path.segments.last().map(|segment| &segment.ident),
        _ => None,
    }
}

impl VisitMut for Items {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match &*item {
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. }) => {
                self.others.insert(ident.to_string());
            }
            Item::Type(alias) => {
                let target = type_name(&alias.ty).map(Ident::to_string);
                self.aliases.extend(target.map(|target| (alias.ident.to_string(), target)));
            }
            Item::Fn(function) => self.add_helper(&function.sig.ident, function),
            Item::Const(constant) => self.add_helper(&constant.ident, constant),
            Item::Static(variable) => self.add_helper(&variable.ident, variable),
            Item::Macro(rules @ syn::ItemMacro { ident: Some(name), .. }) => {
                self.add_helper(name, rules);
            }
            _ => {}
        }
        visit_mut::visit_item_mut(self, item);
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut ImplItemFn) {
        self.add_helper(&method.sig.ident, method);
        visit_mut::visit_impl_item_fn_mut(self, method);
    }

    fn visit_use_rename_mut(&mut self, rename: &mut UseRename) {
        self.aliases.push((rename.rename.to_string(), rename.ident.to_string()));
    }
}
