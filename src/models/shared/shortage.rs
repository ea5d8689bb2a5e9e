//! Sentences for the infeasibilities that several models share.

use wasteopt_base::text::{count, list, number};
use wasteopt_solver::run::Task;

use super::Nodes;
use crate::models::contract::Audit;

/// If `available` is below `needed`: what `holder` is short of, and the cure.
pub fn of_capacity(holder: &str, available: f64, needed: f64, unit: &str, cure: &str) -> Option<String> {
    (!Audit::holds(needed, available)).then(|| {
        let [available, needed, short] = [available, needed, needed - available].map(number);
        format!("The capacity of {holder} is {available}{unit}, but {needed}{unit} must be handled: {short}{unit} short. {cure}")
    })
}

/// "Raise this, or lower that.", from cures of which each will do.
pub fn one_of<T: AsRef<str>>(cures: impl IntoIterator<Item = T>) -> String {
    let cures: Vec<String> = cures.into_iter().map(|cure| cure.as_ref().to_owned()).collect();
    let mut sentence = cures.join(", or ") + ".";
    if let Some(initial) = sentence.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    sentence
}

/// The sum of the `most` largest.
pub fn largest(capacities: impl IntoIterator<Item = f64>, most: f64) -> f64 {
    let mut capacities: Vec<f64> = capacities.into_iter().collect();
    capacities.sort_by(|a, b| b.total_cmp(a));
    capacities.into_iter().take(most as usize).sum::<f64>() + 0.0
}

/// One table of facilities under a task. `first` is the position of its first row among all facilities.
pub struct Tier<'a> {
    pub name: &'static str,
    pub nodes: &'a Nodes,
    pub first: usize,
    pub most: f64,
    pub task: &'a Task,
}

impl Tier<'_> {
    pub fn is_usable(&self, position: usize) -> bool {
        self.task.fixed(self.first + position) != Some(false)
    }

    pub fn usable(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes.positions().filter(|&position| self.is_usable(position))
    }

    pub fn fixed(&self, open: bool) -> Vec<String> {
        self.nodes
            .positions()
            .filter(|&position| self.task.fixed(self.first + position) == Some(open))
            .map(|position| self.nodes.name(position))
            .collect()
    }

    pub fn too_many_fixed(&self) -> Option<String> {
        let (open, name) = (self.fixed(true), self.name);
        (open.len() as f64 > self.most).then(|| {
            format!("--open asks for {}, but max_{name}s is {}. Open fewer, or raise it.", list(&open), self.most)
        })
    }

    /// Whether the largest usable facilities, as many as may open, can hold `needed`.
    pub fn shortage(&self, capacity: impl Fn(usize) -> f64, needed: f64, unit: &str) -> Option<String> {
        let (usable, closed, name) = (self.usable().count(), self.fixed(false), self.name);
        let holder = if self.most < usable as f64 {
            format!("the largest {} that max_{name}s allows", count(self.most as usize, name))
        } else {
            format!("all {}", count(usable, name))
        };
        let holds = |positions: &mut dyn Iterator<Item = usize>, most: f64| {
            Audit::holds(needed, largest(positions.map(&capacity), most))
        };
        let mut cures = Vec::new();
        if holds(&mut self.nodes.positions(), self.most) {
            cures.push("close fewer".to_owned());
        }
        if holds(&mut self.usable(), f64::INFINITY) {
            cures.push(format!("raise max_{name}s"));
        } else if self.most > usable as f64 {
            cures.push(format!("add a {name}"));
        } else {
            cures.push(format!("add a {name} and raise max_{name}s"));
        }
        if usable > 0 && self.most >= 1.0 {
            cures.push("raise the capacities".to_owned());
        }
        let cure = one_of(cures);
        let holder = if closed.is_empty() { holder } else { format!("{holder} (--close rules out {})", list(closed)) };
        of_capacity(&holder, largest(self.usable().map(&capacity), self.most), needed, unit, &cure)
    }
}

/// One sentence for the first few of `items`, and one that counts the rest.
pub fn each_of(mut sentences: impl Iterator<Item = String>) -> Vec<String> {
    let mut listed: Vec<String> = sentences.by_ref().take(8).collect();
    match sentences.count() {
        0 => {}
        more => listed.push(format!("The same holds for {more} more.")),
    }
    listed
}

/// The sources that reach no usable station, or none that is large enough for them whole.
pub fn stranded(
    sources: &Nodes,
    waste: &[f64],
    stations: &Tier,
    whole: bool,
    room: impl Fn(usize, usize) -> Option<f64>,
) -> Vec<String> {
    each_of(sources.positions().filter_map(|source| {
        let (id, waste) = (sources.id(source), waste[source]);
        let rooms = || stations.usable().filter_map(|station| room(source, station));
        if rooms().any(|room| !whole || Audit::holds(waste, room)) {
            return None;
        }
        let fits_a_closed_one = stations
            .nodes
            .positions()
            .filter_map(|station| room(source, station))
            .any(|room| !whole || Audit::holds(waste, room));
        let reopening = fits_a_closed_one.then_some("close fewer");
        Some(match rooms().reduce(f64::max) {
            None => {
                let cure = one_of(reopening.into_iter().chain(["add a link"]));
                format!("Source {id} has no link to a station that may open. {cure}")
            }
            Some(room) => {
                let splitting =
                    Audit::holds(waste, largest(rooms(), stations.most)).then_some("set `assignment: split`");
                let cure = one_of(reopening.into_iter().chain(["raise a capacity"]).chain(splitting));
                let (waste, room) = (number(waste), number(room));
                format!("Source {id} has {waste} t/day, but the largest capacity within its reach is {room}. {cure}")
            }
        })
    }))
}
