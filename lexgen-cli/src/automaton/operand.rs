//! Reading a command's operands, and delivering its result.

use std::path::{Path, PathBuf};

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::thompson::build_nfa;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::limits::{Budget, Limit, Limits};
use lexgen_automata::span::Span;
use lexgen_core::internal::{
    Diagnostic, Job, Settings, Source, SyntaxTree, read_includes, read_regular_file,
    require_unicode,
};
use lexgen_explain::picture::Style;

use super::arguments::{Arguments, Format, OverAlphabet, Run, Two};
use super::lines::{self, FileKind};
use super::pushdown::grammar::Grammar;
use super::{finite, pushdown};
use crate::console::{self, Answer, Failure};
use crate::{input, output};

const NARROWING: &str = "minimize it first; --format table and --format dot take more";

pub enum Operand {
    Finite(finite::Automaton),
    Pushdown(pushdown::Automaton),
    Grammar(Grammar),
}

impl From<finite::Automaton> for Operand {
    fn from(automaton: finite::Automaton) -> Operand {
        Operand::Finite(automaton)
    }
}

impl From<pushdown::Automaton> for Operand {
    fn from(automaton: pushdown::Automaton) -> Operand {
        Operand::Pushdown(automaton)
    }
}

impl Operand {
    pub fn read(source: &Source, limits: &Limits) -> Result<Operand, Vec<Diagnostic>> {
        let size = limits.check(Limit::SpecSize, source.text.len());
        size.map_err(|exceeded| {
            vec![Diagnostic::past_limit(exceeded, Span::default(), "this file")]
        })?;
        require_unicode(source).map_err(|error| vec![error])?;
        match lines::kind_of(source) {
            FileKind::Finite => finite::file::read(source).map(Operand::Finite),
            FileKind::Pushdown => pushdown::file::read(source, limits).map(Operand::Pushdown),
            FileKind::Grammar => Grammar::read(source).map(Operand::Grammar),
        }
    }

    pub fn file(&self, budget: &mut Budget) -> Result<String, Failure> {
        Ok(match self {
            Operand::Finite(automaton) => finite::file::write(automaton, budget)?,
            Operand::Pushdown(automaton) => pushdown::file::write(automaton, budget)?,
            Operand::Grammar(grammar) => grammar.write(budget)?,
        })
    }

    pub fn into_pushdown(self) -> pushdown::Automaton {
        match self {
            Operand::Finite(automaton) => pushdown::convert::from_finite(&automaton),
            Operand::Pushdown(automaton) => automaton,
            Operand::Grammar(grammar) => grammar.predictive(),
        }
    }

    pub fn alphabet(&self) -> CharSet {
        match self {
            Operand::Finite(automaton) => automaton.alphabet.clone(),
            Operand::Pushdown(automaton) => {
                lines::union(automaton.moves.iter().flat_map(|step| &step.reads))
            }
            Operand::Grammar(grammar) => lines::union(&grammar.terminals),
        }
    }
}

pub struct Loader<'a> {
    arguments: &'a Arguments,
    /// Holds the options, for patterns.
    spec: SyntaxTree,
    pub limits: Limits,
    /// The files read, which the result must not replace.
    pub files: Vec<PathBuf>,
    /// What goes before the result.
    pub comments: String,
}

