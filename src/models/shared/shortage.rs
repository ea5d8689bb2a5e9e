//! Sentences for the infeasibilities that several models share.

use wasteopt_base::text::{count, list, number};
use wasteopt_solver::run::Task;

use super::nodes::Nodes;
use super::reach::Reach;
use crate::models::contract::{Audit, Phrasing};

/// So many sentences of one kind show the pattern; more would bury the other reasons.
const MOST_SENTENCES: usize = 8;

/// If `available` is below `needed`: what `holder` is short of, and the cure.
pub fn of_capacity(holder: &str, available: f64, needed: f64, unit: &str, cure: &str) -> Option<String> {
    if Audit::holds(needed, available) {
        return None;
    }
    let [available, needed, short] = [available, needed, needed - available].map(number);
    Some(format!(
        "The capacity of {holder} is {available}{unit}, but {needed}{unit} must be handled: {short}{unit} short. {cure}"
    ))
}

/// "Raise this, or lower that.", from cures of which each will do.
pub fn one_of<T: AsRef<str>>(cures: &[T]) -> String {
    let cures: Vec<&str> = cures.iter().map(AsRef::as_ref).collect();
    let mut sentence = cures.join(", or ") + ".";
    if let Some(initial) = sentence.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    sentence
}

/// The first few of these sentences, and one that counts the rest.
pub fn each_of(mut sentences: impl Iterator<Item = String>) -> Vec<String> {
    let mut listed: Vec<String> = sentences.by_ref().take(MOST_SENTENCES).collect();
    let more = sentences.count();
    if more > 0 {
        listed.push(format!("The same holds for {more} more."));
    }
    listed
}

/// The sum of the `most` largest.
fn largest(capacities: impl IntoIterator<Item = f64>, most: f64) -> f64 {
    let mut capacities: Vec<f64> = capacities.into_iter().collect();
    capacities.sort_by(|a, b| b.total_cmp(a));
    // An empty sum is −0, which would be printed with its sign.
    capacities.into_iter().take(most as usize).sum::<f64>() + 0.0
}

/// One table of facilities under a task.
pub struct Tier<'a> {
    /// In the singular.
    pub name: &'static str,
    pub nodes: &'a Nodes,
    /// The position of its first row among all of the model's facilities.
    pub first: usize,
    /// How many may open.
    pub most: f64,
    pub task: &'a Task,
    pub phrasing: &'a Phrasing<'a>,
}

impl Tier<'_> {
    /// Whether `--close` spares it.
    pub fn is_usable(&self, position: usize) -> bool {
        self.task.fixed(self.first + position) != Some(false)
    }

    pub fn usable(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes.positions().filter(|&position| self.is_usable(position))
    }

    /// Those that `--open` asks for.
    pub fn fixed_open(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes.positions().filter(|&position| self.task.fixed(self.first + position) == Some(true))
    }

    pub fn too_many_fixed(&self) -> Option<String> {
        let Self { name, most, .. } = *self;
        let open: Vec<String> = self.fixed_open().map(|position| self.nodes.name(position)).collect();
        if open.len() as f64 <= most {
            return None;
        }
        Some(format!(
            "{} asks for {}, but max_{name}s is {most}. Open fewer, or raise it.",
            self.phrasing.opener,
            list(&open)
        ))
    }

    /// Why the largest usable facilities, as many as may open, cannot hold `needed`; `None` if they can.
    pub fn shortage(&self, capacity: impl Fn(usize) -> f64, needed: f64, unit: &str) -> Option<String> {
        let available = largest(self.usable().map(&capacity), self.most);
        of_capacity(&self.holder(), available, needed, unit, &self.cures(capacity, needed))
    }

    /// The facilities that a shortage is about.
    fn holder(&self) -> String {
        let name = self.name;
        let usable = self.usable().count();
        let holder = if self.most < usable as f64 {
            format!("the largest {} that max_{name}s allows", count(self.most as usize, name))
        } else {
            format!("all {}", count(usable, name))
        };
        let closed = self.nodes.positions().filter(|&position| !self.is_usable(position));
        let closed: Vec<String> = closed.map(|position| self.nodes.name(position)).collect();
        if closed.is_empty() { holder } else { format!("{holder} (--close rules out {})", list(closed)) }
    }

    /// The changes of which each would end a shortage.
    fn cures(&self, capacity: impl Fn(usize) -> f64, needed: f64) -> String {
        let name = self.name;
        let usable = self.usable().count();
        let with_none_closed = largest(self.nodes.positions().map(&capacity), self.most);
        let with_any_number = largest(self.usable().map(&capacity), f64::INFINITY);
        let mut cures = Vec::new();
        if Audit::holds(needed, with_none_closed) {
            cures.push("close fewer".to_owned());
        }
        if Audit::holds(needed, with_any_number) {
            cures.push(format!("raise max_{name}s"));
        } else if self.most > usable as f64 {
            cures.push(format!("add a {name}"));
        } else {
            cures.push(format!("add a {name} and raise max_{name}s"));
        }
        if usable > 0 && self.most >= 1.0 {
            cures.push("raise the capacities".to_owned());
        }
        one_of(&cures)
    }
}

/// The sources `among` these that reach no usable station, or none that is large enough for them if they go `whole`.
///
/// `room(source, station)` is the station's capacity, or `None` without a link within the `reach`.
pub fn stranded(
    among: impl Iterator<Item = usize>,
    sources: &Nodes,
    waste: &[f64],
    stations: &Tier,
    whole: bool,
    reach: &Reach,
    room: impl Fn(usize, usize) -> Option<f64>,
) -> Vec<String> {
    let reason =
        |source| why_stranded(sources.id(source), waste[source], stations, whole, reach, |at| room(source, at));
    each_of(among.filter_map(reason))
}

fn why_stranded(
    id: &str,
    waste: f64,
    stations: &Tier,
    whole: bool,
    reach: &Reach,
    room: impl Fn(usize) -> Option<f64>,
) -> Option<String> {
    let fits = |room: f64| !whole || Audit::holds(waste, room);
    let usable_rooms = || stations.usable().filter_map(&room);
    if usable_rooms().any(fits) {
        return None;
    }
    let mut cures = Vec::new();
    if stations.nodes.positions().filter_map(&room).any(fits) {
        cures.push("close fewer");
    }
    let Some(most_room) = usable_rooms().reduce(f64::max) else {
        let limits = list(reach.parameters());
        if !reach.parameters().is_empty() {
            let raise = format!("raise {limits}");
            let cures = one_of(&[&cures[..], &[&raise, "add a station near it"]].concat());
            return Some(format!("Source {id} has no station that may open within {limits}. {cures}"));
        }
        cures.push("add a link");
        return Some(format!("Source {id} has no link to a station that may open. {}", one_of(&cures)));
    };
    cures.push("raise a capacity");
    if Audit::holds(waste, largest(usable_rooms(), stations.most)) {
        cures.push("set `assignment: split`");
    }
    Some(format!(
        "Source {id} has {}{}, but the largest capacity within its reach is {}. {}",
        number(waste),
        stations.phrasing.per_day(),
        number(most_room),
        one_of(&cures)
    ))
}
