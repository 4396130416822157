//! Writing a result to the file given with `-o`, or else to standard output.

use std::path::Path;

use lexgen_core::internal::write_output;
use lexgen_explain::picture::Style;

use crate::console::{self, Answer, Failure};
use crate::input::is_standard_input;

/// The extensions of the kinds of image that lexgen cannot make.
const OTHER_IMAGES: [&str; 10] =
    ["png", "jpg", "jpeg", "gif", "webp", "bmp", "tiff", "pdf", "ps", "eps"];

/// Writes a result that is not a picture. `inputs` are the files that it must not replace.
pub fn deliver(
    text: &str,
    output: Option<&Path>,
    inputs: &[impl AsRef<Path>],
) -> Result<Answer, Failure> {
    if let Some(path) = output
        && Style::from_file_name(path) == Some(Style::Svg)
    {
        return Err(Failure::with_help(
            format!("{} is named as a picture, and this result is text", path.display()),
            "give the file another name, or ask for something that can be drawn",
        ));
    }
    write(text, output, inputs)
}

/// Writes an automaton or a tree that has been drawn in `style`.
pub fn deliver_drawn(
    drawn: &str,
    style: Style,
    output: Option<&Path>,
    inputs: &[impl AsRef<Path>],
) -> Result<Answer, Failure> {
    if style == Style::Svg { write(drawn, output, inputs) } else { deliver(drawn, output, inputs) }
}

fn write(
    contents: &str,
    output: Option<&Path>,
    inputs: &[impl AsRef<Path>],
) -> Result<Answer, Failure> {
    let Some(path) = output.filter(|path| !is_standard_input(path)) else {
        return console::print(contents.as_bytes());
    };
    let extension = path.extension().unwrap_or_default();
    if let Some(kind) = OTHER_IMAGES.iter().find(|kind| extension.eq_ignore_ascii_case(kind)) {
        return Err(Failure::with_help(
            format!(
                "cannot write {}: lexgen makes no {} files",
                path.display(),
                kind.to_uppercase()
            ),
            format!("write an .svg file, or pipe `--format dot` into Graphviz: `dot -T{kind}`"),
        ));
    }
    write_output(path, contents.as_bytes(), inputs)
        .map_err(|why| Failure::new(format!("cannot write {}: {why}", path.display())))?;
    Ok(Answer::Yes)
}
