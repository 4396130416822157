//! Draws a lexer's errors with ariadne and with miette.
//!
//!     cargo run --example diagnostics -- 'x = 12px "open'
//!
//! Both take a message and a range of bytes, which is what a `LexerError` has.

use std::ops::Range;

use ariadne::{Config, IndexType, Label, ReportKind, Source};
use miette::{LabeledSpan, NarratableReportHandler, miette};

lexgen_macro::lexgen! {
    #[lexgen(unmatched = "attempt")]
    struct Lexer -> &'src str;

    r"[a-z]+" | "=" | r"[0-9]+" | r#""[^"\n]*""# => lex.text(),
    digits @ r"[0-9]+" suffix @ r"[a-z]+" => {
        lex.report_at(lex.span_of(suffix), "a number has no suffix");
        digits
    }
    r"\s+" => (),
}

/// An error's message, and the places to mark for it.
struct Mistake {
    message: String,
    labels: Vec<(Range<usize>, String)>,
}

fn mistakes(source: &str) -> Vec<Mistake> {
    let mut lexer = Lexer::new(source);
    let mut mistakes = Vec::new();
    while let Some(item) = lexer.next() {
        let Err(error) = item else { continue };
        let mut labels = vec![(error.span(), "here".to_owned())];
        if let Some(failure) = lexer.failure() {
            labels.push((failure.offset..failure.offset, failure.to_string()));
        }
        mistakes.push(Mistake { message: error.kind.to_string(), labels });
    }
    mistakes
}

fn with_ariadne(mistake: &Mistake, source: &str) -> String {
    let labels =
        mistake.labels.iter().map(|(span, text)| Label::new(span.clone()).with_message(text));
    let mut drawn = Vec::new();
    ariadne::Report::build(ReportKind::Error, mistake.labels[0].0.clone())
        // By default ariadne counts characters, and lexgen's spans count bytes.
        .with_config(Config::new().with_index_type(IndexType::Byte).with_color(false))
        .with_message(&mistake.message)
        .with_labels(labels)
        .finish()
        .write(Source::from(source), &mut drawn)
        .expect("writing to memory succeeds");
    String::from_utf8_lossy(&drawn).into_owned()
}

/// This uses miette's plainest handler. With its feature `fancy`, `{report:?}` draws the source too.
fn with_miette(mistake: &Mistake, source: &str) -> String {
    let labels = mistake.labels.iter().map(|(span, text)| LabeledSpan::at(span.clone(), text));
    let report = miette!(labels = Vec::from_iter(labels), "{}", mistake.message);
    let report = report.with_source_code(source.to_owned());
    let mut drawn = String::new();
    let handler = NarratableReportHandler::new();
    handler.render_report(&mut drawn, report.as_ref()).expect("writing to memory succeeds");
    drawn
}

const SAMPLE: &str = "x = 12px \"open\ny";

fn main() {
    let source = std::env::args().nth(1).unwrap_or(SAMPLE.into());
    for mistake in mistakes(&source) {
        println!("{}\n{}", with_ariadne(&mistake, &source), with_miette(&mistake, &source));
    }
}

#[test]
fn both_show_the_place_and_the_cause() {
    let [suffix, string] = &mistakes(SAMPLE)[..] else { panic!("the sample has two mistakes") };
    assert!(with_ariadne(suffix, SAMPLE).contains(":1:7"));
    assert!(with_miette(suffix, SAMPLE).contains("line 1, columns 7 to 8"));
    for drawn in [with_ariadne(string, SAMPLE), with_miette(string, SAMPLE)] {
        assert!(drawn.contains("expected `\"`, found the end of the line"), "{drawn}");
    }
}
