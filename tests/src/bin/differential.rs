//! Prints the differential program for a range of seeds: `differential FIRST END`.

fn main() {
    let seed = |number: usize| std::env::args().nth(number).and_then(|text| text.parse().ok());
    let (Some(first), Some(end)) = (seed(1), seed(2)) else { panic!("expected two seeds") };
    print!("{}", lexgen_tests::differential::program(first..end));
}
