//! The fronts to be scored and their reference, as vectors of the same objectives.

use std::path::{Path, PathBuf};

use wasteopt_base::text::{printable, quoted, unknown};
use wasteopt_base::{Error, Remarks, Result, collect_all};

use super::source::{Source, by_number, is_alike, vector_of};

pub struct Sample {
    /// With the run's name, where a file holds several.
    pub file: String,
    pub names: Vec<String>,
    /// −1 for an objective that is maximised.
    pub signs: Vec<f64>,
    /// Mirrored.
    pub vectors: Vec<Vec<f64>>,
    pub tolerance: Option<Vec<f64>>,
    pub seconds: Option<f64>,
}

/// What the user says of the files' columns.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Columns {
    /// The objectives to use, by name or by number [all of the reference's]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    objective: Vec<String>,
    /// The objectives of a table in which more is better
    #[arg(long, value_name = "A", value_delimiter = ',')]
    maximize: Vec<String>,
    /// The column of a table that tells its runs apart, by number if it has no header; each run is scored by itself
    #[arg(long, value_name = "COLUMN")]
    runs: Option<String>,
}

/// The objectives of one comparison.
struct Objectives {
    /// All that the reference has, in its order.
    all: Vec<String>,
    chosen: Vec<String>,
    /// Of those chosen.
    signs: Vec<f64>,
}

/// One sample for each run of each front, and one for all runs of the reference.
pub fn read(
    fronts: &[PathBuf],
    reference: &Path,
    asked: &Columns,
    remarks: &mut Remarks,
) -> Result<(Vec<Sample>, Sample)> {
    let runs = asked.runs.as_deref();
    let named: Vec<String> = asked.objective.iter().filter(|name| name.parse::<usize>().is_err()).cloned().collect();
    let mut reference = Source::open(reference, &named, runs, remarks)?;
    if named.is_empty() {
        reference.check_header()?;
    }
    if asked.objective.is_empty() {
        reference.warn_of_spoilt_columns(remarks);
    }
    let expected = [named, reference.offered()].concat();
    let mut fronts = collect_all(fronts.iter().map(|path| Source::open(path, &expected, runs, remarks)))?;
    if let Some(name) = runs.filter(|_| !fronts.iter().chain([&reference]).any(Source::has_runs_column)) {
        return Err(Error::input(format!("--runs: no table has a column {}", quoted(name))));
    }
    if let Some(front) = fronts.iter().find(|front| front.has_runs_column()) {
        reference.doubt_runs_column(front);
    }
    if let Some(front) = fronts.iter().find(|front| front.has_header()) {
        reference.doubt_comment(&front.offered(), remarks);
    }
    let objectives = Objectives::new(&reference, &fronts, asked)?;
    let samples = collect_all(fronts.iter_mut().map(|front| {
        front.doubt_comment(&objectives.all, remarks);
        front.warn_of_pooled_runs(&objectives.chosen, remarks);
        objectives.samples(front)
    }))?;
    let mut runs = objectives.samples(&mut reference)?;
    let vectors = runs.iter_mut().flat_map(|run| std::mem::take(&mut run.vectors)).collect();
    Ok((samples.into_iter().flatten().collect(), Sample { file: reference.file, vectors, ..runs.swap_remove(0) }))
}

fn stated_sign(source: &Source, name: &str) -> Option<f64> {
    source.stated("senses")[name].as_str().map(|sense| if sense == "max" { -1.0 } else { 1.0 })
}

impl Objectives {
    fn new(reference: &Source, fronts: &[Source], asked: &Columns) -> Result<Self> {
        // A reference without names takes those of the first front that has as many.
        let width = reference.offered().len();
        let lender = fronts.iter().find(|front| front.is_named() && front.offered().len() == width);
        let namer = lender.filter(|_| !reference.is_named()).unwrap_or(reference);
        let mut all = namer.offered();
        let find = |all: &[String], name: &String| {
            let exact = all.iter().find(|known| *known == name);
            exact.or_else(|| all.iter().find(|known| is_alike(known, name))).or_else(|| by_number(name, all)).cloned()
        };
        if !namer.is_named()
            && asked.objective.len() == width
            && asked.objective.iter().all(|name| find(&all, name).is_none())
        {
            all.clone_from(&asked.objective);
        }
        let unknown = |name: &String| Error::input(unknown("objective", name, all.iter().map(String::as_str)));

        let mut chosen = Vec::new();
        for name in &asked.objective {
            // A column such as `seed` is an objective for whoever says so.
            let known = find(&all, name).or_else(|| reference.has_column(name).then(|| name.clone()));
            let known = known.ok_or_else(|| unknown(name))?;
            if chosen.contains(&known) {
                return Err(Error::input(format!("--objective names {} twice", quoted(&known))));
            }
            chosen.push(known);
        }
        if chosen.is_empty() {
            chosen.clone_from(&all);
        }
        let maximised = asked
            .maximize
            .iter()
            .map(|name| find(&all, name).or_else(|| find(&chosen, name)).ok_or_else(|| unknown(name)));
        let maximised = collect_all(maximised)?;
        let sign =
            |name: &String| stated_sign(namer, name).unwrap_or(if maximised.contains(name) { -1.0 } else { 1.0 });
        Ok(Self { signs: chosen.iter().map(sign).collect(), all, chosen })
    }

    /// One for each run, and never none.
    fn samples(&self, source: &mut Source) -> Result<Vec<Sample>> {
        for (name, &sign) in self.chosen.iter().zip(&self.signs) {
            if stated_sign(source, name).is_some_and(|stated| stated != sign) {
                let problem =
                    format!("{} has the other sense in the reference; for a table, give --maximize", quoted(name));
                return Err(Error::at(&source.file, problem));
            }
        }
        let runs = source.read(&self.chosen, &self.all)?;
        let mirror = |vector: &Vec<f64>| vector.iter().zip(&self.signs).map(|(value, sign)| value * sign).collect();
        let samples = runs.into_iter().map(|(run, vectors)| Sample {
            file: run.map_or_else(|| source.file.clone(), |run| format!("{}, run {}", source.file, printable(&run))),
            names: self.chosen.clone(),
            signs: self.signs.clone(),
            vectors: vectors.iter().map(mirror).collect(),
            tolerance: vector_of(source.stated("tolerance"), &self.chosen).ok(),
            seconds: source.stated("seconds").as_f64(),
        });
        Ok(samples.collect())
    }
}
