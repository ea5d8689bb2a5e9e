//! Names that every MPS and LP reader takes.

use rustc_hash::FxHashSet;

/// CBC drops all names of an LP file if one is longer than 100.
const LONGEST: usize = 88;

/// Each name with `_` for what a reader might trip over, and a number added where two become alike.
pub fn legal<'a>(names: impl IntoIterator<Item = &'a String>, is_reserved: fn(&str) -> bool) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let legalise = |(position, name): (usize, &String)| {
        let allowed = |c: char| if c.is_ascii_alphanumeric() || "_().,".contains(c) { c } else { '_' };
        let mut name: String = name.chars().take(LONGEST).map(allowed).collect();
        let like_exponent = name.starts_with(['e', 'E']) && !name[1..].starts_with(|c: char| c.is_ascii_alphabetic());
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') || like_exponent || is_reserved(&name) {
            name.insert(0, '_');
        }
        while !taken.insert(name.clone()) {
            name += &format!("_{position}");
        }
        name
    };
    names.into_iter().enumerate().map(legalise).collect()
}

/// Sizes that are written without an exponent. Others would have a long run of zeros.
const WRITTEN_OUT: std::ops::Range<f64> = 1e-4..1e15;

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    let value = value + 0.0;
    if value == 0.0 || WRITTEN_OUT.contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}
