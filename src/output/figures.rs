//! Figures as a reader takes them in: three or four digits, with their unit and their period.

use serde::Serialize;
use wasteopt_base::text::{number, percent};

const LARGE_WORDS: [(f64, &str); 3] = [(1e12, "trillion"), (1e9, "billion"), (1e6, "million")];
/// A figure from this size on gets four digits, so that it keeps one beyond those that are taken in at a glance.
const FOUR_DIGITS_FROM: f64 = 100.0;
/// A figure that passes a round one by this share of its last digit is that one, after a division.
const LAST_PLACE: f64 = 1e-9;
/// A longer time is told in hours.
const MOST_MINUTES: f64 = 120.0;
const MINUTES_AN_HOUR: f64 = 60.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    /// Of unknown meaning, so its digits are kept.
    #[default]
    Plain,
    Amount,
    Count,
    Minutes,
    /// From 0 to 1, shown as a percentage.
    Share,
    /// A share that is never understated.
    Gap,
}

/// A bound is rounded away from the plan, so that what is said of it stays true.
#[derive(Clone, Copy)]
pub enum Rounding {
    Nearest,
    Down,
    Up,
}

/// assets/figures.js writes figures in the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Unit {
    pub style: Style,
    /// A currency, which stands before the figure.
    pub symbol: String,
    /// Any other unit, which stands after it.
    pub name: String,
    /// "a year", or "over 20 years".
    pub period: String,
}

pub fn joined<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

/// "8.123 million", "101,800" or "17.4".
fn rounded(value: f64, rounding: Rounding) -> String {
    if !value.is_normal() {
        return number(value);
    }
    let digits = if value.abs() >= FOUR_DIGITS_FROM { 4 } else { 3 };
    let place = 10_f64.powi(value.abs().log10().floor() as i32 + 1 - digits);
    let value = place
        * match rounding {
            Rounding::Nearest => (value / place).round(),
            Rounding::Down => (value / place + LAST_PLACE).floor(),
            Rounding::Up => (value / place - LAST_PLACE).ceil(),
        };
    // `number` pads to cents, which are no significant digits here.
    let short = |value: f64| match number(value) {
        text if text.contains('.') && !text.contains('e') => text.trim_end_matches('0').to_owned(),
        text => text,
    };
    match LARGE_WORDS.iter().find(|(size, _)| value.abs() >= *size) {
        Some((size, word)) => format!("{} {word}", short(value / size)),
        None => short(value),
    }
}

impl Unit {
    pub fn of(style: Style) -> Self {
        Self { style, ..Self::default() }
    }

    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::of(Style::Amount) }
    }

    pub fn without_period(&self) -> Self {
        Self { period: String::new(), ..self.clone() }
    }

    /// The number alone, under a [`heading`](Self::heading).
    pub fn cell(&self, value: f64) -> String {
        self.digits(value, Rounding::Nearest)
    }

    fn digits(&self, value: f64, rounding: Rounding) -> String {
        match self.style {
            Style::Plain | Style::Count => number(value),
            Style::Amount | Style::Minutes => rounded(value, rounding),
            Style::Share => format!("{:.1}%", 100.0 * value),
            Style::Gap => percent(value),
        }
    }

    /// "€ a year"; empty for a bare number.
    pub fn heading(&self) -> String {
        joined([&*self.symbol, &self.name, &self.period])
    }

    /// "€ 8.123 million a year".
    pub fn figure(&self, value: f64) -> String {
        self.rounded_figure(value, Rounding::Nearest)
    }

    pub fn rounded_figure(&self, value: f64, rounding: Rounding) -> String {
        if self.style == Style::Minutes && value.abs() > MOST_MINUTES {
            return format!("{} hours", rounded(value / MINUTES_AN_HOUR, rounding));
        }
        joined([&*self.symbol, &self.digits(value, rounding), &self.name, &self.period])
    }

    /// With all its digits, as the user gave it.
    pub fn exact_figure(&self, value: f64) -> String {
        joined([&*self.symbol, &number(value), &self.name, &self.period])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_has_three_or_four_digits() {
        let values = [8_123_456.0, 999_960.0, 101_825.0, 105.64, 17.406, 0.012_345, -2.5e9, 137.04e6, 0.0];
        assert_eq!(
            values.map(|value| rounded(value, Rounding::Nearest)),
            ["8.123 million", "1 million", "101,800", "105.6", "17.4", "0.0123", "-2.5 billion", "137 million", "0"]
        );
    }

    #[test]
    fn a_bound_is_never_rounded_towards_the_plan() {
        assert_eq!(
            [74_059_999.0, -80.01, 0.3].map(|value| rounded(value, Rounding::Down)),
            ["74.05 million", "-80.1", "0.3"]
        );
        assert_eq!([80.01, 81.0].map(|value| rounded(value, Rounding::Up)), ["80.1", "81"]);
    }
}
