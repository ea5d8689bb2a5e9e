//! The row of totals that people put above or below a table, and the column of totals beside a matrix.

use wasteopt_base::Remarks;
use wasteopt_base::text::quoted;

use crate::formats::sheet::{Column, Sheet};

/// The first word of such a row's label.
#[rustfmt::skip]
const TOTAL_WORDS: [&str; 14] = [
    "total", "totals", "totale", "totali", "totaal", "totaux", "sum", "summe", "gesamt", "insgesamt", "suma", "grand",
    "合计", "总计",
];
/// The share by which a labelled total may miss the sum, since published figures are rounded one by one.
const LABELLED_TOLERANCE: f64 = 5e-3;
/// A row without a label is suspected only if it is the sum to this share, which seldom happens by chance.
const UNLABELLED_TOLERANCE: f64 = 1e-6;
/// In a shorter table one row may well equal the sum of the others by chance.
const FEWEST_ROWS_TO_SUSPECT: usize = 6;
/// A total of one amount cannot be told from a row that repeats it.
const FEWEST_SUMMANDS: usize = 2;

/// Drops a first or last row that is labelled as a total and adds up; warns of one that only looks it.
pub fn drop_total_row(sheet: &mut Sheet, label: Column, amounts: &[Column], remarks: &mut Remarks) {
    if let Some(total) = total_row(sheet, label, amounts) {
        leave_out(sheet, total, remarks);
        return;
    }
    let ends = end_rows(sheet);
    let is_suspect = |&row: &usize| {
        let may_be_sum = sheet.rows() >= FEWEST_ROWS_TO_SUSPECT && ends.contains(&row);
        says_total(sheet.cell(row, label)) || (may_be_sum && adds_up(sheet, row, amounts, UNLABELLED_TOLERANCE))
    };
    if let Some(row) = (0..sheet.rows()).find(is_suspect) {
        remarks.warn(format!(
            "{}: {} looks like a row of totals, but was read like any other",
            sheet.locate_row(row),
            quoted(sheet.cell(row, label))
        ));
    }
}

/// As [`drop_total_row`] for links, where only a row that `is_no_link` can be a total, and any other is refused later.
pub fn drop_total_of_links(
    sheet: &mut Sheet,
    label: Column,
    amounts: &[Column],
    is_no_link: impl Fn(&Sheet, usize) -> bool,
    remarks: &mut Remarks,
) {
    if let Some(total) = total_row(sheet, label, amounts)
        && is_no_link(sheet, total)
    {
        leave_out(sheet, total, remarks);
    }
}

/// Drops the last of a matrix's `columns` if it is headed as a total and adds up, as that of a pivot table does.
pub fn drop_total_column(sheet: &Sheet, columns: &mut Vec<Column>, remarks: &mut Remarks) {
    let Some((&last, others)) = columns.split_last() else { return };
    let adds_up = |row: usize| {
        let amounts = others.iter().map(|&column| amount(sheet, row, column));
        is_sum(amount(sheet, row, last), amounts, LABELLED_TOLERANCE)
    };
    if says_total(sheet.header(last)) && (0..sheet.rows()).any(adds_up) {
        remarks
            .warn(format!("{}: this column holds the totals of the others and was left out", sheet.locate_name(last)));
        columns.pop();
    }
}

/// The last or first row, if its label is empty or says "total", and one of its `amounts` is the sum of the others.
fn total_row(sheet: &Sheet, label: Column, amounts: &[Column]) -> Option<usize> {
    end_rows(sheet).into_iter().find(|&row| {
        let label = sheet.cell(row, label);
        let is_formula =
            |&column: &Column| sheet.is_unsaved_formula(row, column) && sheet.cell(row, column).starts_with("=SUM(");
        (label.is_empty() || says_total(label))
            && (adds_up(sheet, row, amounts, LABELLED_TOLERANCE) || amounts.iter().any(is_formula))
    })
}

fn leave_out(sheet: &mut Sheet, total: usize, remarks: &mut Remarks) {
    remarks.warn(format!("{}: this row holds the totals of the others and was left out", sheet.locate_row(total)));
    sheet.retain(&(0..sheet.rows()).map(|row| row != total).collect::<Vec<_>>());
}

/// Where a total may stand, the likelier place first.
fn end_rows(sheet: &Sheet) -> Vec<usize> {
    if sheet.rows() > FEWEST_SUMMANDS { vec![sheet.rows() - 1, 0] } else { Vec::new() }
}

fn says_total(label: &str) -> bool {
    let label = label.to_lowercase();
    label.split(|c: char| !c.is_alphanumeric()).next().is_some_and(|word| TOTAL_WORDS.contains(&word))
}

/// Whether this row holds the sum of the others in any of the columns.
fn adds_up(sheet: &Sheet, total: usize, amounts: &[Column], tolerance: f64) -> bool {
    amounts.iter().any(|&column| {
        let others = (0..sheet.rows()).filter(|&row| row != total).map(|row| amount(sheet, row, column));
        is_sum(amount(sheet, total, column), others, tolerance)
    })
}

/// A cell that is no number counts as 0 here, and is refused later.
fn amount(sheet: &Sheet, row: usize, column: Column) -> f64 {
    sheet.number(row, column).ok().flatten().unwrap_or_default()
}

fn is_sum(total: f64, amounts: impl Iterator<Item = f64>, tolerance: f64) -> bool {
    let mut sum = 0.0;
    let mut summands = 0;
    for amount in amounts {
        sum += amount;
        summands += usize::from(amount > 0.0);
    }
    summands >= FEWEST_SUMMANDS && (sum - total).abs() <= tolerance * total
}
