//! Making a folder's page again, without the instance.

use std::path::Path;

use wasteopt_base::{Error, Result};
use wasteopt_data::read_json;

use super::file::{COMPARISON, NewFile, REPORT, RESULT};
use super::store::Store;
use super::stored::Stored;
use crate::output::comparison::Comparison;
use crate::output::page;
use crate::solve::Written;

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
    let warnings = store.edited_tables();
    let page = page_of(Stored::read(folder)?, &warnings)?;
    store.refuse_if_lost(REPORT)?;
    store.replace(&[NewFile::new(REPORT, page)], |_| true)?;
    Ok(Written { file: folder.join(REPORT), warnings })
}

/// Without the folder's views the page has no map.
fn page_of(mut stored: Stored, more_warnings: &[String]) -> Result<String> {
    let second = stored.views.second.take();
    let comparison = stored.file.with_file_name(COMPARISON);
    if second.is_some() && !stored.has("after") && comparison.exists() {
        stored.result = read_json(&comparison, &mut stored.remarks)?;
        stored.file = comparison;
    }
    if let Some(warnings) = stored.result.get_mut("warnings").and_then(|warnings| warnings.as_array_mut()) {
        warnings.extend(more_warnings.iter().map(|warning| warning.as_str().into()));
    }
    Ok(if stored.has("runs") {
        page::of_sweep(&stored.parse()?, &stored.views)
    } else if stored.has("points") {
        page::of_front(&stored.parse()?, &stored.views)
    } else if stored.has("violations") {
        page::of_refusal(&stored.parse()?, &stored.views)
    } else if stored.has("after") {
        let comparison: Comparison = stored.parse()?;
        comparison.require_objective().map_err(|cause| Error::at(stored.file.display(), cause))?;
        page::of_comparison(&Comparison {
            views: [stored.views.into(), second.unwrap_or_default().into()],
            ..comparison
        })
    } else {
        page::of_solution(&stored.parse()?, &stored.views)
    })
}
