//! A place in an LP file, and what stands there: a heading, a label, a number or a relation.

use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result};

use super::headings::{self, Section};
use super::tokens::{Kind, Relation, Token};
use crate::program::file::collector::Collector;

pub struct Scanner<'a> {
    pub token: Token<'a>,
    pub collector: Collector<'a>,
}

impl<'a> Scanner<'a> {
    /// Moves on, and returns the token that it has passed.
    pub fn advance(&mut self) -> Token<'a> {
        let next = self.token.next();
        std::mem::replace(&mut self.token, next)
    }

    /// The error for the token at hand.
    pub fn expected(&self, what: &str) -> Error {
        let places = &self.collector.places;
        let text = self.token.text;
        match self.token.kind {
            Kind::End => places.error(text, format!("expected {what}, but the file ends without End")),
            Kind::Arrow => places.unsupported(text, "indicator constraints"),
            Kind::Other if matches!(text, "[" | "^") => places.unsupported(text, "quadratic terms"),
            _ => places.error(text, format!("expected {what}, not {}", quoted(text))),
        }
    }

    /// The heading at hand, and its length. Columns may have the names of keywords, so the line's form decides.
    pub fn heading(&self) -> Option<(Section, usize)> {
        let token = &self.token;
        if token.kind != Kind::Name || !token.starts_line || token.is_label() {
            return None;
        }
        let (section, length) = headings::find(token.onwards)?;
        if length > token.text.len() {
            return Some((section, length));
        }
        let next = token.next();
        let is_operand = !next.starts_line && (matches!(next.kind, Kind::Sign | Kind::Relation(_)) || next.is("free"));
        let is_name = if self.collector.find(token.text).is_some() {
            is_operand || token.is_indented
        } else {
            // The first row or bound may share its heading's line, and start with a sign.
            is_operand && !(next.kind == Kind::Sign && matches!(section, Section::Rows | Section::Bounds))
        };
        (!is_name).then_some((section, length))
    }

    pub fn is_section_over(&self) -> bool {
        self.token.kind == Kind::End || self.heading().is_some()
    }

    pub fn is_at_column(&self) -> bool {
        self.token.kind == Kind::Name && !self.token.is_label() && self.heading().is_none()
    }

    /// Takes `name:`, if that is at hand.
    pub fn label(&mut self) -> Option<&'a str> {
        if !self.token.is_label() {
            return None;
        }
        let name = self.advance().text;
        self.advance();
        Some(name)
    }

    /// Takes any signs, and returns their product.
    pub fn sign(&mut self) -> f64 {
        let mut sign = 1.0;
        while self.token.kind == Kind::Sign {
            if self.advance().text == "-" {
                sign = -sign;
            }
        }
        sign
    }

    /// The token after the signed number at hand, if there is one.
    pub fn after_number(&self) -> Option<Token<'a>> {
        let mut token = self.token;
        while token.kind == Kind::Sign {
            token = token.next();
        }
        (token.kind == Kind::Number || token.is_infinity()).then(|| token.next())
    }

    /// Takes a signed number, which may be infinite.
    pub fn limit(&mut self) -> Result<f64> {
        let sign = self.sign();
        if self.token.kind != Kind::Number && !self.token.is_infinity() {
            return Err(self.expected("a number"));
        }
        let text = self.advance().text;
        Ok(sign * self.collector.places.limit(text)? + 0.0)
    }

    pub fn finite(&mut self) -> Result<f64> {
        let sign = self.sign();
        if self.token.kind != Kind::Number {
            return Err(self.expected("a number"));
        }
        let text = self.advance().text;
        Ok(sign * self.collector.places.finite(text)? + 0.0)
    }

    /// Takes a relation, if one is at hand.
    pub fn relation(&mut self) -> Option<Relation> {
        let Kind::Relation(relation) = self.token.kind else { return None };
        self.advance();
        Some(relation)
    }
}
