//! The variables and rows that both formulations have. Equations are those of Wan et al. (2024).

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Id;
use wasteopt_solver::program::Builder;
use wasteopt_solver::program::tolerance::LEEWAY;

use crate::models::shared::Allocation;
use crate::models::sizing::data::{Rule, Sizing};

/// The tanks that station j sends to site k each day.
pub struct Tanks {
    pub station: usize,
    pub site: usize,
    /// How many. Their sum over the sites is the paper's h(j).
    pub count: Variable,
    /// s(j,k): the tonnes in all of them.
    pub tonnes: Variable,
}

pub struct Variables<'a> {
    pub data: &'a Sizing,
    /// X(j).
    pub open: Vec<Variable>,
    /// p(i,j), as a share of the source's waste q(i).
    pub shares: Allocation<'a>,
    /// Sorted by station.
    pub tanks: Vec<Tanks>,
    /// By station.
    pub most_tanks: Vec<f64>,
    pub total_waste: f64,
}

impl<'a> Variables<'a> {
    /// Adds the shares on these `arcs`, and the tanks of each station up to its `most_tanks`.
    pub fn new(
        data: &'a Sizing,
        builder: &mut Builder,
        open: Vec<Variable>,
        arcs: &[Vec<usize>],
        most_tanks: Vec<f64>,
    ) -> Self {
        let total_waste = data.total_waste();
        let shares = Allocation::new(builder, &data.sources, &data.waste, &data.stations, arcs, data.is_whole());
        let mut tanks = Vec::new();
        for station in data.stations.positions().filter(|&station| most_tanks[station] > 0.0) {
            for site in data.sites_in_reach(station) {
                let ids = [data.stations.id(station), data.sites.id(site)];
                let count = builder.integer("tanks", &ids, most_tanks[station]);
                let tonnes = builder.continuous("tonnes", &ids, total_waste);
                tanks.push(Tanks { station, site, count, tonnes });
            }
        }
        Self { data, open, shares, tanks, most_tanks, total_waste }
    }

    pub fn tanks_from(&self, station: usize) -> &[Tanks] {
        let start = self.tanks.partition_point(|tanks| tanks.station < station);
        let end = self.tanks.partition_point(|tanks| tanks.station <= station);
        &self.tanks[start..end]
    }

    pub fn tanks_to(&self, site: usize) -> impl Iterator<Item = &Tanks> {
        self.tanks.iter().filter(move |tanks| tanks.site == site)
    }

    /// h(j).
    pub fn tank_count(&self, station: usize) -> Expression {
        self.tanks_from(station).iter().map(|tanks| tanks.count).sum()
    }

    fn ids(&self, tanks: &Tanks) -> [&'a Id; 2] {
        [self.data.stations.id(tanks.station), self.data.sites.id(tanks.site)]
    }

    /// Eq. 1: the cost of construction (Eq. 2), operation (Eq. 3), collection (Eq. 4) and transfer (Eq. 5).
    ///
    /// Eq. 2 needs no factor X(j), as a closed station has no tank.
    /// Repair: Eq. 5 charges every tank to every site. Here a tank goes to one.
    pub fn cost(&self) -> Expression {
        let data = self.data;
        // Eqs. 3 and 4.
        let mut cost = self.shares.total(|source, station| data.waste[source] * data.tonne_cost(source, station));
        // Eqs. 2 and 5.
        for tanks in &self.tanks {
            cost.add_mul(data.tank_cost(tanks.station, tanks.site), tanks.count);
        }
        cost
    }

    /// Eq. 6, if the instance has a nuisance: each station's load, weighted by the people near it.
    ///
    /// The load is written as Σk s(j,k), and needs no factor X(j), as a closed station has none.
    pub fn nuisance(&self) -> Option<Expression> {
        let per_tonne = self.data.nuisance.as_ref()?;
        Some(self.tanks.iter().map(|tanks| per_tonne[tanks.station] * tanks.tonnes).sum())
    }

    /// Eq. 7: q(i) = Σj p(i,j), here divided by q(i).
    ///
    /// Departure: unless `assignment` is `split`, a source goes whole to one station, as Section 2 has it in words.
    pub fn served_in_full(&self, builder: &mut Builder) {
        self.shares.served_in_full(builder);
    }

    /// Eq. 8: what is collected is sent on.
    ///
    /// Repair: it holds for each station. As printed, it holds only for the sum over all.
    pub fn balance(&self, builder: &mut Builder, station: usize, load: &Expression) {
        let sent: Expression = self.tanks_from(station).iter().map(|tanks| tanks.tonnes).sum();
        builder.rule("balance", &[self.data.stations.id(station)], constraint!(sent == load.clone()));
    }

    /// Eq. 11: the tanks hold the load.
    ///
    /// Departure: it holds for each pair of station and site, as a tank goes to one site.
    pub fn tank_capacity(&self, builder: &mut Builder, tanks: &Tanks) {
        let fullest = self.data.tank.min(self.total_waste);
        builder.rule("tank-capacity", &self.ids(tanks), constraint!(tanks.tonnes <= fullest * tanks.count));
    }

    /// Eq. 12: the tanks are filled to at least the share γ.
    ///
    /// Repair: it holds for each pair of station and site, not only for a station's sum.
    pub fn min_load(&self, builder: &mut Builder, tanks: &Tanks) {
        if self.data.min_load > 0.0 {
            let lightest = self.data.lightest_tank();
            builder.rule("min-load", &self.ids(tanks), constraint!(tanks.tonnes >= lightest * tanks.count));
        }
    }

    /// Eq. 15: C ≤ C(max).
    pub fn budget(&self, builder: &mut Builder, cost: &Expression) {
        builder.rule("budget", &[], constraint!(cost.clone() <= self.data.budget));
    }

    /// Repair: a site takes at most its capacity S(k), which the paper lists but has in no constraint.
    pub fn site_capacities(&self, builder: &mut Builder) {
        for (site, &capacity) in self.data.site_capacity.iter().enumerate() {
            let dumped: Expression = self.tanks_to(site).map(|tanks| tanks.tonnes).sum();
            builder.rule("site-capacity", &[self.data.sites.id(site)], constraint!(dumped <= capacity));
        }
    }

    /// With `assignment: nearest`: if a station is open, a source goes there or to one that is no farther.
    ///
    /// The paper says so in Section 2, but in no equation.
    pub fn nearest_station(&self, builder: &mut Builder) {
        let data = self.data;
        if data.rule != Rule::Nearest {
            return;
        }
        for (source, arcs) in self.shares.arcs.iter().enumerate() {
            let km = data.collection_km.row(source);
            let can_serve = |&station: &usize| self.most_tanks[station] > 0.0 && km[station].is_finite();
            for station in data.stations.positions().filter(can_serve) {
                let farthest = km[station] * (1.0 + LEEWAY);
                let no_farther: Expression =
                    arcs.iter().filter(|&&(other, _)| km[other] <= farthest).map(|&(_, share)| share).sum();
                let ids = [data.sources.id(source), data.stations.id(station)];
                builder.rule("nearest", &ids, constraint!(no_farther >= self.open[station]));
            }
        }
    }
}
