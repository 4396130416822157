//! The macro's messages, as rustc shows them. `TRYBUILD=overwrite` accepts new ones.

#[test]
fn each_mistake_gives_one_error_at_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
