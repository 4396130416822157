//! The options that bear on a flex spec's C, which lexgen otherwise ignores.

use lexgen_core::internal::{GivenOption, Options};

pub(crate) struct FlexOptions(Vec<GivenOption>);

impl FlexOptions {
    pub(crate) fn new(options: &Options) -> FlexOptions {
        FlexOptions(options.given.clone())
    }

    fn last(&self, key: &str) -> Option<&GivenOption> {
        self.0.iter().rfind(|given| given.key == key)
    }

    /// Where an option is turned on.
    pub(crate) fn place(&self, key: &str) -> Option<usize> {
        self.last(key).filter(|given| given.is_on).map(|given| given.span.start)
    }

    pub(crate) fn is_on(&self, key: &str) -> bool {
        self.place(key).is_some()
    }

    pub(crate) fn is_turned_off(&self, key: &str) -> bool {
        self.last(key).is_some_and(|given| !given.is_on)
    }

    pub(crate) fn value(&self, key: &str) -> Option<&str> {
        self.last(key)?.value.as_deref()
    }

    pub(crate) fn counts_lines(&self) -> bool {
        self.is_on("yylineno") || self.is_on("lex-compat")
    }
}
