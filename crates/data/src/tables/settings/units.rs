//! `units`, which only name what the figures are counted in.

use serde::{Deserialize, Serialize};
use wasteopt_base::Result;

use crate::formats::yaml::Yaml;
use crate::tables::schema::UNIT_KEYS;

pub const UNITS: &str = "units";
/// A unit stands beside every figure, so it must be short.
const MOST_CHARACTERS: usize = 20;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Units {
    pub money: Option<String>,
    pub weight: Option<String>,
    pub emissions: Option<String>,
    /// What the amounts are for, in a model that does not say.
    pub period: Option<String>,
}

impl Units {
    /// What an amount is counted in where nobody has said.
    pub const UNNAMED: &str = "units";

    pub(crate) fn read(node: &Yaml) -> Result<Self> {
        node.expect_keys("unit", &UNIT_KEYS.map(|(key, _)| key))?;
        let [money, weight, emissions, period] = UNIT_KEYS.map(|(key, _)| node.get(key).map(unit).transpose());
        Ok(Self { money: money?, weight: weight?, emissions: emissions?, period: period? })
    }
}

fn unit(node: &Yaml) -> Result<String> {
    let text = node.text()?.trim();
    if !(1..=MOST_CHARACTERS).contains(&text.chars().count()) || text.contains(char::is_control) {
        return Err(node.error(format!("a unit is a word of at most {MOST_CHARACTERS} characters, such as EUR or t")));
    }
    Ok(text.to_owned())
}
