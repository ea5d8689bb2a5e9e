//! Making new instances, and writing them to a folder.

use std::path::Path;

use wasteopt_base::text::unknown;
use wasteopt_base::{Error, Result, files};
use wasteopt_data::Draft;

use super::models::Models;
use super::written::Written;

const INSTANCE_FILE: &str = "instance.yaml";
/// Any seed would do for a template, but the manual's examples show this one.
const TEMPLATE_SEED: u64 = 1;

/// The options of `wasteopt generate`. Start from [`GenerateOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// The text of `--size`; a small instance if absent.
    pub size: Option<String>,
    /// The same seed gives the same instance.
    pub seed: u64,
    /// For `routing`: no places, and each travel time drawn from 30 to 40 minutes, as in its paper.
    pub drawn_times: bool,
}

impl GenerateOptions {
    fn command_line(&self, model: &str) -> String {
        let size = self.size.as_ref().map(|size| format!(" --size {size}")).unwrap_or_default();
        let drawn_times = if self.drawn_times { " --drawn-times" } else { "" };
        format!("wasteopt generate {model}{size} --seed {}{drawn_times}", self.seed)
    }
}

impl Models {
    /// A small commented instance to edit, as `wasteopt new` makes.
    ///
    /// ```
    /// let draft = wasteopt::Models::default().template("station-sizing")?;
    /// assert_eq!(wasteopt::Instance::build(&draft)?.objectives(), ["cost", "nuisance"]);
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn template(&self, model: &str) -> Result<Draft> {
        Ok(self
            .generate(model, None, TEMPLATE_SEED)?
            .note("Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.")
            .note("`wasteopt check` on this folder shows what was understood."))
    }

    /// A random instance of a model. `size` is the text of `--size`.
    pub fn generate(&self, model: &str, size: Option<&str>, seed: u64) -> Result<Draft> {
        (self.entry(model)?.generate)(size, seed)
    }

    /// As [`generate`](Self::generate), with all options of `wasteopt generate` and a note of them in the draft.
    ///
    /// ```
    /// use wasteopt::{GenerateOptions, Models};
    ///
    /// let mut options = GenerateOptions::default();
    /// options.size = Some("P2".into());
    /// options.drawn_times = true;
    /// let draft = Models::default().generate_with("routing", &options)?;
    ///
    /// assert!(draft.to_yaml().contains("Made by: wasteopt generate routing --size P2 --seed 0 --drawn-times"));
    /// assert!(Models::default().generate_with("underground", &options).is_err());
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn generate_with(&self, model: &str, options: &GenerateOptions) -> Result<Draft> {
        let entry = self.entry(model)?;
        let generate = if options.drawn_times { entry.generate_with_drawn_times } else { entry.generate };
        let draft = generate(options.size.as_deref(), options.seed)?;
        Ok(draft.note(&format!("Made by: {}", options.command_line(model))))
    }

    /// Writes a draft as a commented `instance.yaml` and its CSV tables. Its values are validated when it is loaded.
    ///
    /// Nothing is written if one of the files is there already with other content.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// let models = wasteopt::Models::default();
    /// let written = models.save(&models.template("routing")?, &folder)?;
    /// assert_eq!(wasteopt::Instance::load(written.file)?.model(), "routing");
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn save(&self, draft: &Draft, folder: impl AsRef<Path>) -> Result<Written> {
        let schema = &self.entry(&draft.model)?.schema;
        let contents = draft.files(schema);
        // A table's name becomes a file's, so it must not be just any text.
        let known: Vec<&str> = schema.tables.iter().map(|table| table.name).chain(["links"]).collect();
        let mut tables = contents.iter().filter_map(|(file, _)| file.strip_suffix(".csv"));
        if let Some(table) = tables.find(|table| !known.contains(table)) {
            return Err(Error::input(unknown("table", table, known)));
        }
        files::create(folder.as_ref(), &contents)?;
        Ok(Written { file: folder.as_ref().join(INSTANCE_FILE), warnings: Vec::new() })
    }
}
