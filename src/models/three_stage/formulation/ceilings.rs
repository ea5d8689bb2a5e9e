//! The most that can enter each facility and pass each link in any plan. Every big M is one of these.

use crate::models::three_stage::data::{FACILITY_LEVELS, ThreeStage};

pub struct Ceilings {
    /// By node.
    pub entering: Vec<f64>,
    /// By link.
    pub carried: Vec<f64>,
}

impl Ceilings {
    /// From the amount of waste alone.
    pub fn by_waste(data: &ThreeStage) -> Self {
        Self::new(data, |_| f64::INFINITY)
    }

    /// From the amount of waste and the capacities.
    pub fn by_capacities(data: &ThreeStage) -> Self {
        Self::new(data, |node| data.facilities[node].capacity)
    }

    fn new(data: &ThreeStage, capacity: impl Fn(usize) -> f64) -> Self {
        let mut entering = vec![0.0; data.nodes.len()];
        let mut reaching = data.total_waste();
        for level in FACILITY_LEVELS {
            for node in data.level(level) {
                entering[node] = capacity(node).min(reaching);
            }
            reaching *= data.most_growth(level);
        }
        let leaving = |node: usize| data.output(node, entering[node]);
        let carried = data.links.iter().map(|link| leaving(link.from).min(entering[link.to])).collect();
        Self { entering, carried }
    }
}
