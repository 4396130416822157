//! A scan without actions, on small specs.

use lexgen_runtime::cursor::stepping::Fault;
use lexgen_runtime::cursor::stream::Stream;

use super::{ActionlessScan, RuleSet};
use crate::driver::Job;
use crate::source::Source;
use crate::syntax::file::Settings;

const QUOTES: &str = "%x QUOTED\n%%\n[a-z]+ 1\n' lex.push(Mode::QUOTED)\n\
                      <QUOTED>' lex.pop()\n<QUOTED>[^']+ 2\n";

fn rule_set(spec: &str) -> RuleSet {
    let source = Source::new("spec.l", spec.as_bytes());
    let mut job = Job::read(&source, &Settings::default());
    let minimal = job.minimal_dfa().unwrap();
    RuleSet::new(&mut job, &minimal).unwrap()
}

#[test]
fn the_changes_of_mode_in_actions_are_followed() {
    let rules = rule_set(QUOTES);
    let input = b"a'b c'?";
    let mut scan = ActionlessScan::for_slice(&rules, input, rules.unmatched);
    let steps = std::iter::from_fn(|| scan.step(input));
    let steps = Vec::from_iter(steps.map(|step| (step.rule, step.span, step.mode.0)));
    let unmatched = (Err(Fault::Unmatched), 6..7, 0);
    assert_eq!(
        steps,
        [(Ok(0), 0..1, 0), (Ok(1), 1..2, 0), (Ok(3), 2..5, 1), (Ok(2), 5..6, 1), unmatched]
    );
}

#[test]
fn a_stream_holds_a_match_back_until_it_is_certain() {
    let rules = rule_set(QUOTES);
    let mut scan = ActionlessScan::<str, true>::for_stream(&rules, false);
    let mut stream = Stream::<String>::default();
    let mut spans_after = |chunk: &[u8]| {
        stream.feed(&mut scan.cursor, chunk);
        Vec::from_iter(std::iter::from_fn(|| Some(scan.step(stream.window())?.span)))
    };
    assert_eq!(spans_after(b"ab"), []);
    assert_eq!(spans_after(b"c'd"), [0..3, 3..4]);
}

#[test]
fn a_capture_is_placed_within_its_match() {
    let rules = rule_set("%%\n(?<key>[a-z]+)(=(?<value>[0-9]+))? 1\n");
    assert_eq!(rules.captures(Some(0), b"ab=12"), [("key", Some(0..2)), ("value", Some(3..5))]);
    assert_eq!(rules.captures(Some(0), b"ab"), [("key", Some(0..2)), ("value", None)]);
    assert_eq!(rules.captures(None, b"?"), []);
}
