//! Small ports, for the tests that stand beside each pass.

use lexgen_core::internal::{Dialect, Job, Settings, Source};

use crate::{Environment, Ported, port};

const RULE: &str = "[a-z][a-z]+ ";

/// Ports a spec that has some declarations, and one rule with this action.
pub(crate) fn ported(declarations: &str, action: &str) -> Ported {
    let spec = format!("%{{\n{declarations}\n%}}\n%%\n{RULE}{{ {action} }}\n.|\\n ;\n");
    let source = Source::new("", spec.as_bytes());
    let job = Job::read(&source, &Settings { dialect: Some(Dialect::Flex), options: Vec::new() });
    port(&job, &source, Environment::default())
}

/// Returns the ported action with its lines as they are.
pub(crate) fn action_lines(declarations: &str, action: &str) -> String {
    let text = ported(declarations, action).text;
    text.split_once(RULE).unwrap().1.split_once("\n.|").unwrap().0.into()
}

/// Returns the ported action on one line.
pub(crate) fn action(declarations: &str, action: &str) -> String {
    Vec::from_iter(action_lines(declarations, action).split_whitespace()).join(" ")
}
