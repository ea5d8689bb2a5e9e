//! The keywords that start the sections of an LP file.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Objective {
        maximise: bool,
    },
    Rows,
    /// Rows that other solvers hold back until they need them.
    LazyRows,
    Bounds,
    Integers,
    Binaries,
    SemiContinuous,
    Sets,
    Unsupported(&'static str),
    End,
}

/// Where two start alike, the longer comes first.
const HEADINGS: [(&[&str], Section); 13] = [
    (&["minimize", "minimise", "minimum", "min"], Section::Objective { maximise: false }),
    (&["maximize", "maximise", "maximum", "max"], Section::Objective { maximise: true }),
    (&["subject to", "such that", "st", "s.t.", "st."], Section::Rows),
    (&["lazy constraints", "user cuts"], Section::LazyRows),
    (&["bounds", "bound"], Section::Bounds),
    (&["general constraints", "general constraint", "gencons", "g.c."], Section::Unsupported("general constraints")),
    (&["generals", "general", "gen", "integers", "integer", "int"], Section::Integers),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (&["semi-continuous", "semicontinuous", "semis", "semi"], Section::SemiContinuous),
    (&["sos"], Section::Sets),
    (&["pwlobj", "pwl"], Section::Unsupported("piecewise-linear functions")),
    (&["scenario"], Section::Unsupported("scenarios")),
    (&["end"], Section::End),
];

/// The section whose heading `text` starts with, and the heading's length.
pub fn find(text: &str) -> Option<(Section, usize)> {
    HEADINGS.iter().find_map(|&(phrases, section)| {
        phrases.iter().find_map(|phrase| phrase_length(text, phrase)).map(|length| (section, length))
    })
}

/// The length of `phrase` at the start of `text`, in any case and with any blanks between its words.
pub fn phrase_length(text: &str, phrase: &str) -> Option<usize> {
    let mut rest = text;
    for word in phrase.split(' ') {
        let (start, after) = rest.trim_start_matches([' ', '\t']).split_at_checked(word.len())?;
        if !start.eq_ignore_ascii_case(word) {
            return None;
        }
        rest = after;
        // No row's name has a space, so a colon after several words is only decoration.
        if phrase.contains(' ') && phrase.ends_with(word) {
            rest = rest.strip_prefix(':').unwrap_or(rest);
        }
        if rest.starts_with(|next: char| !next.is_whitespace() && next != '\\') {
            return None;
        }
    }
    Some(text.len() - rest.len())
}

/// Whether some reader may take this name for a word of the format.
pub fn is_keyword(name: &str) -> bool {
    const OTHERS: [&str; 6] = ["free", "s1", "s2", "sos1", "sos2", "subject"];
    let phrases = HEADINGS.iter().flat_map(|heading| heading.0.iter().copied());
    phrases.flat_map(|phrase| phrase.split(' ')).chain(OTHERS).any(|word| word.eq_ignore_ascii_case(name))
}
