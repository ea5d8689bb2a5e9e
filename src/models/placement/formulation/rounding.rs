//! From a solution in which only the shares are fractional to one in which each source goes whole.

use good_lp::Variable;
use wasteopt_solver::mip::Fractional;

use super::common::Hauls;
use crate::models::placement::data::Placement;
use crate::models::shared::Allocation;
use crate::models::shared::location::Located;
use crate::models::shared::location::packing::Bin;

/// Packs the sources into the stations that the solution opens.
pub fn pack(
    data: &Placement,
    open: &[Variable],
    shares: &Allocation,
    hauls: &Hauls,
    fractional: &Fractional,
) -> Option<Vec<f64>> {
    let values = fractional.milp.values(fractional.values);
    let bin = |station: usize| Bin {
        least: 0.0,
        most: data.network().sites[station].heaviest,
        carriers: hauls.by_station[station].clone(),
    };
    let bins = data.sites.positions().map(|station| values.is_set(open[station]).then(|| bin(station))).collect();
    shares.packing(bins, data.landfill_capacity.clone()).pack(fractional)
}
