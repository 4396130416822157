//! Writing a result to the file given with `-o`, or else to standard output.

use std::path::Path;

use lexgen_core::internal::write_output;
use lexgen_explain::picture::Style;

use crate::console::{self, Answer, Failure};
use crate::input::is_standard_input;

/// The extensions of the kinds of image that lexgen cannot make.
const OTHER_IMAGES: [&str; 10] =
    ["png", "jpg", "jpeg", "gif", "webp", "bmp", "tiff", "pdf", "ps", "eps"];

/// What a result is, or what a file's name says that it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Text,
    Svg,
    Jflap,
}

impl Contents {
    pub fn from_file_name(path: &Path) -> Contents {
        if Style::from_file_name(path) == Some(Style::Svg) {
            Contents::Svg
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jff")) {
            Contents::Jflap
        } else {
            Contents::Text
        }
    }

    fn description(self) -> &'static str {
        match self {
            Contents::Text => "text",
            Contents::Svg => "a picture",
            Contents::Jflap => "a JFLAP file",
        }
    }
}

/// Writes a result that is plain text. `inputs` are the files that it must not replace.
pub fn deliver(
    text: &str,
    output: Option<&Path>,
    inputs: &[impl AsRef<Path>],
) -> Result<Answer, Failure> {
    write(text, Contents::Text, output, inputs)
}

/// Writes an automaton or a tree that has been drawn in `style`.
pub fn deliver_drawn(
    drawn: &str,
    style: Style,
    output: Option<&Path>,
    inputs: &[impl AsRef<Path>],
) -> Result<Answer, Failure> {
    let kind = if style == Style::Svg { Contents::Svg } else { Contents::Text };
    write(drawn, kind, output, inputs)
}

/// Writes a result, unless the name of the file promises another `kind`.
pub fn write(
    contents: &str,
    kind: Contents,
    output: Option<&Path>,
    inputs: &[impl AsRef<Path>],
) -> Result<Answer, Failure> {
    let Some(path) = output.filter(|path| !is_standard_input(path)) else {
        return console::print(contents.as_bytes());
    };
    let promised = Contents::from_file_name(path);
    if promised != Contents::Text && promised != kind {
        let [promised, kind] = [promised, kind].map(Contents::description);
        return Err(Failure::with_help(
            format!("{} is named as {promised}, and this result is {kind}", path.display()),
            "give the file another name",
        ));
    }
    let extension = path.extension().unwrap_or_default();
    if let Some(image) = OTHER_IMAGES.iter().find(|image| extension.eq_ignore_ascii_case(image)) {
        return Err(Failure::with_help(
            format!(
                "cannot write {}: lexgen makes no {} files",
                path.display(),
                image.to_uppercase()
            ),
            format!("write an .svg file, or pipe `--format dot` into Graphviz: `dot -T{image}`"),
        ));
    }
    write_output(path, contents.as_bytes(), inputs)
        .map_err(|why| Failure::new(format!("cannot write {}: {why}", path.display())))?;
    Ok(Answer::Yes)
}