impl<'a> Loader<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<Loader<'a>, Failure> {
        let mut spec = SyntaxTree::default();
        for option in &arguments.options {
            spec.options.set_from_argument(option).map_err(|error| Failure::new(error.message))?;
        }
        let limits = spec.options.limits.clone();
        Ok(Loader { arguments, spec, limits, files: Vec::new(), comments: String::new() })
    }

    pub fn any(&mut self, name: &str) -> Result<Operand, Failure> {
        let is_file = |name: &str| name == "-" || Path::new(name).exists();
        if is_file(name) {
            let source = self.source(name)?;
            return or_shown(Operand::read(&source, &self.limits), &source);
        }
        let pattern = match (name.strip_prefix("re:"), name.rsplit_once(':')) {
            (Some(""), _) => Pattern::sequence(Vec::new()),
            (Some(pattern), _) => self.pattern(pattern)?,
            (_, Some((spec, definition))) if is_file(spec) => {
                let mut source = self.source(spec)?;
                read_includes(&mut source, Path::new(spec), &read_regular_file);
                self.files.extend(source.included.iter().map(|file| file.path.clone()));
                let settings = Settings { dialect: None, options: self.arguments.options.clone() };
                input::definition(
                    &mut Job::read_spec_or_definitions(&source, &settings),
                    definition,
                )?
            }
            _ => {
                let help = "a pattern is written re:PATTERN, and a spec's definition SPEC:NAME";
                return Err(Failure::with_help(format!("there is no file {name}"), help));
            }
        };
        Ok(finite::Automaton::numbered(build_nfa(&pattern, &mut Budget::new(&self.limits))?).into())
    }

    fn source(&mut self, name: &str) -> Result<Source, Failure> {
        if name == "-" && self.files.iter().any(|file| input::is_standard_input(file)) {
            return Err(Failure::new("only one operand can be standard input"));
        }
        self.files.push(name.into());
        input::source(Path::new(name))
    }

    fn pattern(&self, text: &str) -> Result<Pattern, Failure> {
        let source = Source::new("<pattern>", text.as_bytes());
        or_shown(lines::pattern(&source, Span::new(0, source.text.len()), &self.spec), &source)
    }

    pub fn finite(&mut self, name: &str) -> Result<finite::Automaton, Failure> {
        match self.any(name)? {
            Operand::Finite(automaton) => Ok(automaton),
            _ => Err(Failure::with_help(
                format!("this command takes a finite automaton, and {name} is not one"),
                "for context-free languages there are run, show, deterministic, intersect, convert, to-pda and to-grammar",
            )),
        }
    }

    pub fn finite_pair(&mut self, pair: &Two) -> Result<[finite::Automaton; 2], Failure> {
        Ok([self.finite(&pair.first)?, self.finite(&pair.second)?])
    }

    pub fn over_alphabet(
        &mut self,
        arguments: &OverAlphabet,
    ) -> Result<finite::Automaton, Failure> {
        let mut automaton = self.finite(&arguments.one.automaton)?;
        let more = match arguments.alphabet.as_deref().unwrap_or_default() {
            class if class.len() > 2 && class.starts_with(['[', '\\']) => self
                .pattern(class)?
                .as_set()
                .ok_or_else(|| Failure::new(format!("{class} is not a class")))?,
            symbols => symbols.chars().map(|c| (c.into(), c.into())).collect(),
        };
        automaton.alphabet = automaton.alphabet.union(&more);
        Ok(automaton)
    }

    pub fn deliver_automaton(&self, result: Operand) -> Result<Answer, Failure> {
        let by_name = Format(self.arguments.output.as_deref().and_then(Style::from_file_name));
        let Format(Some(style)) = self.arguments.format.unwrap_or(by_name) else {
            return self
                .deliver(&(self.comments.clone() + &result.file(&mut Budget::new(&self.limits))?));
        };
        let drawn = match result {
            Operand::Finite(automaton) => automaton.draw(style),
            other => other.into_pushdown().picture().draw(style),
        };
        let drawn = drawn.map_err(|error| Failure::with_help(error.message, NARROWING))?;
        if style == Style::Table {
            return self.deliver(&(self.comments.clone() + &drawn));
        }
        console::tell(&self.comments);
        output::deliver_drawn(&drawn, style, self.arguments.output.as_deref(), &self.files)
    }

    pub fn has_output(&self) -> bool {
        self.arguments.output.is_some()
    }

    pub fn deliver(&self, text: &str) -> Result<Answer, Failure> {
        output::deliver(text, self.arguments.output.as_deref(), &self.files)
    }
}

fn or_shown<T>(outcome: Result<T, Vec<Diagnostic>>, source: &Source) -> Result<T, Failure> {
    outcome.map_err(|errors| {
        console::show(&errors, source);
        Failure::Shown
    })
}

/// The word to run on. What an editor adds to a file is left out, unless it can be a symbol.
pub fn word(arguments: &Run, alphabet: &CharSet) -> Result<Vec<char>, Failure> {
    let Some(path) = &arguments.input else {
        let word = arguments.word.as_deref().unwrap_or_default();
        let means_empty =
            |c: char| "ελϵ".contains(c) && !alphabet.contains(c) && word.len() == c.len_utf8();
        return Ok(word.chars().filter(|&c| !means_empty(c)).collect());
    };
    if input::is_standard_input(path) && arguments.automaton == "-" {
        return Err(Failure::new("the automaton and the word cannot both be standard input"));
    }
    let bytes = input::bytes(path)?;
    let source = Source::new(path.to_string_lossy(), &bytes);
    or_shown(require_unicode(&source).map_err(|error| vec![error]), &source)?;
    let text = match std::str::from_utf8(&bytes) {
        Ok(exact) if alphabet.contains('\r') => exact.trim_start_matches('\u{FEFF}'),
        _ => &source.text,
    };
    Ok(text
        .trim_end_matches(|c: char| c.is_ascii_whitespace() && !alphabet.contains(c))
        .chars()
        .collect())
}
