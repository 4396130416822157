//! Any tokens as the item under `#[derive(Logos)]`.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(tokens) = text.parse() {
        assert!(!lexgen_core::internal::derive_logos(tokens).is_empty());
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
