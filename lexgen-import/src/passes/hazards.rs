//! Lists the uses of the match and of the input that flex would answer otherwise than the port.
//!
//! flex's `yytext` points into its buffer, which it reads ahead and which `unput` writes to. The
//! port's match is a slice that ends with the match and never changes.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::passes::scanner_effects::{ScannerEffect, Summaries};
use crate::rust::flow::{Graph, StepId};
use crate::rust::{Block, Expr, Function, Host, Stmt, StmtKind, walk};
use crate::translate::Context;

const AFTER_UNPUT: &str = "in flex, `unput` has written over `yytext` by now";
const AFTER_LESS: &str =
    "`yytext` is read at an offset after `yyless`; past the shorter match, the port reads zeros";
const AFTER_INPUT: &str = "in flex, `input` has written over what this `yyless` would scan again";
const DURING_INPUT: &str = "`yyin` or standard input is used before the scanner has reached the \
    end of its input; flex goes on from what it has read ahead, so call `restart` or not as you need";
const OTHER_MEMBER: &str =
    "this reads one member of `yylval` after another was set, and in the port they do not overlap";

pub(super) fn list(functions: &mut [Function], context: &Context) {
    let summaries = Summaries::gather(functions);
    let unput_overwrites = !context.options.is_on("array");
    let mut returns_token = false;
    let mut returns_after_unput = false;
    for function in functions.iter_mut().filter(|function| function.id.is_among_rules()) {
        let steps = Steps::new(&mut function.body, &summaries);
        let returns = steps
            .graph
            .find(|step| matches!(steps.graph[step].finished(), Some(StmtKind::Return(Some(_)))));
        let after_unput = steps.after(&[ScannerEffect::PutsBack, ScannerEffect::PutsBackFromEnd]);
        returns_token |= !returns.is_empty();
        returns_after_unput |= returns.iter().any(|step| after_unput.contains(step));
    }
    let may_stop_midway = returns_token && context.facts.may_leave_input_unread;

    for function in functions {
        let steps = Steps::new(&mut function.body, &summaries);
        let mut found = vec![(
            steps.with_effect_after(&ScannerEffect::ReadsFromOffset, ScannerEffect::Shortens),
            AFTER_LESS,
        )];
        found.push((
            steps.with_effect_after(&ScannerEffect::Shortens, ScannerEffect::ReadsAhead),
            AFTER_INPUT,
        ));
        if unput_overwrites {
            found.push((steps.reads_after_unput(), AFTER_UNPUT));
        }
        if unput_overwrites && returns_after_unput && function.host == Host::Driver {
            found.push((
                steps.with_effect_after(&ScannerEffect::ReadsMatch, ScannerEffect::Scans),
                AFTER_UNPUT,
            ));
        }
        if may_stop_midway {
            found.push((steps.input_touched_between_scans(), DURING_INPUT));
        }
        if !context.symbols.token_value_is_struct() {
            found.push((steps.reads_of_other_member(), OTHER_MEMBER));
        }

        let mut notes = FxHashMap::<usize, Vec<Stmt>>::default();
        for (places, what) in found {
            for step in places {
                notes.entry(steps.graph[step].statement.id).or_default().push(Stmt::note(what));
            }
        }
        walk::replace_statements(&mut function.body, |statement| {
            let mut statements = notes.remove(&statement.id).unwrap_or_default();
            statements.push(statement);
            statements
        });
    }
}

/// A function's graph, and the effects of each of its steps.
struct Steps<'t> {
    graph: Graph<'t>,
    effects: Vec<Vec<ScannerEffect>>,
}

impl<'t> Steps<'t> {
    fn new(body: &'t mut Block, summaries: &Summaries) -> Steps<'t> {
        let graph = Graph::new(body);
        Steps { effects: summaries.by_step(&graph), graph }
    }

    fn has_effect(&self, step: StepId, effect: &ScannerEffect) -> bool {
        self.effects[step].contains(effect)
    }

    fn with_effect(&self, effect: &ScannerEffect) -> Vec<StepId> {
        self.graph.find(|step| self.has_effect(step, effect))
    }

    fn after(&self, effects: &[ScannerEffect]) -> FxHashSet<StepId> {
        let starts = Vec::from_iter(effects.iter().flat_map(|effect| self.with_effect(effect)));
        self.graph.after(&starts, |_| false)
    }

    fn with_effect_after(&self, effect: &ScannerEffect, earlier: ScannerEffect) -> Vec<StepId> {
        self.after(&[earlier]).into_iter().filter(|&step| self.has_effect(step, effect)).collect()
    }

    fn reads_after_unput(&self) -> Vec<StepId> {
        let mut reads = self.with_effect_after(&ScannerEffect::ReadsMatch, ScannerEffect::PutsBack);
        // One statement can put the match back from its end, but no other may read it after that.
        let place = |step: StepId| self.graph[step].statement.at;
        let places = FxHashSet::from_iter(
            self.with_effect(&ScannerEffect::PutsBackFromEnd).into_iter().map(place),
        );
        for read in
            self.with_effect_after(&ScannerEffect::ReadsMatch, ScannerEffect::PutsBackFromEnd)
        {
            if places.len() > 1 || !places.contains(&place(read)) {
                reads.push(read);
            }
        }
        reads
    }

    fn input_touched_between_scans(&self) -> Vec<StepId> {
        let restarts = |step| self.has_effect(step, &ScannerEffect::Restarts);
        let before_scan = self.graph.before(&self.with_effect(&ScannerEffect::Scans), restarts);
        let mut touches =
            self.with_effect_after(&ScannerEffect::TouchesInput, ScannerEffect::Scans);
        touches.retain(|&step| {
            !restarts(step)
                && (before_scan.contains(&step) || self.has_effect(step, &ScannerEffect::Scans))
        });
        touches
    }

    fn reads_of_other_member(&self) -> Vec<StepId> {
        let mut reads = FxHashMap::<ScannerEffect, Vec<StepId>>::default();
        for (id, step) in self.graph.steps() {
            // A token may well be given several members, since `yylval` may be a struct.
            if let Some(Expr::Extra(field)) = step.evaluated()
                && field.token_value().is_some()
                && !matches!(step.statement.kind, StmtKind::Return(_))
            {
                reads.entry(ScannerEffect::Sets(field.clone())).or_default().push(id);
            }
        }
        let mut found = Vec::new();
        for (sets_own, reads) in reads {
            let is_other = |effect: &ScannerEffect| {
                matches!(effect, ScannerEffect::Sets(_)) && *effect != sets_own
            };
            let others = self.graph.find(|step| self.effects[step].iter().any(is_other));
            let after_other = self.graph.after(&others, |step| self.has_effect(step, &sets_own));
            let unset = self.graph.after_start(|step| self.has_effect(step, &sets_own));
            found.extend(
                reads.into_iter().filter(|read| after_other.contains(read) && unset.contains(read)),
            );
        }
        found
    }
}
