//! Reading a command's operands.

use std::path::{Path, PathBuf};

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::thompson::build_nfa;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::limits::{Budget, Limit, Limits};
use lexgen_automata::span::Span;
use lexgen_core::internal::{
    Diagnostic, Job, Settings, Source, SyntaxTree, parse_pattern, read_includes, read_regular_file,
    require_unicode,
};

use super::arguments::{Arguments, OverAlphabet, Two};
use super::notation::Notation;
use super::operand::Operand;
use super::{finite, jflap, math, patterns, pushdown};
use crate::console::{self, Failure};
use crate::input;

const MATH_PREFIX: &str = "math:";

pub struct Loader<'a> {
    pub arguments: &'a Arguments,
    /// An empty spec that holds the options, for patterns.
    spec: SyntaxTree,
    pub limits: Limits,
    pub notation: Notation,
    /// The files that have been read, which the result must not replace.
    pub files: Vec<PathBuf>,
}

/// An operand, and any detail of its file that `Operand` has no place for.
pub struct Loaded {
    pub operand: Operand,
    /// Its transitions as its file has them, if it is a pushdown automaton of JFLAP's.
    pub jflap_pushdown: Option<jflap::Diagram>,
}

impl<'a> Loader<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<Loader<'a>, Failure> {
        let mut spec = SyntaxTree::default();
        for option in &arguments.options {
            spec.options.set_from_argument(option).map_err(|error| Failure::new(error.message))?;
        }
        let limits = spec.options.limits.clone();
        Ok(Loader { arguments, spec, limits, notation: Notation::default(), files: Vec::new() })
    }

    pub fn load(&mut self, name: &str) -> Result<Loaded, Failure> {
        if is_file(name) {
            return self.file(name);
        }
        Ok(Loaded { operand: self.expression(name)?.into(), jflap_pushdown: None })
    }

    pub fn any(&mut self, name: &str) -> Result<Operand, Failure> {
        Ok(self.load(name)?.operand)
    }

    /// Reads an operand that is not a file: `re:PATTERN`, `math:EXPRESSION` or `SPEC:NAME`.
    fn expression(&mut self, name: &str) -> Result<finite::Automaton, Failure> {
        let pattern = if let Some(pattern) = name.strip_prefix("re:") {
            self.pattern(pattern)?
        } else if let Some(expression) = name.strip_prefix(MATH_PREFIX)
            && !is_defined_in_file_called_math(expression)
        {
            let source = Source::new("<expression>", expression.as_bytes());
            let pattern = math::read(&source, &self.notation, &self.limits);
            show_error(pattern, &source)?
        } else if let Some((spec, definition)) = name.rsplit_once(':')
            && is_file(spec)
        {
            self.definition(spec, definition)?
        } else {
            let help = "write re:PATTERN for a lex pattern, math:EXPRESSION for a textbook's, or SPEC:NAME for a definition";
            return Err(Failure::with_help(format!("there is no file {name}"), help));
        };
        let nfa = build_nfa(&pattern, &mut Budget::new(&self.limits))?;
        Ok(finite::Automaton::numbered(nfa))
    }

    pub fn pair(&mut self, pair: &Two) -> Result<[Operand; 2], Failure> {
        // An expression can use the names that the other operand declares, and so is read last.
        if pair.first.starts_with(MATH_PREFIX) {
            let second = self.any(&pair.second)?;
            return Ok([self.any(&pair.first)?, second]);
        }
        Ok([self.any(&pair.first)?, self.any(&pair.second)?])
    }

    pub fn finite(&mut self, name: &str) -> Result<finite::Automaton, Failure> {
        require_finite(self.any(name)?, name)
    }

    pub fn finite_pair(&mut self, pair: &Two) -> Result<[finite::Automaton; 2], Failure> {
        let [first, second] = self.pair(pair)?;
        Ok([require_finite(first, &pair.first)?, require_finite(second, &pair.second)?])
    }

    /// Reads any operand as a pushdown automaton.
    pub fn pushdown(&mut self, name: &str) -> Result<pushdown::Automaton, Failure> {
        Ok(self.any(name)?.into_pushdown(&self.notation))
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

    fn file(&mut self, name: &str) -> Result<Loaded, Failure> {
        let source = self.source(name)?;
        let size = self.limits.check(Limit::SpecSize, source.text.len());
        let is_readable = size
            .map_err(|exceeded| Diagnostic::past_limit(exceeded, Span::default(), "this file"))
            .and_then(|()| require_unicode(&source));
        show_error(is_readable, &source)?;
        if jflap::is_jflap(&source) {
            let document = show_error(jflap::parse(&source), &source)?;
            console::show(&jflap::likely_mistakes(&document), &source);
            let operand = show_error(jflap::read(&document, &self.limits), &source)?;
            let jflap_pushdown = match document {
                jflap::Document::Pushdown(diagram) => Some(diagram),
                jflap::Document::Finite(_) | jflap::Document::Grammar(_) => None,
            };
            return Ok(Loaded { operand, jflap_pushdown });
        }
        let operand =
            show_errors(Operand::read(&source, &self.limits, &mut self.notation), &source)?;
        // Text that is copied from a PDF has this bar, which looks like `|`.
        if let Operand::Grammar(grammar) = &operand
            && grammar.terminals.contains(&CharSet::single('∣'))
        {
            console::note(&format!(
                "in {name}, ∣ (U+2223) is a terminal: alternatives take a plain |"
            ));
        }
        Ok(Loaded { operand, jflap_pushdown: None })
    }

    fn definition(&mut self, spec: &str, name: &str) -> Result<Pattern, Failure> {
        let mut source = self.source(spec)?;
        read_includes(&mut source, Path::new(spec), &read_regular_file);
        self.files.extend(source.included.iter().map(|file| file.path.clone()));
        let settings = Settings { dialect: None, options: self.arguments.options.clone() };
        input::definition(&mut Job::read_spec_or_definitions(&source, &settings), name)
    }

    fn source(&mut self, name: &str) -> Result<Source, Failure> {
        if name == "-" && self.files.iter().any(|file| input::is_standard_input(file)) {
            return Err(Failure::new("only one automaton can be standard input"));
        }
        self.files.push(name.into());
        input::source(Path::new(name))
    }

    fn pattern(&self, text: &str) -> Result<Pattern, Failure> {
        if text.is_empty() {
            return Ok(Pattern::sequence(Vec::new()));
        }
        let source = Source::new("<pattern>", text.as_bytes());
        let tree = parse_pattern(&source, Span::new(0, source.text.len()), &self.spec);
        let tree = show_error(tree, &source)?;
        console::show(patterns::textbook_sign(&source, &tree).as_slice(), &source);
        show_errors(patterns::resolve(&tree, &self.spec), &source)
    }
}

