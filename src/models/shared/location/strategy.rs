//! Which of the methods runs when.

use rand::RngExt;
use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Effort, Random, Run};
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};
use wasteopt_solver::search::ascent::{Ascent, Sizes};

use super::tree::{Budget, Tree};
use super::{Located, Network};

/// Up to this many arcs the solver alone is quicker.
const FEW_ARCS: usize = 600;
/// A site's value is computed for every size, which does not suit very many.
const MOST_MODULES: u32 = 200;

/// The tree with its root, unless the task or the model is not of its kind.
fn plant<'a, L: Located>(model: &'a L, run: &'a Run<L::Plan>, steps: usize) -> Option<(Tree<'a, L>, Ascent, Sizes)> {
    let allowed = model.sizes(&run.task);
    let mut tree =
        Tree::new(model, run).filter(|_| allowed.iter().all(|range| range.0 <= range.1 && range.1 <= MOST_MODULES))?;
    let start = Ascent::at(tree.relaxation.first_prices());
    let root = tree.ascend(&start, &allowed, steps);
    run.prove(tree.relaxation.to_goal(root.bound));
    Some((tree, root, allowed))
}

/// The root's prices per tonne: of the sources, then of the outlets.
pub fn root_prices<L: Located>(model: &L, run: &Run<L::Plan>, steps: usize) -> Option<Vec<f64>> {
    plant(model, run, steps).map(|(_, root, _)| root.prices)
}

/// Raises the root's bound now that a plan is known, and rules out what cannot beat that plan.
fn refine<L: Located>(tree: &mut Tree<L>, root: &mut Ascent, allowed: &mut Sizes) -> Result<()> {
    for _ in 0..3 {
        let before = tree.run.value();
        *root = tree.ascend(root, allowed, 500);
        tree.prove(root.bound);
        let slack = tree.enough() - root.bound;
        if tree.run.is_over() || slack.is_nan() || slack <= 0.0 {
            break;
        }
        tree.relaxation.drop_arcs(&root.prices, allowed, slack);
        tree.relaxation.tighten(allowed, slack);
        tree.dive(root, allowed, 40)?;
        if tree.run.value() >= before {
            break;
        }
    }
    *root = tree.ascend(root, allowed, 50);
    Ok(())
}

fn is_small(model: &impl Located) -> bool {
    model.network().cost.values().len() <= FEW_ARCS
}

/// Hands all that is not ruled out to the solver. False if that is too much.
fn prove_by_solver<L: Located>(tree: &mut Tree<L>, root: &Ascent, allowed: &Sizes) -> Result<bool> {
    let root = tree.ascend(root, allowed, 0);
    let Some((scope, ceiling)) = tree.scope(&root, allowed) else { return Ok(false) };
    Milp::new(&tree.model.restricted(&scope, &tree.run.task)?, tree.run).prove(ceiling).map(|_| true)
}

/// The burden if the mildest sites were filled first.
fn least_burden(network: &Network, allowed: &Sizes) -> f64 {
    let mut room: Vec<(f64, f64)> = network
        .sites
        .iter()
        .zip(allowed)
        .map(|(site, range)| (site.burden, site.heaviest * f64::from(range.1)))
        .collect();
    room.sort_by(|a, b| a.0.total_cmp(&b.0));
    let fill = |(left, sum): (f64, f64), (burden, tonnes): (f64, f64)| {
        (left - tonnes.min(left), sum + burden * tonnes.min(left))
    };
    room.into_iter().fold((network.waste.iter().sum(), 0.0), fill).1 * (1.0 - 1e-12)
}

/// `bounds_only` is for a model with rules that the network leaves out, for which the tree would be too weak.
pub fn prove<L: Located>(model: &L, run: &Run<L::Plan>, bounds_only: bool) -> Result<()> {
    if run.task.goal.single() == Some(1) && run.task.prefers_better() {
        run.prove(run.task.goal.value(&[0.0, least_burden(model.network(), &model.sizes(&run.task))]));
    }
    if bounds_only && !is_small(model) {
        plant(model, run, 1000);
    }
    if !bounds_only && !is_small(model) && prove_by_tree(model, run)? {
        return Ok(());
    }
    Milp::new(&model.unrestricted(model.sizes(&run.task), &run.task)?, run).prove(f64::INFINITY).map(drop)
}

