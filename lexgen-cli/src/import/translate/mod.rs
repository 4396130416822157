//! C becomes Rust, statement by statement. A method that gives `None` has met something whose
//! meaning it cannot keep, and the statement around that becomes a call of a function with a `todo!`.
//!
//! The program is translated a few times over, since some of what is needed early shows only later.
//! That is [`Knowledge`].

mod arithmetic;
mod assignments;
mod borrows;
mod calls;
mod declarations;
mod driver;
mod expressions;
mod externals;
mod flex;
mod functions;
mod groups;
mod library;
mod loops;
mod printing;
mod rules;
mod scanning;
mod statements;
mod strings;
mod stubs;
mod switch;
mod symbols;
mod text;
mod tokens;
mod types;
mod value;
mod variables;

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::internal::actions::parse::nesting;
use lexgen_core::internal::driver::Job;
use lexgen_core::internal::limits::Limit;
use lexgen_core::internal::source::Source;
use rustc_hash::{FxHashMap, FxHashSet};

use super::c::tree::{Expression, Statement};
use super::facts::Facts;
use super::program::{Program, Surroundings};
use super::rust::definitions::{Definition, Definitions, Left, Section};
use super::rust::lines::{self, Line};
use super::rust::names::Names;
use declarations::Declared;
use externals::External;
use loops::Enclosing;
use statements::Path;
use stubs::Shape;
use symbols::Symbols;
use types::Type;
use value::Value;

pub use rules::Translation;
pub use types::with_default;

const MOST_PASSES: usize = 10;
const FIRST_FUEL: usize = 2000;
const FUEL_PER_NODE: usize = 40;

/// What one pass learns for the next.
#[derive(Clone, Default, PartialEq)]
struct Knowledge {
    /// The types of variables that have no declaration, by what is assigned to them.
    guesses: BTreeMap<String, Type>,
    /// The parts of `yylval` that each token carries.
    payloads: BTreeMap<String, BTreeSet<String>>,
    /// The parts of `yylval` that each helper sets.
    set_by_helper: BTreeMap<String, BTreeSet<String>>,
    /// The parts of `yylval` that have to be stored, since they do not go straight into a token.
    stored_values: BTreeSet<String>,
    left_helpers: BTreeSet<String>,
    /// What each function that is left to port is used as giving.
    results: BTreeMap<String, Type>,
    shapes: BTreeMap<String, Shape>,
    /// The types of other files that are used as numbers.
    number_types: BTreeSet<String>,
    /// Whether text is added to the input, so that `lex.text()` borrows from `lex`.
    adds_text: bool,
    /// Whether an action reads the input on its own, which rules out streams.
    reads_on: bool,
    /// Whether actions give text back in a way that lexgen could take for a stall.
    repeats_in_place: bool,
}

/// All that is known before translation.
pub struct Context<'a> {
    pub job: &'a Job<'a>,
    pub source: &'a Source,
    pub program: &'a Program,
    pub surroundings: &'a Surroundings,
}

/// What the code that is being translated reaches the scanner through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Host {
    /// It has no scanner: it is a first value, or a helper that needs none.
    #[default]
    Nothing,
    /// `lex`
    Action,
    /// `lexer`: it runs between the matches, as `main` does.
    Driver,
}

/// What a `return` is from.
#[derive(Clone, Debug, Default, PartialEq)]
enum Exit {
    /// There can be none.
    #[default]
    Never,
    Action,
    EndAction,
    /// The code before the first rule.
    Entry,
    Main,
    Function(Type),
}

/// The state of one action or function.
#[derive(Default)]
struct Body {
    /// Its name in the facts.
    owner: String,
    host: Host,
    exit: Exit,
    lines: Vec<Line>,
    /// The local variables, the innermost of each name last.
    locals: FxHashMap<String, Vec<Value>>,
    /// In the order of their declarations.
    declared: Vec<Declared>,
    local_names: Names,
    enclosing: Vec<Enclosing>,
    path: Path,
    /// Buffers that another pointer has been given a copy of, and so must not change.
    shared: FxHashSet<String>,
    has_branches: bool,
    /// Whether `lex.text()` is sure to have a byte.
    has_text: bool,
    may_match_newline: bool,
    stub_count: usize,
    /// Comments before this place have been written.
    comments_from: usize,
    /// Where the statement at hand starts.
    at: usize,
}

