//! The `main` of `%option main`.

use super::names::Names;

pub fn main(names: &Names) -> String {
    let Names { module, lexer, .. } = names;
    let handle = "__filter.handle(
            __error.kind,
            ::core::convert::AsRef::as_ref(__lexer.text()),
            || __lexer.location(),
        )";
    let take_all = |next: &str| {
        format!(
            "while let ::core::option::Option::Some(__item) = {next}.map(|__item| __item.err()) {{
        if __item.is_some_and(|__error| !{handle}) {{
            break;
        }}
    }}"
        )
    };
    let scan = if names.features.stream {
        format!(
            "let mut __lexer = {lexer}::from_reader(<{module}::InputFiles as ::core::default::Default>::default());
    while __filter.refill(|| __lexer.fill()) {{ {} }}",
            take_all("__lexer.next_token()")
        )
    } else {
        format!(
            "let mut __bytes = ::std::vec::Vec::new();
    let ::core::option::Option::Some(__text) = __filter.read_all(&mut __bytes) else {{
        return __filter.status();
    }};
    let mut __lexer = {lexer}::new(__text);
    {}",
            take_all("::core::iter::Iterator::next(&mut __lexer)")
        )
    };
    let attributes = names.form.around_methods(false);
    // A bare `rustc` compiles edition 2015, where `core` has to be asked for.
    format!(
        "#[allow(unused_extern_crates)]
extern crate core;

{attributes}fn main() -> ::std::process::ExitCode {{
    let mut __filter: {module}::Filter = ::core::default::Default::default();
    {scan}
    __filter.status()
}}"
    )
}
