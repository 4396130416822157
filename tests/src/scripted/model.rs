//! What a scanner does with its actions' requests, written on plain strings. A panic is undone by
//! going on from a copy.

use super::script::{Action, EMITTED, Event, Request, length_of};

/// A text, from the start of what `more` has kept.
#[derive(Clone)]
struct Source {
    number: usize,
    text: String,
    kept: usize,
    at_line_start: bool,
}

#[derive(Clone)]
struct Draft {
    mode: usize,
    stack: Vec<usize>,
    end: usize,
    position: usize,
    pushed_back: String,
    included: Vec<&'static str>,
    emitted: usize,
    more: bool,
    is_rejected: bool,
    is_misused: bool,
    is_stopped: bool,
}

pub struct Model {
    /// The one being scanned last.
    sources: Vec<Source>,
    source_count: usize,
    mode: usize,
    stack: Vec<usize>,
    script: Vec<Action>,
    pub events: Vec<Event>,
    /// For each action that has run, the length of the kept text, and whether an action that has
    /// rejected the match had called `more`.
    pub kept: Vec<(usize, bool)>,
}

/// In place of the number of the rule that skips blanks.
const SKIPPED: usize = 0;

/// Every rule that matches at the start of `text`, with its length, from the best to the worst.
fn candidates(text: &str, mode: usize, at_line_start: bool) -> Vec<(usize, usize)> {
    let mut all = Vec::new();
    for read in (1..=text.len()).rev().filter_map(|length| text.get(..length)) {
        let is_one_of = |members: &str| read.chars().count() == 1 && members.contains(read);
        let rules = [
            (1, read == "if"),
            (2, read == "a" && at_line_start),
            (3, read.chars().all(|c| c.is_ascii_lowercase() || c == 'é')),
            (4, read == "+="),
            (5, is_one_of("-+*/=(),;€")),
            (SKIPPED, mode == 0 && read.chars().all(|c| c == ' ')),
            (6, mode == 1 && read == "zz "),
            (7, mode == 1 && is_one_of(" \n")),
        ];
        let matching = rules.into_iter().filter(|(_, matches)| *matches);
        all.extend(matching.map(|(rule, _)| (rule, if rule == 6 { 1 } else { read.len() })));
    }
    all
}

impl Model {
    pub fn run(input: &str, script: Vec<Action>) -> Model {
        let first = Source { number: 0, text: input.into(), kept: 0, at_line_start: true };
        let (stack, events, kept) = Default::default();
        let mut model =
            Model { sources: vec![first], source_count: 0, mode: 0, stack, script, events, kept };
        while let Some(source) = model.sources.pop() {
            if source.text.len() > source.kept {
                model.scan(source);
            }
        }
        model
    }

    fn draft(&self, end: usize) -> Draft {
        Draft {
            mode: self.mode,
            stack: self.stack.clone(),
            end,
            position: end,
            pushed_back: String::new(),
            included: Vec::new(),
            emitted: 0,
            more: false,
            is_rejected: false,
            is_misused: false,
            is_stopped: false,
        }
    }

    fn scan(&mut self, source: Source) {
        let new = &source.text[source.kept..];
        let mut draft = self.draft(0);
        for (rule, length) in candidates(new, self.mode, source.at_line_start) {
            let end = source.kept + length;
            (draft.end, draft.position, draft.is_rejected) = (end, end, false);
            if rule == SKIPPED {
                return self.commit(source, draft, None);
            }
            let Some(yields) = self.act(&source, &mut draft, rule) else {
                return self.commit(source, self.draft(end), Some(Event::Panic));
            };
            if draft.is_misused {
                return self.commit(source, draft, Some(Event::Misuse));
            }
            if !draft.is_rejected {
                return self.commit(source, draft, yields.then_some(Event::Token(rule)));
            }
        }
        let end = source.kept + length_of(new, 1);
        (draft.end, draft.position) = (end, end);
        let unmatched = Event::Unmatched(source.text[..end].into());
        self.commit(source, draft, Some(unmatched));
    }

    /// Whether the action yields. `None` if it panics.
    fn act(&mut self, source: &Source, draft: &mut Draft, rule: usize) -> Option<bool> {
        let (text, depth) = (source.text[..draft.end].into(), draft.stack.len());
        self.events.push(Event::Action {
            rule,
            text,
            mode: draft.mode,
            depth,
            source: source.number,
        });
        self.kept.push((source.kept, draft.more));
        let Some(Action { requests, yields }) = self.script.pop() else { return Some(true) };
        for request in requests {
            let rest = &source.text[draft.position..];
            match request {
                Request::Less(count) => {
                    draft.end =
                        source.kept + length_of(&source.text[source.kept..draft.end], count + 1);
                    draft.position = draft.end;
                }
                Request::LessIntoKept if source.kept == 0 || draft.more => {}
                Request::LessIntoKept => {
                    draft.end = length_of(&source.text, 1);
                    draft.position = draft.end;
                }
                Request::GiveAllBack => unreachable!("the model does not stall"),
                Request::More => draft.more = true,
                Request::Reject => draft.is_rejected = true,
                Request::Bump(count) => {
                    draft.position += length_of(rest, count);
                    draft.end = draft.position;
                }
                Request::Input if draft.pushed_back.is_empty() => {
                    self.events.push(Event::Input(rest.chars().next()));
                    draft.position += length_of(rest, 1);
                }
                Request::Input => self.events.push(Event::Input(Some(draft.pushed_back.remove(0)))),
                Request::Unput(text) => draft.pushed_back.insert_str(0, text),
                Request::Include(text) => draft.included.push(text),
                Request::Emit => draft.emitted += 1,
                Request::Begin(mode) => draft.mode = mode,
                Request::Push(mode) => draft.stack.push(std::mem::replace(&mut draft.mode, mode)),
                Request::Pop => match draft.stack.pop() {
                    Some(mode) => draft.mode = mode,
                    None => draft.is_misused = true,
                },
                Request::Stop => draft.is_stopped = true,
                Request::Panic => return None,
            }
        }
        Some(yields)
    }

    fn commit(&mut self, source: Source, draft: Draft, item: Option<Event>) {
        self.events.extend(std::iter::repeat_n(Event::Token(EMITTED), draft.emitted).chain(item));
        self.mode = draft.mode;
        self.stack = draft.stack;
        if draft.is_stopped {
            return self.sources.clear();
        }
        let (read, rest) = source.text.split_at(draft.position);
        // Kept text has no gaps, so it holds what `input` took unless text is put in its place.
        let kept_end = if draft.pushed_back.is_empty() { draft.position } else { draft.end };
        let kept = if draft.more { &read[..kept_end] } else { "" };
        let at_line_start = if draft.more { kept } else { read }.ends_with('\n');
        let kept = if draft.included.is_empty() { kept } else { "" };
        let text = [kept, &draft.pushed_back, rest].concat();
        self.sources.push(Source { text, kept: kept.len(), at_line_start, ..source });
        for text in draft.included {
            self.source_count += 1;
            let number = self.source_count;
            self.sources.push(Source { number, text: text.into(), kept: 0, at_line_start: true });
        }
    }
}
