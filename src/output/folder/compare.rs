//! Two stored results as a comparison, and that as a folder of its own.

use std::path::Path;

use wasteopt_base::{Error, Result, files};

use super::claimed::files_beside;
use super::file::{NewFile, RESULT};
use super::store::Store;
use super::stored::Stored;
use crate::output::comparison::Comparison;
use crate::output::page;
use crate::output::views::Views;
use crate::solve::{Solution, Written, refuse_if_file};

/// What changes from the first result to the second, as `wasteopt compare` says. It needs no instance.
///
/// Each is the folder of one plan, or a result as a file. Only folders have units, maps, and the sources that move.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let (without, best) = (folder.path().join("without"), folder.path().join("best"));
/// let instance = wasteopt::Instance::load("instances/station-placement")?;
/// let mut options = wasteopt::Options::default();
/// instance.solve(&options)?.save(&instance, &best)?;
/// options.close = vec!["s2".into()];
/// instance.solve(&options)?.save(&instance, &without)?;
///
/// let comparison = wasteopt::compare(&without, &best)?;
/// assert!(comparison.saving > 0.0 && comparison.opens["stations"].contains(&"s2".into()));
/// assert!(comparison.report().contains("plan B saves"));
/// # Ok::<(), wasteopt::Error>(())
/// ```
pub fn compare(before: impl AsRef<Path>, after: impl AsRef<Path>) -> Result<Comparison> {
    let paths = [before.as_ref(), after.as_ref()];
    let (mut warnings, mut inputs) = (Vec::new(), Vec::new());
    let mut read = |path: &Path| -> Result<(Solution, Views)> {
        let mut stored = Stored::read(path)?;
        let solution = one_plan(&stored)?;
        if path.is_dir() {
            warnings.extend(Store::look(path)?.edited_tables());
        }
        if stored.views.plans.is_empty() {
            let lack = "so the comparison has no map, and does not say who moves; give the folder of --out";
            warnings.push(format!("{} comes without its views.json, {lack}", path.display()));
        }
        warnings.append(&mut stored.remarks.warnings);
        inputs.append(&mut stored.remarks.files);
        Ok((solution, Views { second: None, ..stored.views }))
    };
    let ((before, first), (after, second)) = (read(paths[0])?, read(paths[1])?);
    let mut comparison = Comparison::of(before, after, [first.into(), second.into()])?;
    comparison.warnings.append(&mut warnings);
    Ok(Comparison { labels: Some(paths.map(label)), inputs, ..comparison })
}

fn one_plan(stored: &Stored) -> Result<Solution> {
    let kinds =
        [("points", "a front"), ("runs", "a sweep"), ("after", "a comparison"), ("violations", "a refused plan")];
    if let Some((_, kind)) = kinds.iter().find(|(field, _)| stored.has(field)) {
        let cure = "give the result of `solve`, or of `check --out` for a valid plan";
        return Err(Error::at(stored.file.display(), format!("this is the result of {kind}; {cure}")));
    }
    let solution: Solution = stored.parse()?;
    if solution.plan.is_none() {
        return Err(Error::at(stored.file.display(), "this result has no plan to compare"));
    }
    Ok(solution)
}

/// The last name in a path, as a report is passed on.
fn label(path: &Path) -> String {
    let path = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let own = path.parent().filter(|_| path.ends_with(RESULT)).unwrap_or(&path);
    own.file_name().unwrap_or_default().display().to_string()
}

impl Comparison {
    /// The text of `report.html`, with both maps.
    pub fn report(&self) -> String {
        page::of_comparison(self)
    }

    /// As [`Solution::save`], with the sources that go elsewhere in `moves.csv`.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<Written> {
        let folder = folder.as_ref();
        refuse_if_file(folder)?;
        files::refuse_if_input(&folder.join(RESULT), &self.inputs)?;
        let store = Store::claim(folder, None)?;
        let files: Vec<NewFile> = [NewFile::json(RESULT, self)].into_iter().chain(files_beside(self)).collect();
        for file in &files {
            store.refuse_if_lost(&file.name)?;
        }
        let warnings = store.leftovers();
        store.replace(&files, |name| files::refuse_if_input(&folder.join(name), &self.inputs).is_err())?;
        Ok(Written { file: folder.join(RESULT), warnings })
    }
}
