//! From a solution in which only the feeder pipes are fractional to one in which each source has one.

use wasteopt_solver::mip::Fractional;

use super::common::Layout;
use crate::models::shared::arcs::Arcs;
use crate::models::shared::location::packing::Bin;

/// Packs the sources into the solution's hubs, with its devices. `tonnes` are the flows in each hub's trunk pipes.
pub fn pack(layout: &Layout, tonnes: &[Arcs], fractional: &Fractional) -> Option<Vec<f64>> {
    let data = layout.data;
    let values = fractional.milp.values(fractional.values);
    let heaviest_hub = data.heaviest_hub();
    let per_device = data.device_capacity.min(data.total_inflow());
    let bin = |hub: usize| Bin {
        least: 0.0,
        most: heaviest_hub.min(values.of(layout.devices[hub]) * per_device),
        carriers: tonnes[hub].clone(),
    };
    let bins = data.hubs.positions().map(|hub| values.is_set(layout.hubs[hub]).then(|| bin(hub))).collect();
    layout.feeders.packing(bins, vec![data.station_capacity; data.stations.len()]).pack(fractional)
}
