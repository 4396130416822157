//! What the emitter is given.

use lexgen_automata::captures::CaptureProgram;
use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::Grammar;
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::tables::Tables;

use super::dispatch::Dispatch;
use crate::actions::record::Actions;
use crate::actions::signature::Signature;
use crate::syntax::SyntaxTree;

/// All that the passes before have made of a spec.
pub struct EmitInput<'a> {
    pub spec: &'a SyntaxTree,
    pub signature: &'a Signature,
    pub actions: &'a Actions,
    pub grammar: &'a Grammar,
    pub dispatch: &'a Dispatch,
    pub cuts: &'a [ContextCut],
    pub tables: &'a Tables,
    pub shortcuts: &'a Shortcuts,
    /// One for each of the dispatch's capturing rules.
    pub captures: &'a [CaptureProgram],
}
