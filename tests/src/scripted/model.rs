//! What a scanner does with its actions' requests, written on plain strings. A panic is undone by
//! going on from a copy.

use super::script::{Action, EMITTED, Event, Hint, Request, TAKEN, length_of};

/// A text, from the start of what `more` has kept.
#[derive(Clone)]
struct Source {
    number: usize,
    text: String,
    kept: usize,
    at_line_start: bool,
}

/// A mode, and which call has entered it, as in `Hint`.
#[derive(Clone, Copy, Default)]
struct Entered {
    mode: usize,
    opener: usize,
}

#[derive(Clone)]
struct Draft {
    current: Entered,
    stack: Vec<Entered>,
    end: usize,
    position: usize,
    pushed_back: String,
    included: Vec<&'static str>,
    emitted: Vec<Event>,
    take: Option<usize>,
    rescan: Option<usize>,
    has_added_text: bool,
    more: bool,
    is_rejected: bool,
    is_misused: bool,
    is_stopped: bool,
}

#[derive(Default)]
pub struct Model {
    /// The one being scanned last.
    sources: Vec<Source>,
    source_count: usize,
    current: Entered,
    stack: Vec<Entered>,
    opener_count: usize,
    /// How many bytes the last action has asked to take.
    take: Option<usize>,
    /// Whether one error covers a whole run of unmatched input.
    joins_unmatched: bool,
    script: Vec<Action>,
    pub events: Vec<Event>,
    /// One for each action that has run.
    pub hints: Vec<Hint>,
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
    pub fn run(input: &str, script: Vec<Action>, joins_unmatched: bool) -> Model {
        let first = Source { number: 0, text: input.into(), kept: 0, at_line_start: true };
        let mut model = Model { sources: vec![first], script, joins_unmatched, ..Model::default() };
        while let Some(source) = model.sources.pop() {
            if let Some(length) = model.take.take() {
                model.take_bytes(source, length);
            } else if source.text.len() > source.kept {
                model.scan(source);
            }
        }
        model
    }

    fn draft(&self, end: usize) -> Draft {
        Draft {
            current: self.current,
            stack: self.stack.clone(),
            end,
            position: end,
            pushed_back: String::new(),
            included: Vec::new(),
            emitted: Vec::new(),
            take: None,
            rescan: None,
            has_added_text: false,
            more: false,
            is_rejected: false,
            is_misused: false,
            is_stopped: false,
        }
    }

    fn scan(&mut self, source: Source) {
        let new = &source.text[source.kept..];
        let mut draft = self.draft(0);
        for (rule, length) in candidates(new, self.current.mode, source.at_line_start) {
            let end = source.kept + length;
            (draft.end, draft.position, draft.is_rejected) = (end, end, false);
            if rule == SKIPPED {
                return self.commit(source, draft, None);
            }
            let item = self.item_of_action(&source, &mut draft, rule);
            if draft.is_misused || !draft.is_rejected {
                return self.commit(source, draft, item);
            }
        }
        let mut end = source.kept + length_of(new, 1);
        while self.joins_unmatched
            && end < source.text.len()
            && candidates(&source.text[end..], self.current.mode, false).is_empty()
        {
            end += length_of(&source.text[end..], 1);
        }
        (draft.end, draft.position) = (end, end);
        let unmatched = Event::Unmatched(source.text[..end].into());
        self.commit(source, draft, Some(unmatched));
    }

    fn take_bytes(&mut self, source: Source, length: usize) {
        let wanted = source.kept + length;
        let Some(end) = (wanted..=source.text.len()).find(|&end| source.text.is_char_boundary(end))
        else {
            let truncated = Event::Truncated(source.text.clone());
            return self.commit(source.clone(), self.draft(source.text.len()), Some(truncated));
        };
        let mut draft = self.draft(end);
        let item = if end == wanted {
            self.item_of_action(&source, &mut draft, TAKEN)
        } else {
            Some(Event::Misuse)
        };
        self.commit(source, draft, item);
    }

