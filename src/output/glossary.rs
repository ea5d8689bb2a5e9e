//! What the names in results mean to a reader, and their units. All built-in models use these names alike.

use super::figures::{Rounding, Style, Unit};
use super::premises::Premises;

/// "disposal sites", from "disposal_sites".
pub fn spoken(name: &str) -> String {
    name.replace('_', " ")
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// How an objective is spoken of. `{}` stands for a figure.
pub struct Term {
    /// "driving time"
    pub noun: String,
    pub unit: Unit,
    pub is_maximised: bool,
    /// What a plan does: "costs {}".
    has: String,
    /// What a better plan would do: "costs less", which "than" may follow.
    pub beats: String,
}

impl Term {
    /// "costs € 8.1 million a year"
    pub fn has(&self, value: f64) -> String {
        self.has_figure(value, &self.unit.figure(value))
    }

    /// The same with all digits.
    pub fn has_exactly(&self, value: f64) -> String {
        self.has_figure(value, &self.unit.exact_figure(value))
    }

    fn has_figure(&self, value: f64, figure: &str) -> String {
        if value == 0.0 && self.unit.style == Style::Amount && self.has.ends_with("s {}") {
            return self.has.replace("{}", "nothing");
        }
        let is_one = self.unit.style == Style::Count && value == 1.0;
        let has = if is_one { self.has.trim_end_matches('s') } else { &self.has };
        has.replacen("{}", figure, 1)
    }

    /// "costs less than € 8.1 million a year"
    pub fn beats_bound(&self, bound: f64) -> String {
        let rounding = if self.is_maximised { Rounding::Up } else { Rounding::Down };
        format!("{} than {}", self.beats, self.unit.rounded_figure(bound, rounding))
    }

    /// For a column or an axis. A name of the user's own keeps its case.
    pub fn label(&self) -> String {
        if self.unit.style == Style::Plain { self.noun.clone() } else { capitalised(&self.noun) }
    }

    /// "lowest cost"
    pub fn best(&self) -> String {
        let degree = match (self.is_maximised, self.unit.style) {
            (true, _) => "highest",
            (_, Style::Minutes) => "shortest",
            (_, Style::Count) => "smallest",
            _ => "lowest",
        };
        format!("{degree} {}", self.noun)
    }
}

fn minutes() -> Unit {
    Unit { style: Style::Minutes, ..Unit::named("minutes") }
}

impl Premises {
    pub fn term(&self, objective: &str) -> Term {
        let is_maximised = self.is_maximised(objective);
        let term = |noun: &str, unit: Unit, has: &str, beats: &str| Term {
            noun: noun.to_owned(),
            unit,
            is_maximised,
            has: has.to_owned(),
            beats: beats.to_owned(),
        };
        let index = || Unit::named("points");
        match if self.uses_glossary { objective } else { "" } {
            "cost" => term("cost", self.money(), "costs {}", "costs less"),
            "profit" => term("profit", self.money(), "earns {}", "earns more"),
            "emissions" => term("emissions", self.emissions(), "emits {}", "emits less"),
            "time" => term("driving time", minutes(), "takes {} of driving", "takes less driving"),
            "vehicles" => term("number of trucks", Unit::of(Style::Count), "needs {} trucks", "needs fewer trucks"),
            "nuisance" => term("nuisance", index(), "troubles its neighbours by {}", "troubles its neighbours less"),
            "impact" => term("impact", index(), "harms nearby communities by {}", "harms nearby communities less"),
            _ => {
                let beats = format!("does better in {objective}");
                term(objective, Unit::default(), &format!("reaches {{}} in {objective}"), &beats)
            }
        }
    }

    /// Of a part of a summary.
    pub fn title(&self, part: &str) -> String {
        match if self.uses_glossary { part } else { "" } {
            "cost" => "What the cost is made of".to_owned(),
            "time" => "Driving time".to_owned(),
            "profit" => "What the profit is made of".to_owned(),
            "yearly_benefits" => "Benefits, which the cost does not count".to_owned(),
            "distance_bands" => "How far the waste is collected".to_owned(),
            "time_bands" => "How long that drive takes".to_owned(),
            "days" => "Day by day".to_owned(),
            "by_station_count" => "With fewer or more stations".to_owned(),
            _ => capitalised(&spoken(part)),
        }
    }

    /// Of the figures in a part of a summary that belong together.
    pub fn unit_of_figures(&self, part: &str) -> Unit {
        match part {
            "yearly_benefits" if self.uses_glossary => Unit { period: "a year".to_owned(), ..self.money() },
            _ => self.term(part).unit,
        }
    }

    /// Of one of those figures.
    pub fn label_of_figure(&self, name: &str) -> String {
        let label = match if self.uses_glossary { name } else { "" } {
            "fixed" => "fixed costs",
            "haul" => "onward haul",
            "fees" => "gate fees",
            "land" => "land set free",
            "environment" => "truck traffic avoided",
            "risk_margin" => "margin for risk",
            _ => &spoken(name),
        };
        capitalised(label)
    }

    /// The label and the unit of a column in a part of a summary.
    pub fn column(&self, part: &str, name: &str) -> (String, Unit) {
        let is_of_trucks = TRUCK_PARTS.contains(&part);
        let weight = || if is_of_trucks || part == "days" { self.weight().without_period() } else { self.weight() };
        let (label, unit) = match name {
            "gap" => ("from the best, at most", Unit::of(Style::Gap)),
            "use" => ("capacity used", Unit::of(Style::Share)),
            "waste_share" if self.uses_glossary => ("share of the waste", Unit::of(Style::Share)),
            "source_share" if self.uses_glossary => ("share of the sources", Unit::of(Style::Share)),
            _ if name.ends_with("share") => (name, Unit::of(Style::Share)),
            _ if !self.uses_glossary => (name, Unit::default()),
            "id" if is_of_trucks => ("truck", Unit::default()),
            "id" => (part.strip_suffix('s').unwrap_or(part), Unit::default()),
            "role" => ("job", Unit::default()),
            "load" | "capacity" | "sent_on" | "weight" => (name, weight()),
            "km" => ("distance", Unit::named("km")),
            "hours" => ("length", Unit::named("hours")),
            "from_km" => ("from", Unit::named("km")),
            "to_km" => ("to", Unit::named("km")),
            "from_minutes" => ("from", minutes()),
            "to_minutes" => ("to", minutes()),
            "driving_minutes" => ("driving", minutes()),
            "nuisance" => (name, self.term(name).unit),
            "bound" => ("no plan costs less than", self.money()),
            _ if part == "by_station_count" && name != "stations" => (name, self.money()),
            _ => (name, Unit::of(Style::Count)),
        };
        (capitalised(&spoken(label)), unit)
    }
}

/// The table whose ids a column of a summary holds, if it holds any.
pub fn ids_in<'a>(part: &'a str, column: &str) -> Option<&'a str> {
    match column {
        "id" if TRUCK_PARTS.contains(&part) => Some("vehicles"),
        "id" => Some(part),
        "station" => Some("stations"),
        "type" => Some("waste_types"),
        _ => None,
    }
}

/// The parts of a summary whose rows are the facilities that a plan uses.
pub const FACILITY_PARTS: [&str; 8] =
    ["hubs", "stations", "centres", "plants", "landfills", "disposal_sites", "unloading_sites", "depots"];
/// Those whose rows are about one truck on one day.
const TRUCK_PARTS: [&str; 3] = ["trips", "shifts", "stops"];
/// The columns that hold minutes from midnight.
pub const TIMES_OF_DAY: [&str; 4] = ["leaves", "back", "arrives", "break_starts"];
