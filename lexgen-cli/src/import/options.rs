//! The options that bear on a flex spec's C, which lexgen otherwise ignores.

use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::code::words;
use lexgen_core::internal::syntax::{Dialect, Part, Spec};
use rustc_hash::FxHashMap;

pub struct FlexOptions(FxHashMap<String, Setting>);

struct Setting {
    is_on: bool,
    value: Option<String>,
    at: usize,
}

impl FlexOptions {
    /// `given` are those of the command line.
    pub fn read(spec: &Spec, source: &Source, given: &[String]) -> FlexOptions {
        let mut options = FlexOptions(FxHashMap::default());
        for &(span, _) in spec.layout.iter().filter(|(_, part)| *part == Part::Directive) {
            let line =
                source.slice(span).replace("c++", "cpp").replace("C++", "cpp").replace('-', "_");
            let words = words(&line, Dialect::Flex);
            let ["%", directive, rest @ ..] = &words[..] else { continue };
            let mut rest = if directive.to_lowercase().starts_with("option") { rest } else { &[] };
            while let [name, after @ ..] = rest {
                let (value, after) = match after {
                    ["=", value, after @ ..] => (Some(*value), after),
                    _ => (None, after),
                };
                options.set(name, value, span.start);
                rest = after;
            }
        }
        for option in given {
            let option = option.replace("c++", "cpp").replace('-', "_");
            let (name, value) = option.split_once('=').unzip();
            options.set(name.unwrap_or(&option), value, 0);
        }
        options
    }

    fn set(&mut self, written: &str, value: Option<&str>, at: usize) {
        let written = written.to_lowercase();
        let name = written.trim_start_matches("no");
        let is_on = (written.len() - name.len()).is_multiple_of(2 * "no".len());
        let value = value.map(|value| value.trim_matches('"').to_owned());
        self.0.insert(name.into(), Setting { is_on, value, at });
    }

    /// Where an option is turned on. Names have `_` for `-`, and `c++` is `cpp`.
    pub fn place(&self, name: &str) -> Option<usize> {
        self.0.get(name).filter(|setting| setting.is_on).map(|setting| setting.at)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.place(name).is_some()
    }

    pub fn is_turned_off(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|setting| !setting.is_on)
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.0.get(name)?.value.as_deref()
    }

    pub fn counts_lines(&self) -> bool {
        self.is_on("yylineno") || self.is_on("lex_compat")
    }
}
