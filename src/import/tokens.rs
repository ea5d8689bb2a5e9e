//! The words of a file in which line breaks carry no meaning.

use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result, limits};
use wasteopt_data::Kind;

pub struct Tokens<'a> {
    text: &'a str,
    file: &'a str,
    /// Where the last word began, and where the next is looked for.
    last: usize,
    next: usize,
}

/// Some files end in padding bytes.
fn is_gap(c: char) -> bool {
    c.is_whitespace() || c.is_control()
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, file: &'a str) -> Self {
        Self { text, file, last: 0, next: 0 }
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.text[self.next..].split(is_gap).find(|word| !word.is_empty())
    }

    pub fn word(&mut self) -> Option<&'a str> {
        let word = self.peek();
        self.last = word.map_or(self.text.len(), |word| word.as_ptr() as usize - self.text.as_ptr() as usize);
        self.next = self.last + word.map_or(0, str::len);
        word
    }

    /// An error at the last word.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        let before = &self.text[..self.last];
        Error::at(
            format!(
                "{}, line {}, column {}",
                self.file,
                before.matches('\n').count() + 1,
                before.len() - before.rfind('\n').map_or(0, |end| end + 1) + 1
            ),
            message,
        )
    }

    pub fn number(&mut self, kind: Kind, what: &str) -> Result<f64> {
        let word = self.word().ok_or_else(|| self.error(format!("the file ends where {what} should be")))?;
        let number = word
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| self.error(format!("expected {what}, not {}", quoted(word))))?;
        kind.admit(number).map_err(|problem| self.error(format!("{what}: {problem}")))
    }

    pub fn amounts(&mut self, count: usize, what: &str) -> Result<Vec<f64>> {
        (0..count).map(|_| self.number(Kind::Amount, what)).collect()
    }

    pub fn count(&mut self, what: &str) -> Result<usize> {
        let count = self.number(Kind::Count, what)? as usize;
        if (1..=limits::ROWS).contains(&count) {
            Ok(count)
        } else {
            Err(self.error(format!("{what} must be from 1 to {}", limits::ROWS)))
        }
    }

    /// Moves on to the next word that is a number.
    pub fn skip_words(&mut self) {
        while self.peek().is_some_and(|word| word.parse::<f64>().is_err()) {
            self.word();
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        self.word().map_or(Ok(()), |word| {
            Err(self.error(format!("expected the end of the file, not {}; is this the right format?", quoted(word))))
        })
    }
}
