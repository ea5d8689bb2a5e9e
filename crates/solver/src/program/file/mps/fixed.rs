//! The fields of a line of fixed MPS, in which names may hold spaces.

use std::ops::Range;

use crate::program::file::places::parse_number;

/// The six fields, counted from 0. Numbers also get the blanks around them, since writers let them overflow.
const FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 22..39, 39..47, 47..61];
const NUMBER_FIELDS: [usize; 2] = [3, 5];
/// Punched cards were numbered from here on, and some files still are.
const CARD_NUMBER: usize = 72;

pub struct Line<'a> {
    pub fields: Vec<&'a str>,
    /// Text after the last field that cannot be data.
    pub remark: Option<&'a str>,
}

/// The error is the text from where the line leaves its fields.
pub fn split(line: &str) -> Result<Line<'_>, &str> {
    // A `$` that stands alone is no name, wherever it is.
    let line = line.split(" $ ").next().unwrap_or(line);
    // Some writers pad names to eight bytes, and others to eight characters.
    let by_bytes = |position: usize| line.ceil_char_boundary(position);
    let by_characters = |position: usize| line.char_indices().nth(position).map_or(line.len(), |found| found.0);
    split_at(line, by_bytes).or_else(|_| split_at(line, by_characters))
}

fn split_at(line: &str, offset: impl Fn(usize) -> usize) -> Result<Line<'_>, &str> {
    let is_text = |character: char| !character.is_whitespace();
    let splits_word = |at: usize| line[..at].ends_with(is_text) && line[at..].starts_with(is_text);
    let mut fields = Vec::new();
    let mut done = 0;
    for (index, range) in FIELDS.iter().enumerate() {
        let start = offset(range.start).max(done);
        let mut end = offset(range.end).max(start);
        if index + 1 == FIELDS.len() && splits_word(end) {
            end = line[end..].find(char::is_whitespace).map_or(line.len(), |length| end + length);
        }
        let gap = line[done..start].trim_start();
        let field = line[start..end].trim();
        let can_be_name = !splits_word(end) && !NUMBER_FIELDS.contains(&index);
        if gap.starts_with('$') || (gap.is_empty() && field.starts_with('$') && !can_be_name) {
            return Ok(Line { fields, remark: None });
        }
        if !gap.is_empty() {
            return Err(gap);
        }
        if splits_word(end) {
            return Err(&line[end..]);
        }
        if !field.is_empty() {
            fields.push(field);
        }
        done = end;
    }
    let rest = line[done..].split('$').next().unwrap_or_default().trim();
    let words: Vec<&str> = rest.split_whitespace().collect();
    let is_card_number = words.len() == 1 && line[done..offset(CARD_NUMBER).max(done)].trim().is_empty();
    if !is_card_number && words.last().is_none_or(|word| parse_number(word).is_some()) {
        fields.extend(words);
        return Ok(Line { fields, remark: None });
    }
    Ok(Line { fields, remark: Some(rest) })
}
