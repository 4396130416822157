//! The macro's messages, as rustc shows them. `SNAPSHOTS=overwrite` accepts new ones.
//!
//! rustc is given the macro that is built already. trybuild would build it and its dependencies again.

use lexgen_tests::compile::{Scratch, assert_snapshot, built_library};

#[test]
fn each_mistake_gives_one_error_at_the_users_tokens() {
    let facade = built_library("liblexgen_logos-", ".rlib");
    let dependencies = format!("-Ldependency={}", facade.parent().unwrap().display());
    let facade = format!("--extern=lexgen_logos={}", facade.display());
    for name in ["actions", "derive", "findings", "generics", "like_rust", "patterns"] {
        let path = format!("{}/mistakes/{name}", env!("CARGO_MANIFEST_DIR"));
        let (scratch, file) = (Scratch::default(), format!("{name}.rs"));
        scratch.write(&file, std::fs::read(format!("{path}.rs")).unwrap());
        let said = scratch
            .messages("rustc", &[&file, &facade, &dependencies, "--emit=metadata", "-Adead_code"]);
        let (errors, _) = said.split_once("error: aborting due to").unwrap();
        // A place in the facade's own source would change with every edit there.
        let lines = errors.split_inclusive('\n').filter(|line| !line.contains("--> lexgen-logos"));
        assert_snapshot(&format!("{path}.stderr"), &String::from_iter(lines));
    }
}
