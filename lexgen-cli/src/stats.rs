//! `lexgen show --stats`: what each pass makes of a spec, and how long it takes.

use std::time::Instant;

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::shortcuts::pieces::OwnedPieceTables;
use lexgen_core::internal::{Dialect, Dispatch, Job, Optimize, source_file};
use lexgen_explain::picture::aligned;
use lexgen_runtime::engine::tables::Transitions;

use crate::console::Failure;
use crate::input;
use crate::spec_input::SpecInput;

pub fn stats(spec: &SpecInput) -> Result<String, Failure> {
    let mut rows = vec![["pass", "time", "result"].map(String::from).to_vec()];
    let mut clock = Instant::now();
    let mut lap = |pass: &str, result: String| {
        let time = std::mem::replace(&mut clock, Instant::now()).elapsed();
        rows.push(vec![pass.into(), format!("{:.1} ms", time.as_secs_f64() * 1000.0), result]);
    };
    let mut job = spec.job();
    let is_rust = job.spec.dialect == Dialect::Lexgen;
    if is_rust {
        job.check_rust();
    }
    lap("reading", format!("{} rules, {} modes", job.grammar.rules.len(), job.grammar.modes.len()));
    let explained = input::passes(&mut job, |job| {
        let nfa = job.thompson()?;
        lap("Thompson's construction", format!("{} states", nfa.nfa.states.len()));
        let machine = job.determinize_nfa(nfa, KeepStates::Important)?;
        let dfa = &machine.subsets.dfa;
        lap(
            "subset construction",
            format!("{} states, {} symbols", dfa.state_count(), dfa.alphabet.symbol_count()),
        );
        let minimal = job.minimize(&machine);
        lap("minimisation", format!("{} states", minimal.dfa.state_count()));
        let dispatch = Dispatch::new(&job.actions, &job.grammar);
        let tables = job.tables(&minimal, &dispatch.table_options(&job.grammar))?;
        let is_dense = matches!(tables.view().transitions, Transitions::Dense { .. });
        let layout = if is_dense { "dense" } else { "packed" };
        lap(
            "tables",
            format!(
                "{} classes, {} bytes, {layout}",
                tables.class_dfa.columns.len(),
                tables.size_in_bytes()
            ),
        );
        let shortcuts = job.shortcuts(&tables, &dispatch.mode_switches(&job.actions));
        let with_batches = shortcuts.piece_tables_of_mode.iter().flatten().count();
        lap(
            "fast paths",
            format!(
                "{} states written as code; modes with batches: {with_batches}",
                shortcuts.direct_state_count
            ),
        );
        if is_rust && job.spec.is_spec_file() {
            let captures = job.capture_programs(&dispatch)?;
            let scanner = job.emit_input(&dispatch, &minimal, &tables, &shortcuts, &captures);
            lap("emitting", format!("{} bytes of Rust", source_file(&scanner, &spec.source).len()));
        }
        Some(explain(job, &shortcuts))
    })?;
    Ok(format!("{}\n{explained}", aligned(&rows)))
}

/// Which shortcuts the spec got, and what kept it from the others.
fn explain(job: &Job, shortcuts: &Shortcuts) -> String {
    if job.spec.options.optimize == Optimize::Size {
        return "no fast paths: the option `optimize=size` is set\n".into();
    }
    if job.grammar.requirements.has(Method::Reject) {
        let reason = "with `reject`, every match needs the list of the rules that lose";
        return format!("no fast paths: {reason}\n{}", explain_prefilters(job, shortcuts));
    }
    let mut out =
        format!("written as code, and not only as tables: {} states", shortcuts.direct_state_count);
    out += &match shortcuts.states_past_budget {
        0 => "\n".into(),
        count => format!("; {count} more, and those after them, are past the limit on code size\n"),
    };
    out += if !shortcuts.piece_tables.is_empty() {
        "inlined into `next`: reading a match from a batch\n"
    } else if !shortcuts.head.is_empty() {
        "inlined into `next`: code for the commonest tokens, since no mode has batches\n"
    } else {
        "inlined into `next`: nothing, since no mode has batches and no token is simple enough\n"
    };
    for (mode, words) in job.grammar.modes.iter().zip(&shortcuts.piece_tables_of_mode) {
        out += &match words {
            Ok(number) => {
                format!(
                    "batches in {}: {}\n",
                    mode.name.text,
                    settled(&shortcuts.piece_tables[*number])
                )
            }
            Err(obstacle) => format!("no batches in {}: {obstacle}\n", mode.name.text),
        };
    }
    out + &explain_prefilters(job, shortcuts)
}

/// Says how each mode of a scanner that searches passes over unmatched input.
fn explain_prefilters(job: &Job, shortcuts: &Shortcuts) -> String {
    let mut out = String::new();
    for (mode, prefilter) in job.grammar.modes.iter().zip(&shortcuts.prefilters) {
        let method = match prefilter.as_ref().map(|prefilter| prefilter.view().max_lead) {
            Some(0) => "a prefilter looks for the first bytes of a match",
            Some(_) => "a prefilter looks for rare bytes within a match",
            None => "no prefilter, so a match is tried at each character",
        };
        out += &format!("searching in {}: {method}\n", mode.name.text);
    }
    out
}

/// Lists the kinds of token that the masks of a mode settle.
fn settled(words: &OwnedPieceTables) -> String {
    let tables = words.view();
    let keywords = format!("{} keywords", words.keyword_count);
    let operators = format!("{} operators of several bytes", words.operator_count);
    let mut parts = vec!["words"];
    for (part, is_settled) in [
        (keywords.as_str(), words.keyword_count > 0),
        (operators.as_str(), words.operator_count > 0),
        ("numbers", !tables.digit.is_empty()),
        ("strings", !tables.quotes[0].is_empty()),
        ("white space that is a token", !tables.spacing.is_empty()),
        ("skipped white space", !tables.blank.is_empty()),
        ("non-ASCII characters", !tables.substitute_bytes.bytes.is_empty()),
    ] {
        if is_settled {
            parts.push(part);
        }
    }
    parts.join(", ")
}
