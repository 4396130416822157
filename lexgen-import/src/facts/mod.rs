//! How each variable is used in the whole program. C does not say whether an `int` is a flag, or
//! whether a `char *` owns its text, walks over another's, or can be null; its uses do.

mod survey;

use rustc_hash::{FxHashMap, FxHashSet};

/// The functions of the C library that write to their first argument.
pub(crate) const WRITING: [&str; 10] = [
    "strcpy", "strncpy", "strcat", "strncat", "sprintf", "snprintf", "memcpy", "memmove", "memset",
    "fgets",
];

/// The structs that flex and bison hand to an action.
pub(crate) const CONTEXTS: [&str; 4] = ["yyscanner", "yyextra", "yylval", "yylloc"];

/// The results that point into an argument.
const SEARCHING: [&str; 3] = ["strchr()", "strrchr()", "strstr()"];

/// How far a chain of copies is followed.
const LONGEST_CHAIN: usize = 64;

/// Names a variable: `x` is global, `f::x` is local to `f`, `.x` is a field of any struct, `x[]` is
/// any element of `x`, and `f()` is the result of `f`.
pub(crate) type Key = String;

pub(crate) fn local_key(owner: &str, name: &str) -> Key {
    format!("{owner}::{name}")
}

/// The name that stands for an action where a function would have its own.
pub(crate) fn action_name(number: usize) -> String {
    format!("#{number}")
}

/// What is assigned to a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// `0`, `NULL` or `false`.
    Zero,
    /// `1`, `true` or a comparison.
    Truth,
    Mode,
    Literal,
    /// The result of `malloc`, `strdup` or their like.
    Allocation,
    /// `realloc`.
    Growth,
    /// Another variable, as it is or with an offset.
    Variable(Key, Offset),
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offset {
    None,
    Some,
}

#[derive(Default)]
pub(crate) struct Usage {
    pub(crate) origins: Vec<Origin>,
    /// Whether it, or a part of it, is assigned after its declaration.
    pub(crate) is_changed: bool,
    /// As by `++` or `+=`, or through its address.
    pub(crate) is_stepped: bool,
    /// Whether what it points at is changed.
    pub(crate) is_written_through: bool,
    /// Whether it, or a copy of it, is tested for being null or zero.
    pub(crate) is_tested: bool,
    pub(crate) is_returned_by_action: bool,
    pub(crate) has_parts: bool,
    pub(crate) is_array: bool,
    pub(crate) is_parameter: bool,
    pub(crate) is_assigned: bool,
    pub(crate) declarations: usize,
}

#[derive(Default)]
pub(crate) struct Facts {
    usages: FxHashMap<Key, Usage>,
    unused: Usage,
    /// For each function or action, the names in it that are not its own.
    pub(crate) mentions: FxHashMap<String, FxHashSet<String>>,
    pub(crate) called: FxHashSet<String>,
}

impl Facts {
    pub(crate) fn usage(&self, key: &str) -> &Usage {
        self.usages.get(key).unwrap_or(&self.unused)
    }

    /// Whether an integer is only ever false or true.
    pub(crate) fn is_flag(&self, key: &str) -> bool {
        self.holds_only(key, &Origin::Truth)
    }

    pub(crate) fn is_mode(&self, key: &str) -> bool {
        self.holds_only(key, &Origin::Mode)
    }

    fn holds_only(&self, key: &str, kind: &Origin) -> bool {
        let Usage { origins, is_stepped, .. } = self.usage(key);
        !is_stepped
            && origins.contains(kind)
            && origins.iter().all(|origin| origin == kind || *origin == Origin::Zero)
    }

    /// Whether a pointer has to tell null from text.
    pub(crate) fn is_nullable(&self, key: &str) -> bool {
        let Usage { origins, is_tested, .. } = self.usage(key);
        let is_text = |origin: &Origin| match origin {
            Origin::Variable(other, _) => other.ends_with("::yytext") || self.usage(other).is_array,
            _ => matches!(origin, Origin::Literal | Origin::Allocation | Origin::Growth),
        };
        let starts_as_null = !key.contains("::") || key.ends_with("[]");
        let leaves_as_null =
            (key.starts_with('.') || key == "yylval") && origins.contains(&Origin::Zero);
        leaves_as_null
            || *is_tested && (starts_as_null || origins.is_empty() || !origins.iter().all(is_text))
    }

    /// Whether a pointer is only given text that is made for it, which no other can see change.
    pub(crate) fn owns_its_text(&self, key: &str) -> bool {
        self.usage(key).origins.iter().all(|origin| match origin {
            Origin::Variable(other, _) => {
                other.ends_with("()") && !SEARCHING.contains(&other.as_str())
            }
            _ => true,
        })
    }

