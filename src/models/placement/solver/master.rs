//! The LP over clusters, whose dual prices the column generation tries.
//!
//! Its rows serve each source, limit each landfill, and limit the count. Each source has two further columns that keep
//! its price within a box (Marsten, Hogan and Blankenship 1975). No bound is taken from the LP's value.

use wasteopt_base::{Result, Stop};
use wasteopt_solver::program::highs::Highs;
use wasteopt_solver::program::tolerance::FRACTIONAL;
use wasteopt_solver::program::{Ending, Linear, Program};

use super::field::{Field, Point, direct_cost};
use super::pricing::Cluster;
use super::tuning::{COLUMNS_PER_SOURCE, SPARE_COLUMNS};

/// HiGHS's `simplex_strategy` for the primal simplex. New columns and costs leave the last basis feasible for it.
const PRIMAL_SIMPLEX: usize = 4;
/// One column covers a source at the top of its box, and one uncovers it at the bottom.
const BOX_COLUMNS_PER_SOURCE: usize = 2;
/// A box column above this is in use. It is the tolerance to which HiGHS holds an LP's rows.
const IN_USE: f64 = 1e-7;
/// A column whose reduced cost is below this may be in the basis, so it is never dropped.
const BASIC: f64 = 1e-9;

/// An optimum of the LP.
pub struct Solution {
    /// Its cost, without the part that is the same wherever the stations stand.
    pub value: f64,
    /// Per tonne: the sources', then the landfills'.
    pub prices: Vec<f64>,
    /// The dual price of the count, which a new cluster's reduced cost must be below.
    pub hurdle: f64,
    /// Whether a price lies on the edge of its box.
    pub is_boxed_in: bool,
    /// The places of the clusters in use, by falling share.
    pub places: Vec<Point>,
}

pub struct Master<'a> {
    field: &'a Field<'a>,
    highs: Highs,
    /// The columns of the boxes and then those of direct haul come before this one.
    first_cluster: usize,
    /// The place of each cluster's column.
    places: Vec<Point>,
}

/// A whole source to a landfill. Where no landfill has a limit, only its cheapest can matter.
fn direct_columns(field: &Field, total: f64) -> Vec<Linear> {
    let data = field.data;
    let is_limited = data.landfill_capacity.iter().any(|&capacity| capacity < total);
    let mut columns = Vec::new();
    for (source, &waste) in field.waste.iter().enumerate().filter(|_| data.direct_haul) {
        for landfill in data.landfills.positions().filter(|&landfill| is_limited || landfill == field.direct[source].1)
        {
            let entries = [(source, 1.0), (field.waste.len() + landfill, waste / total)];
            columns.push(Linear::of(entries, waste * direct_cost(data, source, landfill)));
        }
    }
    columns
}

impl<'a> Master<'a> {
    /// `prices` give the scale of the costs. The box is yet to be set.
    pub fn new(field: &'a Field<'a>, stations: usize, prices: &[f64]) -> Result<Self> {
        let total = field.data.total_waste();
        let mut program = Program::default();
        let mut costs = Vec::new();
        for (waste, price) in field.waste.iter().zip(prices) {
            let cover = program.add_column(0.0, f64::INFINITY, false);
            let uncover = program.add_column(0.0, f64::INFINITY, false);
            program.rows.push([(cover as u32, 1.0), (uncover as u32, -1.0)], 1.0, 1.0);
            costs.push((cover, waste * price));
        }
        for capacity in &field.data.landfill_capacity {
            program.rows.push([], f64::NEG_INFINITY, capacity / total);
        }
        program.rows.push([], f64::NEG_INFINITY, stations as f64);
        let costs = Linear::of(costs, 0.0);
        let scale = costs.terms.iter().map(|(_, cost)| cost.abs()).sum();
        let mut highs = Highs::new(&program, &costs, Some(scale))?;
        highs.set_whole(c"simplex_strategy", PRIMAL_SIMPLEX);
        highs.set_text(c"presolve", c"off");
        let direct = direct_columns(field, total);
        if !direct.is_empty() {
            highs.add_columns(&direct)?;
        }
        let first_cluster = BOX_COLUMNS_PER_SOURCE * field.waste.len() + direct.len();
        Ok(Self { field, highs, first_cluster, places: Vec::new() })
    }

    fn box_columns(&self) -> usize {
        BOX_COLUMNS_PER_SOURCE * self.field.waste.len()
    }

