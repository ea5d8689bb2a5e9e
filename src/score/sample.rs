//! The fronts to be scored and their reference, as vectors of the same objectives.

use wasteopt_base::text::{printable, quoted, unknown};
use wasteopt_base::{Error, Remarks, Result, collect_all};

use super::options::ScoreOptions;
use super::points::Points;
use super::rows::{by_number, position_of};
use super::source::{Hints, Source, vector_of};

/// The points of one front.
pub struct Sample {
    /// With the run's name, where a file holds several.
    pub name: String,
    /// Mirrored, so that less is better.
    pub vectors: Vec<Vec<f64>>,
    /// The guarantee that it came with, by objective.
    pub tolerance: Option<Vec<f64>>,
    pub seconds: Option<f64>,
}

/// The objectives of one comparison.
pub struct Objectives {
    /// All that the reference has, in its order.
    all: Vec<String>,
    pub chosen: Vec<String>,
    /// For each of those chosen, −1 if it is maximised, and else 1.
    pub signs: Vec<f64>,
}

pub struct Samples {
    pub objectives: Objectives,
    /// One for each run of each front.
    pub fronts: Vec<Sample>,
    /// All of its runs together.
    pub reference: Sample,
}

pub fn read(fronts: &[Points], reference: &Points, options: &ScoreOptions, remarks: &mut Remarks) -> Result<Samples> {
    let (mut fronts, mut reference) = open(fronts, reference, options, remarks)?;
    // What a reference leaves in doubt, the fronts may settle.
    if let Some(front) = fronts.iter().find(|front| front.has_runs_column()) {
        reference.doubt_runs_column(front);
    }
    if let Some(front) = fronts.iter().find(|front| front.has_header()) {
        reference.doubt_comment(&front.offered(), remarks);
    }
    let objectives = Objectives::new(&reference, &fronts, options)?;
    let samples = collect_all(fronts.iter_mut().map(|front| {
        front.doubt_comment(&objectives.all, remarks);
        front.warn_of_pooled_runs(&objectives.chosen, remarks);
        objectives.samples(front)
    }))?;
    let mut runs = objectives.samples(&mut reference)?;
    let vectors = runs.iter_mut().flat_map(|run| std::mem::take(&mut run.vectors)).collect();
    let reference = Sample { name: reference.name, vectors, ..runs.swap_remove(0) };
    Ok(Samples { objectives, fronts: samples.into_iter().flatten().collect(), reference })
}

/// The fronts and the reference. That is read first, since its names help to find the fronts' headers.
fn open(
    fronts: &[Points],
    reference: &Points,
    options: &ScoreOptions,
    remarks: &mut Remarks,
) -> Result<(Vec<Source>, Source)> {
    let runs = options.runs.as_deref();
    let named: Vec<String> = options.objectives.iter().filter(|name| name.parse::<usize>().is_err()).cloned().collect();
    let reference = Source::open(reference, "reference", &Hints { expected: &named, runs }, remarks)?;
    if named.is_empty() {
        reference.check_header()?;
    }
    if options.objectives.is_empty() {
        reference.warn_of_spoilt_columns(remarks);
    }
    let hints = Hints { expected: &[named, reference.offered()].concat(), runs };
    let numbered = (1..).zip(fronts);
    let fronts =
        collect_all(numbered.map(|(number, front)| Source::open(front, &format!("front {number}"), &hints, remarks)))?;
    if let Some(name) = runs
        && !fronts.iter().chain([&reference]).any(Source::has_runs_column)
    {
        return Err(Error::input(format!("--runs: no table has a column {}", quoted(name))));
    }
    Ok((fronts, reference))
}

fn stated_sign(source: &Source, name: &str) -> Option<f64> {
    source.stated("senses")[name].as_str().map(|sense| if sense == "max" { -1.0 } else { 1.0 })
}

/// The one of `names` that a user means by a name or a number.
fn meant(text: &str, names: &[String]) -> Option<String> {
    position_of(text, names).map(|position| &names[position]).or_else(|| by_number(text, names)).cloned()
}

/// The source that names the objectives: a reference without names takes those of the first front that has as many.
fn namer<'a>(reference: &'a Source, fronts: &'a [Source]) -> &'a Source {
    if reference.is_named() {
        return reference;
    }
    let width = reference.offered().len();
    fronts.iter().find(|front| front.is_named() && front.offered().len() == width).unwrap_or(reference)
}

impl Objectives {
    fn new(reference: &Source, fronts: &[Source], options: &ScoreOptions) -> Result<Self> {
        let asked = &options.objectives;
        let namer = namer(reference, fronts);
        let mut all = namer.offered();
        // Where no source has names, the user may give all columns theirs.
        if !namer.is_named() && asked.len() == all.len() && asked.iter().all(|name| meant(name, &all).is_none()) {
            all.clone_from(asked);
        }
        let unknown = |name: &str| Error::input(unknown("objective", name, all.iter().map(String::as_str)));

        let mut chosen = Vec::new();
        for name in asked {
            let known = match meant(name, &all) {
                Some(known) => known,
                // A column such as `seed` is an objective for whoever says so.
                None if reference.has_column(name) => name.clone(),
                None => return Err(unknown(name)),
            };
            if chosen.contains(&known) {
                return Err(Error::input(format!("--objective names {} twice", quoted(&known))));
            }
            chosen.push(known);
        }
        if chosen.is_empty() {
            chosen.clone_from(&all);
        }
        let known = |name: &String| meant(name, &all).or_else(|| meant(name, &chosen)).ok_or_else(|| unknown(name));
        let maximised = collect_all(options.maximize.iter().map(known))?;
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
                return Err(Error::at(&source.name, problem));
            }
        }
        let runs = source.read(&self.chosen, &self.all)?;
        let mirror = |vector: &Vec<f64>| vector.iter().zip(&self.signs).map(|(value, sign)| value * sign).collect();
        let samples = runs.into_iter().map(|run| Sample {
            name: match run.name {
                Some(run) => format!("{}, run {}", source.name, printable(&run)),
                None => source.name.clone(),
            },
            vectors: run.vectors.iter().map(mirror).collect(),
            tolerance: vector_of(source.stated("tolerance"), &self.chosen).ok(),
            seconds: source.stated("seconds").as_f64(),
        });
        Ok(samples.collect())
    }
}