    /// The one of [`CONTEXTS`] that a local variable or a parameter always stands for.
    pub(crate) fn context(&self, key: &str) -> Option<&'static str> {
        let name = key.rsplit("::").next()?;
        if let Some(context) = CONTEXTS.into_iter().find(|context| *context == name) {
            return Some(context);
        }
        let is_context =
            |root: &str| CONTEXTS.iter().any(|context| root.rsplit("::").next() == Some(context));
        if self.usage(key).is_stepped {
            return None;
        }
        self.context(self.only_root(key, is_context)?)
    }

    /// The buffer that a pointer always points into, if it is better kept as an index than a copy.
    pub(crate) fn buffer_of(&self, key: &str) -> Option<&str> {
        let usage = self.usage(key);
        let buffer = self.only_root(key, |root| root != key && self.stays_put(root))?;
        let owner = |key: &str| key.rsplit_once("::").map(|(owner, _)| owner.to_owned());
        let is_visible = owner(buffer).is_none() || owner(buffer) == owner(key);
        let is_plain = |key: &str| !key.starts_with('.') && !key.ends_with([']', ')']);
        let needs_index = usage.is_stepped
            || usage.is_written_through
            || self.usage(buffer).is_written_through
            || self.usage(buffer).is_array
            || usage
                .origins
                .iter()
                .any(|origin| matches!(origin, Origin::Variable(_, Offset::Some)));
        (is_visible
            && is_plain(key)
            && is_plain(buffer)
            && needs_index
            && !self.is_nullable_index(key)
            && !usage.is_parameter)
            .then_some(buffer)
    }

    fn is_nullable_index(&self, key: &str) -> bool {
        let usage = self.usage(key);
        usage.is_tested && (usage.origins.contains(&Origin::Zero) || !key.contains("::"))
    }

    /// Whether a variable stands for the same buffer throughout.
    fn stays_put(&self, key: &str) -> bool {
        let usage = self.usage(key);
        let allocations =
            usage.origins.iter().filter(|origin| !matches!(origin, Origin::Zero | Origin::Growth));
        let is_allocated_once = allocations.eq([&Origin::Allocation]) && !usage.is_stepped;
        let is_fixed =
            usage.is_array || usage.is_parameter && !usage.is_assigned || is_allocated_once;
        key.ends_with("::yytext") || is_fixed && (usage.declarations == 1 || !key.contains("::"))
    }

    /// The variable that all values of `key` come from, by way of any copies.
    fn only_root(&self, key: &str, is_root: impl Fn(&str) -> bool) -> Option<&str> {
        let mut root = None;
        let mut seen = FxHashSet::from_iter([key]);
        let mut unread = vec![key];
        while let Some(next) = unread.pop() {
            let origins = &self.usage(next).origins;
            if origins.is_empty() || seen.len() > LONGEST_CHAIN {
                return None;
            }
            for origin in origins.iter().filter(|origin| **origin != Origin::Zero) {
                let Origin::Variable(other, _) = origin else { return None };
                if !is_root(other) {
                    unread.extend(seen.insert(other).then_some(other.as_str()));
                } else if root.get_or_insert(other).rsplit("::").next() != other.rsplit("::").next()
                {
                    return None;
                }
            }
        }
        root.map(String::as_str)
    }

    /// The functions and actions that mention a name which passes `test`, or call one that does.
    pub(crate) fn reaching(&self, test: impl Fn(&str) -> bool) -> FxHashSet<String> {
        let mut callers = FxHashMap::<&str, Vec<&str>>::default();
        let mut unread = Vec::new();
        for (owner, names) in &self.mentions {
            names.iter().for_each(|name| callers.entry(name).or_default().push(owner));
            unread.extend(names.iter().any(|name| test(name)).then_some(owner.as_str()));
        }
        let mut found = FxHashSet::default();
        while let Some(owner) = unread.pop() {
            found.insert(owner.to_owned());
            unread.extend(callers.remove(owner).unwrap_or_default());
        }
        found
    }

    /// Sets a property on every variable that one which has it is copied from.
    fn spread(&mut self, offsets: &[Offset], property: impl Fn(&mut Usage) -> &mut bool) {
        let mut unread = Vec::from_iter(
            self.usages.iter_mut().filter_map(|(key, usage)| property(usage).then(|| key.clone())),
        );
        while let Some(key) = unread.pop() {
            for origin in self.usage(&key).origins.clone() {
                if let Origin::Variable(other, offset) = origin
                    && offsets.contains(&offset)
                    && !std::mem::replace(
                        property(self.usages.entry(other.clone()).or_default()),
                        true,
                    )
                {
                    unread.push(other);
                }
            }
        }
    }
}
