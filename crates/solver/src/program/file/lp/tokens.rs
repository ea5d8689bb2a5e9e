//! The words and signs of an LP file.

/// No reader takes a longer name, so a bracket is not closed further on than this.
const LONGEST_NAME: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The same, read from right to left.
    pub fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Sign,
    Relation(Relation),
    Colon,
    /// The `->` of an indicator constraint.
    Arrow,
    Other,
    End,
}

/// The longer ones first.
const SYMBOLS: [(&str, Kind); 12] = [
    ("<=", Kind::Relation(Relation::AtMost)),
    ("=<", Kind::Relation(Relation::AtMost)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("=>", Kind::Relation(Relation::AtLeast)),
    ("==", Kind::Relation(Relation::Equal)),
    ("->", Kind::Arrow),
    ("<", Kind::Relation(Relation::AtMost)),
    (">", Kind::Relation(Relation::AtLeast)),
    ("=", Kind::Relation(Relation::Equal)),
    ("+", Kind::Sign),
    ("-", Kind::Sign),
    (":", Kind::Colon),
];

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The file's text from this token on.
    pub onwards: &'a str,
    pub starts_line: bool,
    pub is_indented: bool,
}

impl<'a> Token<'a> {
    pub fn first(text: &'a str) -> Self {
        Self::scan(text, true)
    }

    pub fn next(&self) -> Self {
        self.after(self.text.len())
    }

    /// The token that follows this many bytes from this one's start.
    pub fn after(&self, length: usize) -> Self {
        Self::scan(&self.onwards[length..], false)
    }

    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_infinity(&self) -> bool {
        self.is("inf") || self.is("infinity")
    }

    /// Whether this is the name of a row, with its colon.
    pub fn is_label(&self) -> bool {
        let may_be_label = self.kind == Kind::Name || (self.kind == Kind::Number && self.starts_line);
        may_be_label && self.onwards[self.text.len()..].trim_start_matches([' ', '\t']).starts_with(':')
    }

    fn scan(mut rest: &'a str, mut starts_line: bool) -> Self {
        let mut is_indented = false;
        while let Some(first) = rest.chars().next() {
            if first == '\\' {
                rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
            } else if first.is_whitespace() {
                starts_line |= first == '\n';
                is_indented = first != '\n';
                rest = &rest[first.len_utf8()..];
            } else {
                break;
            }
        }
        let (kind, length) = classify(rest);
        Self { kind, text: &rest[..length], onwards: rest, starts_line: starts_line || kind == Kind::End, is_indented }
    }
}

fn classify(text: &str) -> (Kind, usize) {
    match text.as_bytes() {
        [] => (Kind::End, 0),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(text)),
        [b'[' | b']' | b'*' | b'^' | b',', ..] => (Kind::Other, 1),
        _ => match SYMBOLS.iter().find(|symbol| text.starts_with(symbol.0)) {
            Some(&(symbol, kind)) => (kind, symbol.len()),
            None => (Kind::Name, name_length(text)),
        },
    }
}

/// A name may follow a number without a space, so an `e` is an exponent only if digits follow.
fn number_length(text: &str) -> usize {
    let digits_end = |start: usize| {
        text[start..].find(|c: char| !c.is_ascii_digit() && c != '.').map_or(text.len(), |length| start + length)
    };
    let end = digits_end(0);
    match text.as_bytes()[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_end(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_end(end + 2),
        _ => end,
    }
}

/// Signs end a name, but not inside its brackets: Gurobi writes `flow[north-east,1]`.
fn name_length(text: &str) -> usize {
    let mut bracket_end = 0;
    for (position, character) in text.char_indices() {
        if position < bracket_end {
            continue;
        }
        if character.is_whitespace() || "+-<>=:*^\\".contains(character) {
            return position;
        }
        if matches!(character, '[' | '(') {
            let closer = if character == '[' { b']' } else { b')' };
            let mut word = text[position..].bytes().take(LONGEST_NAME).take_while(|byte| !byte.is_ascii_whitespace());
            bracket_end = position + word.position(|byte| byte == closer).unwrap_or(0);
        }
    }
    text.len()
}