/// False if the task is not of the tree's kind.
pub fn prove_by_tree<L: Located>(model: &L, run: &Run<L::Plan>) -> Result<bool> {
    let Some((mut tree, mut root, mut allowed)) = plant(model, run, 300) else { return Ok(false) };
    tree.dive(&root, &allowed, 30)?;
    refine(&mut tree, &mut root, &mut allowed)?;
    let unlimited = Budget { nodes: usize::MAX, leaves: usize::MAX };
    // With company, the solver already works on the other thread.
    let solver_waits = !tree.run.has_second_thread && tree.scope(&root, &allowed).is_some();
    tree.branch(&root, &allowed, if solver_waits { Budget { nodes: 3000, leaves: 12 } } else { unlimited }, true)?;
    if !tree.run.is_over() {
        prove_by_solver(&mut tree, &root, &allowed)?;
    }
    Ok(true)
}

pub fn search<L: Located>(model: &L, run: &Run<L::Plan>, effort: Effort, stream: u64) -> Result<()> {
    // The exact method begins with a dive of its own.
    if effort == Effort::Opening || (effort == Effort::Beside && is_small(model)) {
        return Ok(());
    }
    let Some((mut tree, mut root, mut allowed)) = plant(model, run, 100) else {
        return Milp::new(&model.unrestricted(model.sizes(&run.task), &run.task)?, run).search(effort, stream);
    };
    tree.is_heuristic = true;
    tree.dive(&root, &allowed, 12)?;
    refine(&mut tree, &mut root, &mut allowed)?;
    if run.best().is_none() {
        tree.branch(&root, &allowed, Budget { nodes: 2000, leaves: usize::MAX }, false)?;
    }
    let (mut regions, mut random) = (Regions { tree, root, allowed }, run.random(stream));
    let open = run.best().map_or(0, |plan| model.sizes_of(&plan).iter().filter(|&&size| size > 0).count());
    let mut stalls = 0;
    while !run.is_over() && stalls < 4 {
        let before = run.value();
        anneal(&mut regions, Schedule::descent(2 + open / 2), &mut random, &run.stop);
        stalls = if run.value() < before { 0 } else { stalls + 1 };
        if effort == Effort::Beside
            && stream == 1
            && stalls > 0
            && prove_by_solver(&mut regions.tree, &regions.root, &regions.allowed)?
        {
            break;
        }
    }
    Ok(())
}

/// Keeps the best plan's sizes, but for the sites nearest to a random source.
struct Regions<'a, L: Located> {
    tree: Tree<'a, L>,
    root: Ascent,
    allowed: Sizes,
}

impl<L: Located> Walk for Regions<'_, L> {
    fn cost(&self) -> f64 {
        self.tree.run.value()
    }

    fn step(&mut self, _threshold: f64, random: &mut Random) {
        let (network, Some(plan)) = (self.tree.model.network(), self.tree.run.best()) else { return };
        let (sizes, source) = (self.tree.model.sizes_of(&plan), random.random_range(0..network.waste.len()));
        let mut nearest: Vec<usize> = (0..sizes.len()).collect();
        nearest.sort_by(|&a, &b| network.cost.at(a, source).total_cmp(&network.cost.at(b, source)));
        let (mut region, mut open_left): (Sizes, u32) =
            (sizes.iter().map(|&size| (size, size)).collect(), random.random_range(2..=5));
        for site in nearest {
            region[site] = self.allowed[site];
            open_left -= u32::from(sizes[site] > 0);
            if open_left == 0 {
                break;
            }
        }
        let start = self.tree.ascend(&self.root, &region, 150);
        // A part that the solver refuses is only a move that failed.
        self.tree
            .dive(&start, &region, 30)
            .and_then(|()| self.tree.branch(&start, &region, Budget { nodes: 15, leaves: usize::MAX }, false))
            .ok();
    }
}
