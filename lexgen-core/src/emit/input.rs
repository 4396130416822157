//! What the emitter is given.

use lexgen_automata::captures::CaptureProgram;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::Grammar;
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::tables::Tables;

use super::dispatch::Dispatch;
use crate::actions::record::Actions;
use crate::actions::signature::Signature;
use crate::syntax::SyntaxTree;

/// The results of all the earlier passes.
pub struct EmitInput<'a> {
    pub(crate) spec: &'a SyntaxTree,
    pub(crate) signature: &'a Signature,
    pub(crate) actions: &'a Actions,
    pub(crate) grammar: &'a Grammar,
    pub(crate) dispatch: &'a Dispatch,
    /// The minimal DFA, which still tells apart the rules that have one number in the tables.
    pub(crate) dfa: &'a Dfa,
    pub(crate) cuts: &'a [ContextCut],
    pub(crate) tables: &'a Tables,
    pub(crate) shortcuts: &'a Shortcuts,
    /// One for each of the dispatch's capturing rules.
    pub(crate) captures: &'a [CaptureProgram],
}
