//! Making a folder's page again, without the instance.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{FORMAT, read_json};

use super::file::{NewFile, REPORT, RESULT, VIEWS};
use super::store::Store;
use crate::front::Front;
use crate::output::report;
use crate::output::views::Views;
use crate::solve::{Solution, Written};
use crate::study::Sweep;

/// Writes `report.html` again for a folder that `--out` or `save` wrote, as `wasteopt report` does. It needs no instance.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let folder = folder.path();
/// let instance = wasteopt::Instance::load("instances/station-placement")?;
/// instance.solve(&Default::default())?.save(&instance, folder)?;
/// std::fs::remove_file(folder.join("report.html")).unwrap();
///
/// let written = wasteopt::write_report(folder)?;
/// assert!(std::fs::read_to_string(written.file).unwrap().contains("This plan is optimal"));
/// # Ok::<(), wasteopt::Error>(())
/// ```
pub fn write_report(folder: impl AsRef<Path>) -> Result<Written> {
    let folder = folder.as_ref();
    if !folder.is_dir() {
        return Err(Error::at(folder.display(), format!("expected a folder that holds {RESULT}")));
    }
    let store = Store::claim(folder, None)?;
    let page = page_of(folder)?;
    store.refuse_if_lost(REPORT)?;
    store.replace(&[NewFile::new(REPORT, page)], |_| true)?;
    let tables =
        store.edited().into_iter().filter(|file| file.is_file() && file.extension().is_some_and(|own| own == "csv"));
    Ok(Written { file: folder.join(REPORT), warnings: tables.map(|file| warn_of_edit(&file)).collect() })
}

fn warn_of_edit(table: &Path) -> String {
    format!(
        "{} was edited after the result was written, and the page shows the result; `wasteopt check` judges an edited plan",
        table.display()
    )
}

/// Without the folder's views the page has no map.
fn page_of(folder: &Path) -> Result<String> {
    let file = folder.join(RESULT);
    let result: Value = read_json(&file, &mut Remarks::default())?;
    if result["format"] != FORMAT {
        return Err(Error::at(file.display(), format!("this is not a result of format {FORMAT}")));
    }
    let views_file = folder.join(VIEWS);
    let views = if views_file.exists() { read_json(&views_file, &mut Remarks::default())? } else { Views::default() };
    let page = if result.get("runs").is_some() {
        Sweep::deserialize(&result).map(|sweep| report::of_sweep(&sweep))
    } else if result.get("points").is_some() {
        Front::deserialize(&result).map(|front| report::of_front(&front, &views))
    } else {
        Solution::deserialize(&result).map(|solution| report::of_solution(&solution, &views))
    };
    page.map_err(|cause| Error::at(file.display(), cause))
}
