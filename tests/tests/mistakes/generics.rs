lexgen_macro::lexgen! {
    struct Bounded<'src, I: Iterator<Item = u8>> -> u8;
}

lexgen_macro::lexgen! {
    struct Counted<const N: usize> -> u8;
}

lexgen_macro::lexgen! {
    struct Early<I> where I: Clone -> u8;
}

lexgen_macro::lexgen! {
    struct Late<'src, 'a> -> u8 where 'a: 'src;
}

fn main() {}
