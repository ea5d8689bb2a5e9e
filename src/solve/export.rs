//! The MILP as a file for other solvers.

use std::path::Path;

use wasteopt_base::files::{self, gzip};
use wasteopt_base::text::{list, printable, quoted};
use wasteopt_base::{Error, Result};
use wasteopt_solver::program::file::{Document, Format};
use wasteopt_solver::program::{Label, Linear};

use super::erased::Lowered;
use super::instance::Instance;
use super::options::Options;
use super::request::{Request, USUAL_LIMIT};
use super::written::Written;

/// A MILP file's text, and what its user must know. The notes also stand in the file as comments.
struct Exported {
    text: String,
    notes: Vec<String>,
}

/// The format that a file's name asks for.
pub fn export_format(file: &Path) -> Result<Format> {
    Format::of(file)
        .ok_or_else(|| Error::at(file.display(), "the name must end in .mps, .lp or .mop, with or without .gz"))
}

impl Instance {
    /// Writes the MILP for another solver: a `.mps` or `.lp` file with one objective, or a `.mop` file with all.
    ///
    /// A name that ends in `.gz` is packed. The objectives, limits, fixed facilities and formulation of `options`
    /// count; a compromise is refused.
    ///
    /// ```
    /// use wasteopt::{Instance, Options};
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let file = folder.path().join("town.mps");
    /// let instance = Instance::load("instances/station-placement")?;
    /// instance.export(&file, &Options::default())?;
    ///
    /// let optimum = instance.solve(&Options::default())?.value.unwrap();
    /// let from_file = Instance::load(&file)?.solve(&Options::default())?.value.unwrap();
    /// assert!((from_file - optimum).abs() <= 1e-6 * optimum);
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn export(&self, file: impl AsRef<Path>, options: &Options) -> Result<Written> {
        let file = file.as_ref();
        let format = export_format(file)?;
        if !options.weights.is_empty() || options.goals.is_some() {
            return Err(Error::input("`export` takes no --weights or --goals; a .mop file has all objectives"));
        }
        let Exported { text, notes } = self.exported(format, options)?;
        let bytes = if gzip::is_packed(file) {
            gzip::pack(&text).map_err(|cause| Error::output(file, cause))?
        } else {
            text.into_bytes()
        };
        files::write(file, &bytes, &self.remarks.files)?;
        Ok(Written { file: file.to_owned(), warnings: [self.warnings(), &notes].concat() })
    }

    /// None of the formats that are written holds the priorities that a MILP file may have come with.
    fn exported(&self, format: Format, options: &Options) -> Result<Exported> {
        let Some((instance, mut ordered)) = self.by_priority(options) else {
            return self.exported_with_notes(format, options, Vec::new());
        };
        if format == Format::Mop {
            let note = "The objectives are in the order of their priorities, but without those and their weights.";
            return self.exported_with_notes(format, options, vec![note.into()]);
        }
        let later = ordered.objectives.split_off(1);
        let mut notes = Vec::new();
        if !later.is_empty() {
            let later = list(later.iter().map(|name| quoted(name)));
            notes.push(format!("This is the highest priority only, without {later}. A .mop file has all objectives."));
        }
        instance.exported_with_notes(format, &ordered, notes)
    }

    fn exported_with_notes(&self, format: Format, options: &Options, mut notes: Vec<String>) -> Result<Exported> {
        let request = Request::without_hash(self, options, USUAL_LIMIT)?;
        let chosen = chosen_objectives(&request, format)?;
        let mut lowered = self.model.lower(options.formulation, &request.task, true)?;
        notes.extend(lowered.caveat.map(str::to_owned));

        let maximise = chosen.iter().all(|&k| self.model.objectives()[k].maximised);
        // The lowered objectives are all to be minimised.
        let sign = if maximise { -1.0 } else { 1.0 };
        let mut objectives = Vec::new();
        for k in chosen {
            let objective = &self.model.objectives()[k];
            if objective.maximised && !maximise {
                let name = quoted(&objective.name);
                notes.push(format!("A .mop file has one sense, so {name} is negated and minimised."));
            }
            objectives.push((objective.name.clone(), Linear::combine([(sign, &lowered.objectives[k])], 0.0)));
        }
        // Some rules depend on the data alone and have no row.
        if let Some(reason) = request.obstacles(&request.task).first() {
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
            objectives,
            program: lowered.program,
            maximise,
        };
        Ok(Exported { text: format.write(&document), notes })
    }
}

/// The positions of the objectives that the file is to hold.
fn chosen_objectives(request: &Request, format: Format) -> Result<Vec<usize>> {
    let mut chosen = request.named_or_all();
    if format != Format::Mop {
        if request.named.len() > 1 {
            return Err(Error::input("only a .mop file holds several objectives"));
        }
        chosen.truncate(1);
    }
    Ok(chosen)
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
