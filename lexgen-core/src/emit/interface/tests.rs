use super::super::allowed_lints::OutputForm;
use super::super::features;
use super::super::holes::Holes;
use super::super::input::EmitInput;
use crate::driver::Job;
use crate::source::Source;
use crate::syntax::file::Settings;

/// Between them, these specs include every template.
const SPECS: [&str; 7] = [
    "%option token=u8 no_std\n%%\na 1",
    "%option token=u8 stream incremental\n%%\na { lex.emit(1); lex.more(); lex.reject(); }",
    "%option token=\"&str\" extra=\"&'pool str\" error=u8 stream locations\n%%\na lex.text()",
    "%option token=u8 main bytes\n%%\n(?<x>a)b { lex.unput(x); lex.echo(); }",
    "%option token=u8 main\n%before{ lex.span(); }\n%after{ f(token); }\n%%\na ;\n<<EOF>> lex.stop()",
    "%option token=u8 incremental\n%%\na { lex.report(lex.opened_at().end); lex.take(1); }\n<<TAKEN>> 1",
    "%option token=u8 error=u8 report\n%%\na 1\n%%\nfn f(lex: &mut LexerContext) { lex.take(1) }",
];

/// Returns the impl of the actions and the other items, with their holes still open.
fn interface_of(spec: &str) -> String {
    let source = Source::new("spec.l", spec.as_bytes());
    let emit = |input: &EmitInput| {
        let features = features::needed_by(input);
        let interface = super::generate(
            input,
            &features,
            OutputForm::Macro,
            &Default::default(),
            &mut Holes::default(),
            "",
        );
        interface.actions + "\n" + &interface.items
    };
    Job::read(&source, &Settings::default()).generate(emit).expect("the spec has no errors")
}

/// The filler panics on a name that has no value, so this test also finds those.
#[test]
fn the_templates_are_filled_to_valid_rust() {
    for spec in SPECS {
        if let Err(error) = syn::parse_file(&interface_of(spec)) {
            panic!("{error}, for the spec:\n{spec}");
        }
    }
}

#[test]
fn the_result_is_laid_out_as_rust_usually_is() {
    for spec in SPECS {
        let code = interface_of(spec);
        assert!(!code.contains("\n\n\n") && !code.contains("{\n\n"), "{spec}");
        for line in code.lines() {
            let content = line.trim_start();
            let indent = line.len() - content.len();
            assert!(indent % 4 == 0 && line == line.trim_end(), "{line:?}");
            assert!(line.len() <= 110 || content.starts_with("#[allow("), "{line}");
        }
    }
}

#[test]
fn a_method_is_written_only_if_the_spec_can_use_it() {
    assert!(!interface_of(SPECS[0]).contains("pub fn emit("));
    assert!(interface_of(SPECS[1]).contains("pub fn emit(&mut self, token: __LexerToken) {"));
}

#[test]
fn the_input_has_the_lifetime_that_the_spec_names() {
    let code = interface_of("%option lexer=\"Calc<'text, 'src2>\" token=u8\n%%\na 1");
    assert!(code.contains("impl<'text, 'src2> Calc<'text, 'src2> {"));
    assert!(code.contains("pub fn new(input: &'text str) -> Self"));
}
