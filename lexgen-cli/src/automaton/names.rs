//! Names for the states and symbols that a construction makes.

/// Makes names differ, by adding primes or a number to the later ones.
pub fn distinct(names: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut taken = rustc_hash::FxHashSet::default();
    let own = |(number, mut name): (usize, String)| {
        for suffix in ["'".to_owned(), number.to_string()].iter().cycle() {
            if taken.insert(name.clone()) {
                break;
            }
            name += suffix;
        }
        name
    };
    names.into_iter().enumerate().map(own).collect()
}

/// Returns the name with this index among A, B, .., Z, AA, AB and so on.
pub fn letters(number: usize) -> String {
    let before = if number < 26 { String::new() } else { letters(number / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (number % 26) as u8))
}

/// Writes some names as a set, as in `{q0,q1}`.
pub fn set_of_names(names: &[&str]) -> String {
    format!("{{{}}}", names.join(","))
}
