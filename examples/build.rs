fn main() {
    lexgen_core::build("float/float.l").unwrap();
}