fn is_file(name: &str) -> bool {
    name == "-" || Path::new(name).exists()
}

/// `math:NAME` is also how a definition is named, if its spec happens to be called `math`.
fn is_defined_in_file_called_math(name: &str) -> bool {
    let Ok(bytes) = read_regular_file(Path::new("math")) else { return false };
    let mut source = Source::new("math", &bytes);
    read_includes(&mut source, Path::new("math"), &read_regular_file);
    let job = Job::read_spec_or_definitions(&source, &Settings::default());
    job.spec.definitions.iter().any(|definition| definition.name.text == name)
}

fn require_finite(operand: Operand, name: &str) -> Result<finite::Automaton, Failure> {
    match operand {
        Operand::Finite(automaton) => Ok(automaton),
        Operand::Pushdown(_) | Operand::Grammar(_) => Err(Failure::with_help(
            format!("this command takes a finite automaton, and {name} is not one"),
            "for context-free languages there are run, show, deterministic, intersect, convert, to-pda and to-grammar",
        )),
    }
}

/// Shows the errors of a failed `outcome` in their places.
fn show_errors<T>(outcome: Result<T, Vec<Diagnostic>>, source: &Source) -> Result<T, Failure> {
    outcome.map_err(|errors| {
        console::show(&errors, source);
        Failure::Shown
    })
}

pub fn show_error<T>(outcome: Result<T, Diagnostic>, source: &Source) -> Result<T, Failure> {
    show_errors(outcome.map_err(|error| vec![error]), source)
}
