//! Free MPS, with one `N` row per objective.

use crate::program::file::Document;
use crate::program::file::names::{exact, legal};

/// Words of the LP format, into which other tools convert. Stored plans name columns, so this list must stay as it is.
const RESERVED: [&str; 21] = [
    "min", "max", "minimize", "maximize", "minimum", "maximum", "st", "s.t.", "subject", "such", "bound", "bounds",
    "free", "inf", "infinity", "bin", "binary", "binaries", "general", "generals", "end",
];

fn is_reserved(name: &str) -> bool {
    RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// No row's lower side may be above its upper one, which a range cannot say.
pub fn write(document: &Document) -> String {
    let program = &document.program;
    let rows = &program.rows;
    let all_rows = legal(document.objectives.iter().map(|(name, _)| name).chain(&document.rows), is_reserved);
    let (objectives, row_names) = all_rows.split_at(document.objectives.len());
    let columns = legal(&document.columns, is_reserved);
    let mut lines: Vec<String> = document.comments.iter().map(|comment| format!("* {comment}")).collect();
    // Without the last word CBC guesses between fixed and free line by line.
    lines.push(format!("NAME {} FREE", legal([&document.name], is_reserved)[0]));
    if document.maximise {
        lines.push("OBJSENSE\n    MAX".into());
    }
    lines.push("ROWS".into());
    lines.extend(objectives.iter().map(|name| format!(" N {name}")));
    let kind = |row: usize| match (rows.lower[row], rows.upper[row]) {
        (lower, upper) if lower == upper => 'E',
        // A range is counted from the smaller side, which rounding would otherwise lose.
        (lower, upper) if upper.abs() <= lower.abs() => 'L',
        _ => 'G',
    };
    lines.extend(row_names.iter().enumerate().map(|(row, name)| format!(" {} {name}", kind(row))));

    lines.push("COLUMNS".into());
    let costs: Vec<Vec<f64>> = document.objectives.iter().map(|(_, linear)| linear.dense(columns.len())).collect();
    let marker = |integer: bool| format!(" MARKER 'MARKER' '{}'", if integer { "INTORG" } else { "INTEND" });
    let mut in_integers = false;
    for (column, entries) in program.transposed().into_iter().enumerate() {
        if std::mem::replace(&mut in_integers, program.integer[column]) != program.integer[column] {
            lines.push(marker(in_integers));
        }
        let own_costs = objectives
            .iter()
            .zip(&costs)
            .enumerate()
            .filter(|(k, (_, costs))| costs[column] != 0.0 || (*k == 0 && entries.is_empty()));
        let all = own_costs
            .map(|(_, (name, costs))| (name, costs[column]))
            .chain(entries.iter().map(|&(row, factor)| (&row_names[row], factor)));
        lines.extend(all.map(|(row, factor)| format!(" {} {row} {}", columns[column], exact(factor))));
    }
    lines.extend(in_integers.then(|| marker(false)));

    lines.push("RHS".into());
    let constants = objectives.iter().zip(&document.objectives).map(|(name, (_, linear))| (name, -linear.constant));
    let sides = row_names
        .iter()
        .enumerate()
        .map(|(row, name)| (name, if kind(row) == 'G' { rows.lower[row] } else { rows.upper[row] }));
    lines.extend(
        constants
            .chain(sides)
            .filter(|(_, side)| *side != 0.0)
            .map(|(name, side)| format!(" RHS {name} {}", exact(side))),
    );
    let ranged: Vec<usize> =
        (0..rows.len()).filter(|&row| kind(row) != 'E' && (rows.upper[row] - rows.lower[row]).is_finite()).collect();
    if !ranged.is_empty() {
        lines.push("RANGES".into());
        lines.extend(
            ranged
                .into_iter()
                .map(|row| format!(" RANGE {} {}", row_names[row], exact(rows.upper[row] - rows.lower[row]))),
        );
    }

    lines.push("BOUNDS".into());
    for (column, name) in columns.iter().enumerate() {
        match program.lower[column] {
            f64::NEG_INFINITY => lines.push(format!(" MI BOUND {name}")),
            // Under a negative upper bound, a lower one that is left out is not 0.
            0.0 if program.upper[column] >= 0.0 => {}
            lower => lines.push(format!(" LO BOUND {name} {}", exact(lower))),
        }
        match program.upper[column] {
            // Some readers take an integer column without bounds to be binary.
            f64::INFINITY if program.integer[column] => lines.push(format!(" PL BOUND {name}")),
            f64::INFINITY => {}
            upper => lines.push(format!(" UP BOUND {name} {}", exact(upper))),
        }
    }
    lines.push("ENDATA\n".into());
    lines.join("\n")
}
