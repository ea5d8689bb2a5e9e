//! The MILP as a file for other solvers.

use std::path::Path;

use super::instance::Instance;
use super::options::Options;
use super::request::Request;
use crate::error::{Error, Result};
use crate::milp::file::{Document, write_lp, write_mps};
use crate::milp::{Label, Linear};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Mps,
    Lp,
    Mop,
}

impl FileFormat {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
            Some("mps") => Ok(Self::Mps),
            Some("lp") => Ok(Self::Lp),
            Some("mop") => Ok(Self::Mop),
            _ => Err(Error::at(path.display(), "the name must end in .mps, .lp or .mop")),
        }
    }
}

impl Instance {
    /// The file's text, and what its user must know; that also stands in the file as comments.
    pub(crate) fn export(&self, format: FileFormat, options: &Options) -> Result<(String, Vec<String>)> {
        let request = Request::new(self, options, 60.0)?;
        let (objectives, mut chosen) = (self.model.objectives(), request.named_or_all());
        if format != FileFormat::Mop && request.named.len() > 1 {
            return Err(Error::input("only a .mop file holds several objectives"));
        }
        chosen.truncate(if format == FileFormat::Mop { chosen.len() } else { 1 });
        let mut lowered = self.model.lower(options.formulation, &request.task, true)?;
        let maximise = chosen.iter().all(|&k| objectives[k].maximised);
        let mut notes: Vec<String> = lowered.caveat.map(str::to_owned).into_iter().collect();
        notes.extend(
            chosen
                .iter()
                .filter(|&&k| objectives[k].maximised && !maximise)
                .map(|&k| format!("A .mop file has one sense, so `{}` is negated and minimised.", objectives[k].name)),
        );
        // Some rules depend on the data alone and have no row.
        if let Some(reason) = self.model.obstacles(&request.task).first() {
            notes.push(format!("The instance is infeasible. {}", crate::text::printable(reason)));
            lowered.program.rows.push([], 1.0, f64::INFINITY);
            lowered.rows.push(Label::new("infeasible-data", &[]));
        }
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
        Ok((if format == FileFormat::Lp { write_lp(&document) } else { write_mps(&document) }, notes))
    }
}