    /// Runs an action and the hook after it, and returns what the scanner yields for it.
    fn item_of_action(&mut self, source: &Source, draft: &mut Draft, rule: usize) -> Option<Event> {
        let end = draft.end;
        let Some(yields) = self.act(source, draft, rule) else {
            *draft = self.draft(end);
            return Some(Event::Panic);
        };
        if draft.is_misused {
            return Some(Event::Misuse);
        }
        if !yields || draft.is_rejected {
            return None;
        }
        self.events.push(Event::After(rule));
        Some(Event::Token(rule))
    }

    /// Whether the action yields. `None` if it panics.
    fn act(&mut self, source: &Source, draft: &mut Draft, rule: usize) -> Option<bool> {
        let (text, depth) = (source.text[..draft.end].into(), draft.stack.len());
        self.events.push(Event::Action {
            rule,
            text,
            mode: draft.current.mode,
            depth,
            source: source.number,
        });
        self.hints.push(Hint {
            kept: source.kept,
            keeps_again: draft.more,
            opener: draft.current.opener,
            rescan: None,
        });
        draft.rescan = None;
        let Some(Action { requests, yields, rescan }) = self.script.pop() else {
            return Some(true);
        };
        draft.rescan = rescan;
        for request in requests {
            draft.has_added_text |= matches!(request, Request::Unput(_) | Request::Include(_));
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
                Request::Reject if rule == TAKEN => draft.is_misused = true,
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
                Request::Emit => draft.emitted.push(Event::Token(EMITTED)),
                Request::Report => draft.emitted.push(Event::Reported),
                Request::Take(length) => draft.take = Some(length),
                Request::Begin(mode) => draft.current = self.enter(mode),
                Request::Push(mode) => {
                    draft.stack.push(draft.current);
                    draft.current = self.enter(mode);
                }
                Request::Pop => match draft.stack.pop() {
                    Some(outer) => draft.current = outer,
                    None => draft.is_misused = true,
                },
                Request::Stop => draft.is_stopped = true,
                Request::Panic => return None,
            }
        }
        Some(yields)
    }

    fn enter(&mut self, mode: usize) -> Entered {
        self.opener_count += 1;
        Entered { mode, opener: self.opener_count }
    }

    fn commit(&mut self, source: Source, draft: Draft, mut item: Option<Event>) {
        // Only the first mode has a rule for taken bytes.
        if draft.take.is_some() && draft.current.mode != 0 {
            item = Some(Event::Misuse);
        } else {
            self.take = draft.take;
        }
        // The model does not know whether kept text starts a line, nor when `unput` only steps back.
        let is_plain = source.kept == 0 && !draft.has_added_text;
        let can_follow_rescan = is_plain && matches!(item, Some(Event::Token(_)));
        self.events.extend(draft.emitted.into_iter().chain(item));
        self.current = draft.current;
        self.stack = draft.stack;
        if can_follow_rescan && let Some(mode) = draft.rescan {
            self.hints.last_mut().unwrap().rescan = Some(mode);
            let is_possible = draft.end > 0 && !draft.more && !draft.is_stopped;
            self.events.push(Event::Rescan(is_possible));
            if is_possible {
                self.current = self.enter(mode);
                self.take = None;
                return self.sources.push(source);
            }
        }
        if draft.is_stopped {
            return self.sources.clear();
        }
        let (read, rest) = source.text.split_at(draft.position);
        // Kept text has no gaps, so it holds what `input` took unless text is put in its place.
        let kept_end = if draft.pushed_back.is_empty() { draft.position } else { draft.end };
        let keeps = draft.more && draft.end > 0;
        let kept = if keeps { &read[..kept_end] } else { "" };
        let before = if keeps { kept } else { read };
        let at_line_start =
            if before.is_empty() { source.at_line_start } else { before.ends_with('\n') };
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