    /// Keeps each source's price within `width` of `centre`.
    pub fn set_box(&mut self, centre: &[f64], width: f64) {
        for (source, (waste, price)) in self.field.waste.iter().zip(centre).enumerate() {
            let cover = BOX_COLUMNS_PER_SOURCE * source;
            self.highs.set_cost(cover, waste * (price + width));
            self.highs.set_cost(cover + 1, -waste * (price - width));
        }
    }

    pub fn add(&mut self, clusters: &[Cluster]) -> Result<()> {
        let total = self.field.data.total_waste();
        let columns: Vec<Linear> = clusters.iter().map(|cluster| self.column(cluster, total)).collect();
        self.places.extend(clusters.iter().map(|cluster| cluster.place));
        self.highs.add_columns(&columns)
    }

    /// A cluster's entries by row, with its cost as the constant. Landfills' rows are in shares of the `total` waste.
    fn column(&self, cluster: &Cluster, total: f64) -> Linear {
        let field = self.field;
        let first_landfill_row = field.waste.len();
        let count_row = first_landfill_row + field.landfills.len();
        let km = |point: Point| field.space.between(point, cluster.place);
        let mut entries = Vec::with_capacity(cluster.tonnes.len() + 2);
        let mut cost = 0.0;
        for &(source, tonnes) in &cluster.tonnes {
            entries.push((source, tonnes / field.waste[source]));
            cost += field.collection * tonnes * km(field.sources[source]);
        }
        if let Some(landfill) = cluster.landfill {
            let load = cluster.load();
            entries.push((first_landfill_row + landfill, load / total));
            cost += load * (field.haul * km(field.landfills[landfill]) + field.surcharges[landfill]);
        }
        entries.push((count_row, 1.0));
        Linear::of(entries, cost)
    }

    /// `None` if the LP was stopped, or failed.
    pub fn solve(&mut self, stop: &Stop) -> Option<Solution> {
        let outcome = self.highs.solve(stop);
        let (Ending::Solved, Some(values)) = (outcome.ending, outcome.values) else { return None };
        let (box_values, shares) = (&values[..self.box_columns()], &values[self.first_cluster..]);
        let mut boxes = box_values.chunks(BOX_COLUMNS_PER_SOURCE).zip(self.field.waste);
        let duals = self.highs.duals();
        let solution = Solution {
            value: outcome.value,
            prices: self.prices(&duals),
            hurdle: duals[duals.len() - 1].min(0.0),
            is_boxed_in: boxes.any(|(values, &waste)| waste > 0.0 && values.iter().any(|&value| value > IN_USE)),
            places: self.places_in_use(shares),
        };
        if self.places.len() > SPARE_COLUMNS + COLUMNS_PER_SOURCE * self.field.waste.len() {
            self.drop_worse_half();
        }
        Some(solution)
    }

    /// The duals per tonne. A landfill's price is never negative, whatever the solver says, as the bound needs that.
    fn prices(&self, duals: &[f64]) -> Vec<f64> {
        let Field { data, waste, .. } = self.field;
        let total = data.total_waste();
        let of_sources = duals.iter().zip(*waste).map(|(dual, &waste)| if waste > 0.0 { dual / waste } else { 0.0 });
        let landfill_duals = duals[waste.len()..].iter().take(data.landfill_capacity.len());
        of_sources.chain(landfill_duals.map(|dual| (-dual / total).max(0.0))).collect()
    }

    fn places_in_use(&self, shares: &[f64]) -> Vec<Point> {
        let mut used: Vec<usize> = (0..self.places.len()).filter(|&cluster| shares[cluster] > FRACTIONAL).collect();
        used.sort_by(|&a, &b| shares[b].total_cmp(&shares[a]));
        used.into_iter().map(|cluster| self.places[cluster]).collect()
    }

    /// Drops the clusters with the higher reduced costs.
    fn drop_worse_half(&mut self) {
        let first = self.first_cluster;
        let costs = self.highs.reduced_costs();
        let mut of_clusters = costs[first..].to_vec();
        let (_, median, _) = of_clusters.select_nth_unstable_by(self.places.len() / 2, f64::total_cmp);
        let most = median.max(BASIC);
        let keep: Vec<bool> = costs.iter().enumerate().map(|(column, &cost)| column < first || cost <= most).collect();
        self.highs.retain_columns(&keep);
        let kept = self.places.iter().zip(&keep[first..]).filter(|&(_, &keep)| keep);
        self.places = kept.map(|(&place, _)| place).collect();
    }
}
