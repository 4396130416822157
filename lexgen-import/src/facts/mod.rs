//! How each variable is used in the whole program. C does not say whether an `int` is a flag, or
//! whether a `char *` owns its text, walks over another's, or can be null. Its uses do.
//!
//! `survey` walks the program. It records each variable's [`Usage`], and the order of events on a
//! `timeline`. From those two, `pointers` works out what each `char *` can become.

mod buffers;
mod keys;
mod pointers;
mod survey;
mod timeline;

pub(crate) use keys::{Key, Owner};
pub(crate) use pointers::Pointers;
use rustc_hash::{FxHashMap, FxHashSet};
use timeline::Timeline;

use crate::c::tree::Variable;
use crate::flex_names::CONTEXTS;

/// How far a chain of copies is followed.
const LONGEST_CHAIN: usize = 64;

/// What is assigned to a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    /// `0`, `NULL` or `false`.
    Zero,
    /// `1`, `true` or a comparison.
    Truth,
    Mode,
    Literal,
    /// The result of `malloc`, `strdup` or their like.
    Allocation,
    /// The result of `realloc`.
    Growth,
    /// The result of a function of another file. It is taken to be new text, or null.
    Foreign(Key),
    Variable(Key, Link),
    Other,
}

/// How a value is made from a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Link {
    Same,
    /// Something is added to it.
    Offset,
    /// It is searched, as by `strchr`, which may find nothing.
    Search,
    /// It is a struct, and the value is one of its members.
    Member,
}

#[derive(Default)]
pub(crate) struct Usage {
    origins: FxHashSet<Origin>,
    /// The body that declares it.
    owner: Owner,
    /// The one of flex's contexts whose name it has, such as `yyextra`.
    named_context: Option<&'static str>,
    is_array: bool,
    is_pointer: bool,
    /// Whether it is declared as a number, and so cannot point at anything.
    is_number: bool,
    is_unsigned: bool,
    has_initial_value: bool,
    pub(crate) is_mentioned: bool,
    /// Whether it is assigned or stepped after its declaration.
    pub(crate) is_assigned: bool,
    /// Whether it, or a part of it, is assigned after its declaration.
    pub(crate) is_changed: bool,
    /// Whether it is changed as by `++` or `+=`, or through its address.
    pub(crate) is_stepped: bool,
    pub(crate) is_stepped_up: bool,
    /// Whether what it points at is changed, through it or through a copy of it.
    pub(crate) is_written_through: bool,
    /// Whether it, or a copy of it, is tested for being null or zero.
    pub(crate) is_tested: bool,
    /// Whether it, or a pointer that is made from it, may read what lies before it.
    pub(crate) looks_back: bool,
    pub(crate) may_be_null: bool,
    may_be_negative: bool,
    pub(crate) is_returned_by_action: bool,
    /// Whether it is indexed or dereferenced, or has members.
    pub(crate) has_parts: bool,
}

#[derive(Default)]
pub(crate) struct Facts {
    usages: FxHashMap<Key, Usage>,
    unused: Usage,
    /// The key of each local variable, by the address of its declaration.
    declared: FxHashMap<*const Variable, Key>,
    timeline: Timeline,
    /// For each body, the names in it that are not its own.
    mentions: FxHashMap<Owner, FxHashSet<String>>,
    pub(crate) called: FxHashSet<String>,
    /// The names that the actions return, in order.
    pub(crate) returned_names: Vec<String>,
    /// Whether the program may stop calling `yylex` before that has returned 0.
    pub(crate) may_leave_input_unread: bool,
}

impl Facts {
    pub(crate) fn usage(&self, key: &Key) -> &Usage {
        self.usages.get(key).unwrap_or(&self.unused)
    }

    /// Returns the key of a variable that is declared within a body.
    pub(crate) fn key_of(&self, variable: &Variable) -> Key {
        self.declared.get(&std::ptr::from_ref(variable)).cloned().unwrap_or(Key::None)
    }

    /// Returns whether an integer is only ever false or true.
    pub(crate) fn is_flag(&self, key: &Key) -> bool {
        self.holds_only(key, &Origin::Truth)
    }

