//! Telling a bare list of numbers from a table, and how it is laid out.

use crate::formats::spelling::numbers::is_number;

/// How many lines tell a bare list from a table: enough to get past a title.
const SAMPLE_LINES: usize = 40;
const SEPARATORS: [char; 4] = [';', '|', ',', '\t'];
const SPREADSHEET_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

/// What names a table's columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Header,
    /// A comment with a word for each column, which may be a remark all the same.
    Comment,
    /// Nothing; they are called `f1`, `f2` and so on.
    Absent,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn all(text: &'a str) -> impl Iterator<Item = Self> {
        text.lines().zip(1..).map(|(text, number)| Self { number, text: text.trim() })
    }

    pub fn is_blank(self) -> bool {
        self.text.chars().all(|c| c.is_whitespace() || SEPARATORS.contains(&c))
    }

    /// A spreadsheet's errors start like comments.
    pub fn is_comment(self) -> bool {
        self.text.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| self.text.starts_with(error))
    }

    fn uncommented(self) -> Self {
        Self { text: self.text.trim_start_matches('#').trim_start_matches(' '), ..self }
    }

    /// With no separator, any run of spaces and tabs parts the cells.
    pub fn cells(self, separator: Option<char>) -> Vec<&'a str> {
        let bare = |cell: &'a str| cell.trim().trim_matches('"');
        match separator {
            Some(separator) => self.text.trim_end_matches(separator).split(separator).map(bare).collect(),
            None => self.text.split_whitespace().map(bare).collect(),
        }
    }

    /// NumPy writes a header as it was typed, whatever parts the numbers.
    fn names(self, separator: Option<char>) -> Vec<&'a str> {
        let text = self.text.trim();
        let own_separator = separator.into_iter().chain(SEPARATORS).find(|&separator| text.contains(separator));
        Self { text, ..self }.cells(own_separator)
    }

    /// A comma parts cells, unless spaces do and it stands inside their numbers.
    fn separator(self) -> Option<char> {
        let words = self.cells(None);
        let is_cell =
            |word: &&str| !word.contains(',') || (is_number(word) && !word.starts_with(',') && !word.ends_with(','));
        let is_spaced = words.len() > 1 && words.iter().all(is_cell);
        [';', '|'].into_iter().find(|&separator| self.text.contains(separator)).or((!is_spaced).then_some(','))
    }
}

/// How a bare list is laid out.
pub struct Layout<'a> {
    pub separator: Option<char>,
    pub heading: Heading,
    /// The line that names the columns, unless the heading is absent.
    pub header: Option<Line<'a>>,
    pub first_row: Line<'a>,
}

impl<'a> Layout<'a> {
    /// `None` for a table with an ordinary header.
    pub fn of(text: &'a str) -> Option<Self> {
        let lines = || Line::all(text).filter(|line| !line.is_blank());
        let body: Vec<Line> = lines().filter(|line| !line.is_comment()).take(SAMPLE_LINES).collect();
        let first_row = *body.first()?;
        let separator = first_row.separator();
        let first_cells = first_row.cells(separator);

        let comments: Vec<Line> =
            lines().take_while(|line| line.number < first_row.number).map(Line::uncommented).collect();
        // A table may call its first column `#`.
        if comments.last().is_some_and(|line| line.text.starts_with(SEPARATORS) && !line.text.starts_with('\t')) {
            return None;
        }
        let names_columns = |comment: &Line| {
            let names = comment.names(separator);
            names.len() == first_cells.len() && !has_number(&names)
        };
        if has_number(&first_cells)
            && let Some(comment) = comments.into_iter().rfind(names_columns)
        {
            return Some(Self { separator, heading: Heading::Comment, header: Some(comment), first_row });
        }
        // One number above a header is a title.
        let is_title = first_cells.len() == 1 && body.get(1).is_some_and(|line| !is_number(line.text));
        if first_cells.iter().all(|cell| is_value(cell)) && !is_title {
            return Some(Self { separator, heading: Heading::Absent, header: None, first_row });
        }
        (1..body.len()).find_map(|start| Self::spaced(body[start - 1], &body[start..]))
    }

    /// The layout if spaces part both this header and all of these rows.
    fn spaced(header: Line<'a>, rows: &[Line<'a>]) -> Option<Self> {
        let first_row = *rows.first()?;
        let names = header.cells(None);
        let is_header =
            !header.text.contains(SEPARATORS) && !has_number(&names) && names.len() == first_row.cells(None).len();
        let is_row =
            |line: &Line| line.text == header.text || (line.separator().is_none() && has_number(&line.cells(None)));
        let layout = Self { separator: None, heading: Heading::Header, header: Some(header), first_row };
        (is_header && rows.iter().all(is_row)).then_some(layout)
    }

    pub fn width(&self) -> usize {
        self.first_row.cells(self.separator).len()
    }

    pub fn names(&self) -> Vec<String> {
        match self.header {
            Some(header) => header.names(self.separator).into_iter().map(str::to_owned).collect(),
            None => (1..=self.width()).map(|column| format!("f{column}")).collect(),
        }
    }
}

fn has_number(cells: &[&str]) -> bool {
    cells.iter().any(|cell| is_number(cell))
}

/// A number, or what stands where one failed.
fn is_value(cell: &str) -> bool {
    cell.is_empty() || is_number(cell) || cell.parse::<f64>().is_ok() || SPREADSHEET_ERRORS.contains(&cell)
}
