//! From a solution in which only the shares are fractional to one in which each source goes whole.

use wasteopt_solver::mip::Fractional;

use super::common::Variables;
use crate::models::shared::location::packing::Bin;
use crate::models::sizing::data::Rule;

/// Packs the sources into the tanks of the solution.
pub fn pack(model: &Variables, fractional: &Fractional) -> Option<Vec<f64>> {
    let data = model.data;
    // Split sources need no packing, and the packing knows nothing of the nearest station.
    if data.rule != Rule::Single {
        return None;
    }
    let values = fractional.milp.values(fractional.values);
    let mut bins: Vec<Option<Bin>> = data.stations.iter().map(|_| None).collect();
    for tanks in model.tanks.iter().filter(|tanks| values.is_set(tanks.count)) {
        let bin = bins[tanks.station].get_or_insert(Bin { least: 0.0, most: 0.0, carriers: Vec::new() });
        bin.least += data.lightest_tank() * values.of(tanks.count);
        bin.most += data.tank * values.of(tanks.count);
        bin.carriers.push((tanks.site, tanks.tonnes));
    }
    model.shares.packing(bins, data.site_capacity.clone()).pack(fractional)
}
