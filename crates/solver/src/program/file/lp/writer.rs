//! Writing an LP file.

use super::headings::is_keyword;
use crate::program::file::Document;
use crate::program::file::names::{exact, legal};

/// HiGHS reads the start of `inflow` or `nancy` as a number.
fn is_reserved(name: &str) -> bool {
    is_keyword(name)
        || name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("inf") || start.eq_ignore_ascii_case("nan"))
}

/// Writes the first objective only, as the format has one.
pub fn write(document: &Document) -> String {
    let (program, rows, (objective_name, objective)) =
        (&document.program, &document.program.rows, &document.objectives[0]);
    // Readers disagree about a constant in the objective, so it is the cost of a column fixed at 1.
    let one = "constant".to_owned();
    let columns = legal(document.columns.iter().chain([&one]), is_reserved);
    let row_names = legal([objective_name].into_iter().chain(&document.rows), is_reserved);
    let constant = (program.columns() as u32, objective.constant);
    let sum = |terms: &[(u32, f64)]| {
        let term = |&(column, factor): &(u32, f64)| {
            format!("{} {} {}", if factor < 0.0 { '-' } else { '+' }, exact(factor.abs()), columns[column as usize])
        };
        let terms = if terms.is_empty() { &[(constant.0, 0.0)] } else { terms };
        terms
            .chunks(3)
            .map(|line| line.iter().map(term).collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
            .join("\n   ")
    };
    let mut lines: Vec<String> = document.comments.iter().map(|comment| format!("\\ {comment}")).collect();
    lines.push(if document.maximise { "Maximize" } else { "Minimize" }.into());
    // A column that is in no row must still be declared somewhere.
    let costs = objective.dense(program.columns());
    let entries = program.transposed();
    let listed = (0..program.columns())
        .filter(|&column| costs[column] != 0.0 || entries[column].is_empty())
        .map(|column| (column as u32, costs[column]));
    lines.push(format!(" {}: {}", row_names[0], sum(&listed.chain([constant]).collect::<Vec<_>>())));
    lines.push("Subject To".into());
    for (row, name) in row_names[1..].iter().enumerate() {
        let left = sum(rows.terms(row));
        let (lower, upper) = (rows.lower[row], rows.upper[row]);
        if lower == upper {
            lines.push(format!(" {name}: {left} = {}", exact(lower)));
            continue;
        }
        lines.extend(upper.is_finite().then(|| format!(" {name}: {left} <= {}", exact(upper))));
        lines.extend(
            lower
                .is_finite()
                .then(|| format!(" {name}{}: {left} >= {}", if upper.is_finite() { "#low" } else { "" }, exact(lower))),
        );
    }
    let is_binary =
        |column: usize| program.integer[column] && (program.lower[column], program.upper[column]) == (0.0, 1.0);
    let side = |value: f64| {
        if value.is_finite() { exact(value) } else { format!("{}inf", if value < 0.0 { '-' } else { '+' }) }
    };
    lines.push(format!("Bounds\n {} = 1", columns[constant.0 as usize]));
    let bounded = (0..program.columns()).filter(|&column| !is_binary(column));
    lines.extend(bounded.map(|column| {
        format!(" {} <= {} <= {}", side(program.lower[column]), columns[column], side(program.upper[column]))
    }));
    // The short section names `bin` and `gen` make CBC solve the relaxation without a word.
    for (section, binary) in [("Binaries", true), ("Generals", false)] {
        let members: Vec<usize> =
            (0..program.columns()).filter(|&column| program.integer[column] && is_binary(column) == binary).collect();
        lines.extend((!members.is_empty()).then(|| section.to_owned()));
        lines.extend(members.into_iter().map(|column| format!(" {}", columns[column])));
    }
    lines.push("End\n".into());
    lines.join("\n")
}
