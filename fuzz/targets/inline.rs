//! Any tokens as a call of the macro.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let limits = "#[lexgen(max_work = 300000, max_dfa_states = 2000, max_expansion = 5000, max_nesting = 60)]";
    if let Ok(tokens) = format!("{limits} {text}").parse() {
        let expanded = lexgen_core::internal::expand(tokens, "".as_ref(), &|_| Err(std::io::ErrorKind::NotFound.into()));
        assert!(!expanded.is_empty());
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
