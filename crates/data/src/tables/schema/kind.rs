//! The values that a parameter or a column may take.

use wasteopt_base::limits::LARGEST_COUNT;
use wasteopt_base::text::unknown;

use crate::formats::spelling::numbers;

/// The values that a [`Field`](crate::Field) may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// Any text.
    Text,
    /// One of these words; a parameter defaults to the first.
    Choice(&'static [&'static str]),
    /// An id of one of these tables.
    Reference(&'static [&'static str]),
    /// Any finite number.
    Number,
    /// 0 or more.
    Amount,
    /// More than 0.
    Positive,
    /// A whole number, 0 or more.
    Count,
    /// From 0 to 1.
    Fraction,
    /// Minutes from the start of the day, 0 or more, which may also be written as `07:30`.
    TimeOfDay,
}

impl Kind {
    /// `false` or `true`.
    pub const FLAG: Self = Self::Choice(&["false", "true"]);

    #[doc(hidden)]
    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Text | Self::Choice(_) | Self::Reference(_))
    }

    /// The value, or why it is not of this kind.
    #[doc(hidden)]
    pub fn admit(self, value: f64) -> Result<f64, String> {
        numbers::admit(value)?;
        let needed = match self {
            Self::Amount | Self::TimeOfDay if value < 0.0 => "0 or more",
            Self::Positive if value <= 0.0 => "more than 0",
            Self::Count if value.fract() != 0.0 || !(0.0..=LARGEST_COUNT).contains(&value) => {
                "a whole number from 0 to 10⁹"
            }
            Self::Fraction if !(0.0..=1.0).contains(&value) => "from 0 to 1",
            _ => return Ok(value),
        };
        Err(numbers::refusal(needed, value))
    }

    /// The minutes of a time of day, if this kind takes one and the text is one.
    pub(crate) fn clock_time(self, text: &str) -> Option<f64> {
        if self == Self::TimeOfDay { numbers::clock_time(text) } else { None }
    }

    /// The text, with a choice as the schema spells it, or why it is not of this kind.
    pub(crate) fn admit_text(self, text: &str) -> Result<&str, String> {
        match self {
            Self::Choice(words) => {
                let text = if self == Self::FLAG { as_flag(text) } else { text };
                let word = words.iter().find(|word| word.eq_ignore_ascii_case(text));
                word.copied().ok_or_else(|| unknown("value", text, words.iter().copied()))
            }
            _ => Ok(text),
        }
    }
}

/// Spreadsheets and GIS files have other words for `true` and `false`.
fn as_flag(text: &str) -> &str {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "1" | "x" => "true",
        "no" | "n" | "0" => "false",
        _ => text,
    }
}
