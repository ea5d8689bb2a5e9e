//! One site's subproblem: the continuous knapsack of the sources that pay to be served.

/// A source, with what each of its tonnes adds to the Lagrangian at this site.
#[derive(Clone, Copy, Debug)]
struct Item {
    rate: f64,
    tonnes: f64,
    source: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Knapsack {
    items: Vec<Item>,
    /// Only sources below this rate are gathered; it stands in for the rate of all others.
    pub reach: f64,
    /// Whether no source was left out, so that there is nothing to stand in for.
    complete: bool,
    /// The tonnes at a negative rate.
    paying: f64,
}

/// The cheapest way to hold a load.
#[derive(Clone, Copy, Debug, Default)]
pub struct Filling {
    pub load: f64,
    /// Infinite if the site cannot reach the load.
    pub cost: f64,
    /// The rate at which a source is just worth taking.
    pub threshold: f64,
    /// Whether it relies on the stand-in for sources that were not gathered.
    pub padded: bool,
}

impl Knapsack {
    /// `arcs` are sources with their cost per tonne; `unit` is the site's own, and `prices` are the sources'.
    pub fn gather(&mut self, arcs: &[(u32, f64)], unit: f64, prices: &[f64], waste: &[f64]) {
        self.items.clear();
        self.paying = 0.0;
        for &(source, cost) in arcs {
            let rate = cost + unit - prices[source as usize];
            if rate < self.reach {
                let tonnes = waste[source as usize];
                self.paying += if rate < 0.0 { tonnes } else { 0.0 };
                self.items.push(Item { rate, tonnes, source });
            }
        }
        self.complete = self.items.len() == arcs.len();
    }

    pub fn sort(&mut self) {
        self.items.sort_unstable_by(|a, b| a.rate.total_cmp(&b.rate));
    }

    /// Cheaper than [`sort`](Self::sort) where only one load, of at most `most`, will be asked for.
    pub fn arrange(&mut self, most: f64) {
        if self.paying <= most {
            return;
        }
        let (mut start, mut end, mut before) = (0, self.items.len(), 0.0);
        while end - start > 12 {
            let half = (end - start) / 2;
            let (cheaper, ..) = self.items[start..end].select_nth_unstable_by(half, |a, b| a.rate.total_cmp(&b.rate));
            let tonnes: f64 = cheaper.iter().map(|item| item.tonnes).sum();
            if before + tonnes >= most {
                end = start + half;
            } else {
                (start, before) = (start + half, before + tonnes);
            }
        }
        self.items[start..end].sort_unstable_by(|a, b| a.rate.total_cmp(&b.rate));
    }

    /// The cheapest load from `least` to `most`. `take` gets each source with the tonnes taken from it.
    pub fn fill(&self, least: f64, most: f64, mut take: impl FnMut(usize, f64)) -> Filling {
        let load = self.paying.clamp(least, most);
        let (mut filling, mut missing) = (Filling { load, ..Filling::default() }, load);
        for item in &self.items {
            if missing <= 0.0 {
                break;
            }
            let tonnes = item.tonnes.min(missing);
            take(item.source as usize, tonnes);
            (filling.cost, filling.threshold, missing) =
                (filling.cost + item.rate * tonnes, item.rate, missing - tonnes);
        }
        if missing > 1e-9 * load {
            let rate = if self.complete { f64::INFINITY } else { self.reach };
            filling = Filling { load, cost: filling.cost + rate * missing, threshold: rate, padded: !self.complete };
        } else if load == self.paying {
            filling.threshold = 0.0;
        }
        filling
    }
}
