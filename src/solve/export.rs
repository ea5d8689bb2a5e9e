//! The MILP as a file for other solvers.

use wasteopt_base::text::{list, printable, quoted};
use wasteopt_base::{Error, Result};
use wasteopt_solver::program::file::{Document, Format as FileFormat};
use wasteopt_solver::program::{Label, Linear};

use super::erased::Lowered;
use super::instance::Instance;
use super::options::Options;
use super::request::{Request, USUAL_LIMIT};

impl Instance {
    /// The file's text, and what its user must know; that also stands in the file as comments.
    pub(crate) fn export(&self, format: FileFormat, options: &Options) -> Result<(String, Vec<String>)> {
        let Some((instance, mut ordered)) = self.by_priority(options) else {
            return self.export_with_notes(format, options, Vec::new());
        };
        if format == FileFormat::Mop {
            let note = "The objectives are in the order of their priorities, but without those and their weights.";
            return self.export_with_notes(format, options, vec![note.into()]);
        }
        let later = ordered.objectives.split_off(1);
        let mut notes = Vec::new();
        if !later.is_empty() {
            let later = list(later.iter().map(|name| quoted(name)));
            notes.push(format!("This is the highest priority only, without {later}. A .mop file has all objectives."));
        }
        instance.export_with_notes(format, &ordered, notes)
    }

    fn export_with_notes(
        &self,
        format: FileFormat,
        options: &Options,
        mut notes: Vec<String>,
    ) -> Result<(String, Vec<String>)> {
        let request = Request::without_record(self, options, USUAL_LIMIT)?;
        let (objectives, mut chosen) = (self.model.objectives(), request.named_or_all());
        if format != FileFormat::Mop && request.named.len() > 1 {
            return Err(Error::input("only a .mop file holds several objectives"));
        }
        chosen.truncate(if format == FileFormat::Mop { chosen.len() } else { 1 });
        let mut lowered = self.model.lower(options.formulation, &request.task, true)?;
        let maximise = chosen.iter().all(|&k| objectives[k].maximised);
        notes.extend(lowered.caveat.map(str::to_owned));
        notes.extend(chosen.iter().filter(|&&k| objectives[k].maximised && !maximise).map(|&k| {
            format!("A .mop file has one sense, so {} is negated and minimised.", quoted(&objectives[k].name))
        }));
        // Some rules depend on the data alone and have no row.
        if let Some(reason) = self.model.obstacles(&request.task).first() {
            notes.push(format!("The instance is infeasible. {}", printable(reason)));
            lowered.program.rows.push([], 1.0, f64::INFINITY);
            lowered.rows.push(Label::new("infeasible-data", &[]));
        }
        split_crossed_rows(&mut lowered);
        let document = Document {
            name: if self.name.is_empty() { self.model().to_owned() } else { self.name.clone() },
            comments: notes.clone(),
            columns: lowered.columns.iter().map(Label::to_string).collect(),
            rows: lowered.rows.iter().map(Label::to_string).collect(),
            objectives: chosen
                .iter()
                .map(|&k| {
                    (
                        objectives[k].name.clone(),
                        Linear::combine([(if maximise { -1.0 } else { 1.0 }, &lowered.objectives[k])], 0.0),
                    )
                })
                .collect(),
            program: lowered.program,
            maximise,
        };
        Ok((format.write(&document), notes))
    }
}

/// An MPS range cannot have its lower side above its upper one, as limits that contradict each other do.
fn split_crossed_rows(lowered: &mut Lowered) {
    let rows = &mut lowered.program.rows;
    for row in 0..rows.len() {
        if rows.lower[row] > rows.upper[row] {
            let lower = std::mem::replace(&mut rows.lower[row], f64::NEG_INFINITY);
            rows.push(rows.terms(row).to_vec(), lower, f64::INFINITY);
            lowered.rows.push(lowered.rows[row].clone());
        }
    }
}
