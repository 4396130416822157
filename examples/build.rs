fn main() {
    lexgen_core::build("float/float.l").unwrap();

    let mut parsers = lalrpop::Configuration::new();
    parsers.emit_rerun_directives(true).set_in_dir("lalrpop").process().unwrap();
}
