//! A template language whose strings interpolate, to any depth. The mode stack keeps track.
//!
//!     cargo run --example template -- 'Hello {{ upper "dear ${user}" }}!'

#[derive(Debug, PartialEq)]
enum Token<'src> {
    Text(&'src str),
    Name(&'src str),
    /// `{{`, `${` or an opening quote, and what closes it.
    Open,
    Close,
}

lexgen_macro::lexgen! {
    struct Lexer -> Token<'src>;

    r"[^{]+" | "{" => Token::Text(lex.text()),
    "{{" => { lex.push(Mode::Tag); Token::Open }

    mode Tag { "}}" => { lex.pop(); Token::Close } }
    mode Interpolation { "}" => { lex.pop(); Token::Close } }
    mode Tag, Interpolation {
        r"[a-z_]+" => Token::Name(lex.text()),
        '"' => { lex.push(Mode::String); Token::Open }
        r"\s+" => (),
    }
    mode String {
        r#"[^"$\\]+"# | "$" => Token::Text(lex.text()),
        "\\" _ => Token::Text(&lex.text()[1..]),
        "${" => { lex.push(Mode::Interpolation); Token::Open }
        '"' => { lex.pop(); Token::Close }
    }
    mode Tag, Interpolation, String {
        eof => Err(format!("the input ends in mode {:?}", lex.mode())),
    }
}

/// `upper` applies to the rest of its group. Any other name is a variable.
fn render(template: &str, variable: impl Fn(&str) -> String) -> Result<String, LexerError> {
    // The text of each open group, and where `upper` began in it.
    let (mut open, mut group) = (Vec::new(), (String::new(), None));
    for token in Lexer::new(template) {
        match token? {
            Token::Text(text) => group.0 += text,
            Token::Name("upper") => group.1 = group.1.or(Some(group.0.len())),
            Token::Name(name) => group.0 += &variable(name),
            Token::Open => open.push(std::mem::take(&mut group)),
            Token::Close => {
                let (text, upper) = std::mem::replace(&mut group, open.pop().unwrap_or_default());
                let (plain, loud) = text.split_at(upper.unwrap_or(text.len()));
                group.0.extend([plain, &loud.to_uppercase()]);
            }
        }
    }
    Ok(group.0)
}

const SAMPLE: &str = r#"Hello {{ "dear ${ upper "\"${user}\"" }" }}, {you} owe $5."#;

fn main() -> Result<(), LexerError> {
    let template = std::env::args().nth(1).unwrap_or(SAMPLE.into());
    let variable = |name: &str| std::env::var(name.to_uppercase()).unwrap_or(name.into());
    println!("{}", render(&template, variable)?);
    Ok(())
}

#[test]
fn strings_nest() {
    assert_eq!(render(SAMPLE, |_| "you".into()).unwrap(), "Hello dear \"YOU\", {you} owe $5.");
    let error = render(r#"{{ "${ "a"#, |_| "".into()).unwrap_err();
    assert_eq!(error.to_string(), "the input ends in mode String at 9..9");
}