struct Translator<'a> {
    context: &'a Context<'a>,
    facts: &'a Facts,
    symbols: &'a Symbols<'a>,
    known: &'a Knowledge,
    learned: Knowledge,
    /// Whether `known` is sure to be complete.
    is_settled: bool,
    definitions: Definitions,
    names: Names,
    field_names: Names,
    /// Helpers that are called, and still have to be translated.
    wanted: Vec<(&'a str, Host)>,
    /// What is left to port in the body at hand, apart from its stubs.
    left: Vec<Left>,
    /// The number of each token that has been met, and whether that is only made up.
    token_numbers: BTreeMap<String, (i128, bool)>,
    /// The structs whose definitions are being written.
    open_records: Vec<String>,
    externals: BTreeMap<String, External<'a>>,
    /// The name, the identity and the result of each of those, once it is defined.
    defined_externals: Vec<(String, String, Type)>,
    /// The functions that can reach each global that has been asked about.
    users: FxHashMap<String, FxHashSet<String>>,
    /// How many more nodes may be translated in this body. Some are gone over more than once.
    fuel: usize,
    body: Body,
}

pub fn translate(context: &Context) -> Translation {
    let facts = Facts::gather(context.program, &context.job.grammar);
    let symbols = Symbols::collect(context, &facts);
    let mut known = Knowledge::default();
    let mut passes = 1;
    loop {
        let mut translator = Translator {
            context,
            facts: &facts,
            symbols: &symbols,
            known: &known,
            learned: known.clone(),
            is_settled: passes < MOST_PASSES,
            definitions: Definitions::default(),
            names: Names::default(),
            field_names: Names::default(),
            wanted: Vec::new(),
            left: Vec::new(),
            token_numbers: BTreeMap::new(),
            open_records: Vec::new(),
            externals: BTreeMap::new(),
            defined_externals: Vec::new(),
            users: FxHashMap::default(),
            fuel: 0,
            body: Body::default(),
        };
        let translation = translator.program();
        if translator.learned == known || passes == MOST_PASSES {
            return translation;
        }
        known = translator.learned;
        passes += 1;
    }
}

impl Translator<'_> {
    fn write(&mut self, statement: impl Into<String>) {
        self.body.lines.push(Line::Statement(statement.into()));
    }

    /// The lines that `work` writes, which are not added to those before.
    fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (Vec<Line>, T) {
        let before = std::mem::take(&mut self.body.lines);
        let outcome = work(self);
        (std::mem::replace(&mut self.body.lines, before), outcome)
    }

    /// Runs `work` only to see what it gives.
    fn probe<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let declared = self.body.declared.len();
        let (_, outcome) = self.apart(work);
        self.forget_locals(declared);
        outcome
    }

    fn refuel(&mut self, statement: &Statement) {
        self.fuel = FIRST_FUEL;
        statement.walk(&mut |inner| {
            self.fuel += FUEL_PER_NODE;
            inner.expressions().into_iter().for_each(|expression| self.add_fuel(expression));
        });
    }

    fn add_fuel(&mut self, expression: &Expression) {
        expression.walk(&mut |_| self.fuel += FUEL_PER_NODE);
    }

    fn spend_fuel(&mut self) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    /// Runs `work` in another body, and comes back to this one.
    fn within<T>(&mut self, body: Body, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.body, body);
        let outcome = work(self);
        self.body = outer;
        outcome
    }

    /// `lex` or `lexer`.
    fn scanner(&self) -> Option<&'static str> {
        match self.body.host {
            Host::Nothing => None,
            Host::Action => Some("lex"),
            Host::Driver => Some("lexer"),
        }
    }

    /// Whether lexgen would take the code, with a few levels around it to spare.
    fn is_shallow(&self, code: &str) -> bool {
        self.context.job.grammar.limits.check(Limit::Nesting, nesting(code) + 4).is_ok()
    }

    /// Translates a whole action or hook. If that is too deep for lexgen, it is all one stub.
    fn outermost(&mut self, statement: &Statement) {
        self.refuel(statement);
        let (lines, _) = self.apart(|translator| {
            translator.sequence(std::slice::from_ref(statement), statement.span.end)
        });
        if self.is_shallow(&lines::block(&lines)) {
            self.body.lines.extend(lines);
        } else {
            self.stub_statements(&[statement]);
        }
    }

    fn leave(&mut self, what: impl Into<String>) {
        self.left.push(Left { at: self.body.at, what: what.into() });
    }

    fn define_function(&mut self, name: &str, text: impl Into<String>) {
        self.definitions.add(name, Definition::new(Section::Function, text));
    }
}
