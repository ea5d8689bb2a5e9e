//! Sums of terms, and the limits on them: the grammar of objectives, rows and bounds.

use wasteopt_base::Result;

use super::scanner::Scanner;
use super::tokens::{Kind, Relation};
use crate::program::sparse::Linear;

/// What a row or a bound states.
#[derive(Clone, Copy, Default)]
pub struct Limits {
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl Limits {
    /// Returns whether this side was still open.
    fn add(&mut self, relation: Relation, value: f64) -> bool {
        match relation {
            Relation::AtMost => self.upper.replace(value).is_none(),
            Relation::AtLeast => self.lower.replace(value).is_none(),
            Relation::Equal => self.add(Relation::AtMost, value) && self.add(Relation::AtLeast, value),
        }
    }
}

/// Terms and constants, or nothing.
pub fn sum(scanner: &mut Scanner) -> Result<Linear> {
    let mut linear = Linear::default();
    let starts_with_number = scanner.token.kind == Kind::Number && !scanner.token.is_label();
    if starts_with_number || scanner.is_at_column() {
        add_term(scanner, &mut linear)?;
    }
    while scanner.token.kind == Kind::Sign {
        add_term(scanner, &mut linear)?;
    }
    Ok(linear)
}

fn add_term(scanner: &mut Scanner, linear: &mut Linear) -> Result<()> {
    let mut factor = scanner.sign();
    let has_number = scanner.token.kind == Kind::Number;
    if has_number {
        factor *= scanner.finite()?;
    }
    let has_times = has_number && scanner.token.text == "*";
    if has_times {
        scanner.advance();
    }
    if scanner.token.is_infinity() && !has_number {
        return Err(scanner.expected("a finite number or a column"));
    }
    if scanner.is_at_column() {
        let name = scanner.advance().text;
        linear.terms.push((scanner.collector.column(name)? as u32, factor));
        return scanner.collector.count(name);
    }
    if !has_number || has_times {
        return Err(scanner.expected("a number or a column"));
    }
    linear.constant += factor;
    Ok(())
}

/// Takes the `3 <=` of `3 <= x`, if that is at hand.
pub fn leading_limit(scanner: &mut Scanner) -> Result<Option<Limits>> {
    let Some(after) = scanner.after_number() else { return Ok(None) };
    let Kind::Relation(relation) = after.kind else { return Ok(None) };
    // In `0 >= -1`, which is how some write a row without columns, the first number is the sum.
    let start = std::mem::replace(&mut scanner.token, after.next());
    let is_constant_row = scanner.after_number().is_some_and(|next| next.starts_line);
    scanner.token = start;
    if is_constant_row {
        return Ok(None);
    }
    let mut limits = Limits::default();
    limits.add(relation.reversed(), scanner.limit()?);
    scanner.advance();
    Ok(Some(limits))
}

/// Takes the `<= 5` of `x <= 5`, which may be left out after a leading limit.
pub fn trailing_limit(scanner: &mut Scanner, leading: Option<Limits>) -> Result<Limits> {
    let at = scanner.token.text;
    let Some(relation) = scanner.relation() else {
        return leading.ok_or_else(|| scanner.expected("+, -, <=, >= or ="));
    };
    let mut limits = leading.unwrap_or_default();
    if !limits.add(relation, scanner.limit()?) {
        return Err(scanner.collector.places.error(at, "the two relations of a range must both be <= or both be >="));
    }
    Ok(limits)
}