    pub(crate) fn is_mode(&self, key: &Key) -> bool {
        self.holds_only(key, &Origin::Mode)
    }

    fn holds_only(&self, key: &Key, kind: &Origin) -> bool {
        let Usage { origins, is_stepped, .. } = self.usage(key);
        !is_stepped
            && origins.contains(kind)
            && origins.iter().all(|origin| origin == kind || *origin == Origin::Zero)
    }

    /// Returns whether a pointer has to tell null from text.
    pub(crate) fn is_nullable(&self, key: &Key) -> bool {
        let usage = self.usage(key);
        // The parser may test what it is given.
        let is_handed_on = matches!(key, Key::Member(_)) || *key == Key::global("yylval");
        usage.is_tested && usage.may_be_null
            || is_handed_on && usage.origins.contains(&Origin::Zero)
    }

    /// Returns whether a pointer is only ever `buffer` itself, and never further into it.
    pub(crate) fn stays_at_start(&self, pointer: &Key, buffer: &Key) -> bool {
        let Usage { origins, is_stepped, .. } = self.usage(pointer);
        let start = Origin::Variable(buffer.clone(), Link::Same);
        !is_stepped && origins.iter().all(|origin| *origin == start || *origin == Origin::Zero)
    }

    /// Returns the one of flex's [`CONTEXTS`] that a variable always stands for.
    pub(crate) fn context(&self, key: &Key) -> Option<&'static str> {
        let named = |key: &Key| match key {
            Key::Global(name) => CONTEXTS.into_iter().find(|context| context == name),
            _ => self.usage(key).named_context,
        };
        if named(key).is_some() || self.usage(key).is_stepped {
            return named(key);
        }
        let roots = self.roots(key, &[Link::Same], |root| named(root).is_some())?;
        let context = named(roots.first()?);
        if roots.iter().all(|root| named(root) == context) { context } else { None }
    }

    /// Returns the variables that all values of `key` come from, by way of any others, if each of
    /// them `is_root`.
    fn roots(
        &self,
        key: &Key,
        links: &[Link],
        is_root: impl Fn(&Key) -> bool,
    ) -> Option<Vec<&Key>> {
        let mut roots = Vec::new();
        let mut seen = FxHashSet::from_iter([key]);
        let mut pending = vec![key];
        while let Some(next) = pending.pop() {
            let origins = &self.usage(next).origins;
            if origins.is_empty() || seen.len() + origins.len() > LONGEST_CHAIN {
                return None;
            }
            for origin in origins {
                match origin {
                    Origin::Zero => {}
                    Origin::Variable(_, link) if !links.contains(link) => return None,
                    Origin::Variable(other, _) if !seen.insert(other) => {}
                    Origin::Variable(other, _) if is_root(other) => roots.push(other),
                    Origin::Variable(other, _) => pending.push(other),
                    _ => return None,
                }
            }
        }
        Some(roots)
    }

    pub(crate) fn is_mentioned(&self, name: &str) -> bool {
        self.mentions.values().any(|names| names.contains(name))
    }

    /// Returns whether a name that no body declares is used as a value.
    pub(crate) fn is_read(&self, name: &str) -> bool {
        self.usage(&Key::global(name)).is_mentioned
    }

    /// Returns the names in a body that are not its own.
    pub(crate) fn names_in(&self, owner: &Owner) -> impl Iterator<Item = &str> {
        self.mentions.get(owner).into_iter().flatten().map(String::as_str)
    }

    /// Returns the bodies that mention a name which passes `test`, or call one that does.
    pub(crate) fn reaching(&self, test: impl Fn(&str) -> bool) -> FxHashSet<Owner> {
        let mut users = FxHashMap::<&str, Vec<&Owner>>::default();
        let mut pending = Vec::new();
        for (owner, names) in &self.mentions {
            names.iter().for_each(|name| users.entry(name).or_default().push(owner));
            if names.iter().any(|name| test(name)) {
                pending.push(owner);
            }
        }
        let mut found = FxHashSet::default();
        while let Some(owner) = pending.pop() {
            found.insert(owner.clone());
            if let Owner::Function(name) = owner {
                pending.extend(users.remove(name.as_str()).unwrap_or_default());
            }
        }
        found
    }
}
