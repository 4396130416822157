//! What can make two scanners differ though their rules make the same matches.

use std::collections::BTreeSet;

use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::limits::Limit;
use lexgen_core::internal::{Action, Actions, Job, Unmatched, truncate_with_ellipsis};

/// How much of a piece of code is shown.
const SHOWN: usize = 60;

pub struct Difference {
    pub subject: String,
    /// What each spec has.
    pub versions: [String; 2],
}

fn compare(subject: &str, versions: [String; 2]) -> Option<Difference> {
    let shown = |text: &String| {
        if text.is_empty() { "none".into() } else { truncate_with_ellipsis(text, SHOWN) }
    };
    let subject = subject.into();
    (versions[0] != versions[1])
        .then(|| Difference { subject, versions: versions.each_ref().map(shown) })
}

pub fn difference_in_options(jobs: [&Job; 2]) -> Option<Difference> {
    let skips_byte_order_mark =
        |job: &Job| if job.spec.options.skip_bom { "on" } else { "off" }.into();
    let unmatched = |job: &Job| format!("{:?}", job.spec.options.unmatched).to_lowercase();
    // A derive has no such option. Beside one, it matters only that unmatched input is an error.
    let compares_unmatched = !jobs.iter().any(|job| job.spec.is_derive())
        || jobs
            .iter()
            .any(|job| job.spec.options.unmatched == Unmatched::Skip || job.spec.has_default_rule);
    let limit = |limit: Limit, method: Method, option: &str| {
        let value = |job: &Job| job.grammar.limits.get(limit).to_string();
        let matters = jobs.iter().any(|job| job.grammar.requirements.has(method));
        if matters { compare(&format!("the option `{option}`"), jobs.map(value)) } else { None }
    };
    compare("the option `skip-bom`", jobs.map(skips_byte_order_mark))
        .or_else(|| {
            if compares_unmatched {
                compare("the option `unmatched`", jobs.map(unmatched))
            } else {
                None
            }
        })
        .or_else(|| limit(Limit::StackDepth, Method::Stack, "max-stack-depth"))
        .or_else(|| limit(Limit::IncludeDepth, Method::Include, "max-include-depth"))
}

/// In the code that runs with the actions. Code that no action leads to does not count.
pub fn difference_in_code(jobs: [&Job; 2]) -> Option<Difference> {
    let [old, new] = jobs.map(|job| &job.actions);
    let joined = |code: &[Action]| {
        let texts =
            code.iter().map(|code| code.canonical_text.as_str()).filter(|text| !text.is_empty());
        Vec::from_iter(texts).join(" ")
    };
    let helper = |name: &str| {
        let text = |actions: &Actions| actions.helpers.get(name).cloned().unwrap_or_default();
        compare(&format!("`{name}`, which the actions use"), [old, new].map(text))
    };
    compare("`%before`", [old, new].map(|actions| joined(actions.before.as_slice())))
        .or_else(|| compare("`%after`", [old, new].map(|actions| joined(actions.after.as_slice()))))
        .or_else(|| {
            compare(
                "the code before the first rule",
                [old, new].map(|a| joined(&a.shared_statements)),
            )
        })
        .or_else(|| compare("the rules `<<TAKEN>>`", jobs.map(taken_actions)))
        .or_else(|| compare("the rule `<<DEFAULT>>`", jobs.map(unmatched_action)))
        .or_else(|| used_helpers(old).union(&used_helpers(new)).copied().find_map(helper))
}

/// The action for taken bytes in each mode that has one, in the order of the modes' names.
fn taken_actions(job: &Job) -> String {
    let mut actions = BTreeSet::new();
    for mode in &job.grammar.modes {
        if let Some(rule) = mode.taken {
            let code = &job.actions.by_index[rule.action].canonical_text;
            actions.insert(format!("<{}> {code}", mode.name.text));
        }
    }
    Vec::from_iter(actions).join(", ")
}

/// The action that gets unmatched input, if that is not part of the automaton.
fn unmatched_action(job: &Job) -> String {
    let rule = job.spec.rule_for_unmatched_input();
    rule.map_or(String::new(), |rule| {
        format!("{{ {} }}", job.actions.by_index[rule.action].canonical_text)
    })
}

/// The helpers that the actions name, and those that these name in turn.
fn used_helpers(actions: &Actions) -> BTreeSet<&str> {
    let code = actions.by_index.iter().chain(actions.around_actions());
    let mut pending = Vec::from_iter(code.map(|code| code.canonical_text.as_str()));
    // flex runs these two without being asked to.
    pending.push("YY_USER_ACTION YY_USER_INIT");
    let mut used = BTreeSet::new();
    while let Some(text) = pending.pop() {
        for (name, body) in text.split(' ').filter_map(|word| actions.helpers.get_key_value(word)) {
            if used.insert(name.as_str()) {
                pending.push(body);
            }
        }
    }
    used
}
