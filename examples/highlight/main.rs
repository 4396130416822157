//! Keeps the highlighting of a Rust document up to date as it is typed into, as an editor does.
//!
//!     cargo run --example highlight

use std::ops::Range;

use ropey::Rope;

mod rust {
    lexgen_macro::lexgen!("rust/rust.l");
}

use rust::{LexerTokens, Token};

struct Document {
    text: Rope,
    tokens: LexerTokens,
}

/// How the buffer reads a rope: the chunk that holds a byte, and where that starts.
fn chunks<'a>(text: &'a Rope) -> impl FnMut(usize) -> (&'a str, usize) {
    |at| {
        let (chunk, start, ..) = text.chunk_at_byte(at);
        (chunk, start)
    }
}

impl Document {
    fn new(text: &str) -> Document {
        let text = Rope::from_str(text);
        let tokens = LexerTokens::from_chunks(text.len_bytes(), chunks(&text));
        Document { text, tokens }
    }

    /// Replaces a range of bytes, and says which lines have to be painted again.
    fn replace(&mut self, old: Range<usize>, new: &str) -> Range<usize> {
        let characters = self.text.byte_to_char(old.start)..self.text.byte_to_char(old.end);
        self.text.remove(characters.clone());
        self.text.insert(characters.start, new);
        let change = self.tokens.edit_chunks(
            self.text.len_bytes(),
            chunks(&self.text),
            old.clone(),
            new.len(),
        );

        let widen = |bytes: Range<usize>, span: Range<usize>| {
            bytes.start.min(span.start)..bytes.end.max(span.end)
        };
        let spans = self.tokens.range(change.inserted).map(|(_, span)| span);
        let bytes = spans.fold(old.start..old.start + new.len(), widen);
        self.text.byte_to_line(bytes.start)..self.text.byte_to_line(bytes.end) + 1
    }

    /// A line with a terminal's colours.
    fn paint(&self, line: usize) -> String {
        let bytes = self.text.line_to_byte(line)..self.text.line_to_byte(line + 1);
        let mut painted = String::new();
        let from_line = self.tokens.range(self.tokens.index_from(bytes.start)..self.tokens.len());
        for (item, span) in from_line.take_while(|(_, span)| span.start < bytes.end) {
            let colour = match item {
                Ok(Token::Comment) => 90,
                Ok(Token::String | Token::Character) => 32,
                Ok(Token::Number) => 35,
                Ok(_) => 0,
                Err(_) => 31,
            };
            let part = self.text.byte_slice(span.start.max(bytes.start)..span.end.min(bytes.end));
            painted += &format!("\x1B[{colour}m{}", part.to_string().trim_end_matches('\n'));
        }
        painted + "\x1B[0m"
    }
}

const SAMPLE: &str = "fn main() {\n    let größe = 1;\n    println!(\"{größe}\");\n}";

fn main() {
    let mut document = Document::new(SAMPLE);
    for (after, typed) in [("= 1", ".5"), ("{\n", "/*"), ("5;", " */")] {
        let at = document.text.to_string().find(after).map_or(0, |at| at + after.len());
        println!("typing {typed:?} repaints:");
        for line in document.replace(at..at, typed) {
            println!("{:>3} {}", line + 1, document.paint(line));
        }
    }
}

#[test]
fn the_lines_that_are_not_repainted_stay_right() {
    let dice = &mut fastrand::Rng::with_seed(1);
    let all = |document: &Document| {
        Vec::from_iter((0..document.text.len_lines()).map(|line| document.paint(line)))
    };
    let mut document = Document::new(include_str!("main.rs"));
    let mut screen = all(&document);
    for _ in 0..200 {
        let start = dice.usize(..document.text.len_chars() - 3);
        let old =
            document.text.char_to_byte(start)..document.text.char_to_byte(start + dice.usize(..3));
        let lines_before = document.text.len_lines();
        let lines =
            document.replace(old, ["x", "\"", "/*", "*/", "\n", "é", "1.", ""][dice.usize(..8)]);
        let old_end = lines.end + lines_before - document.text.len_lines();
        screen.splice(lines.start..old_end, lines.map(|line| document.paint(line)));
        assert_eq!(screen, all(&Document::new(&document.text.to_string())));
    }
}
