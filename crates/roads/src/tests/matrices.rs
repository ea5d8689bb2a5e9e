use std::collections::{BTreeSet, HashSet};

use wasteopt_dice::{Dice, cases};

use super::map::{Map, place};
use crate::network::sphere::{embed, km};
use crate::routing::courses::courses;
use crate::{By, Drives, LonLat, Options};

const SIDE: usize = 7;
/// The longest forbidden run has this many nodes, so a truck must remember one fewer.
const LONGEST_RUN: usize = 5;

/// A grid of ways with two nodes each.
struct Town {
    map: Map,
    places: Vec<LonLat>,
    /// From, to, the way's id, and its km/h.
    arcs: Vec<(usize, usize, usize, f64)>,
    forbidden: Vec<Vec<usize>>,
}

impl Town {
    fn new(dice: &mut Dice) -> Self {
        let mut town = Self { map: Map::default(), places: Vec::new(), arcs: Vec::new(), forbidden: Vec::new() };
        for node in 0..SIDE * SIDE {
            let [x, y] = [node % SIDE, node / SIDE].map(|step| step as f64 + dice.real(-0.3, 0.3));
            town.map.node(node, x, y, "");
            town.places.push(place(x, y));
        }
        let eastward = (0..SIDE * SIDE).filter(|node| node % SIDE > 0).map(|node| (node - 1, node));
        for (way, (from, to)) in eastward.chain((SIDE..SIDE * SIDE).map(|node| (node - SIDE, node))).enumerate() {
            let (oneway, speed) = (dice.pick(&["no", "no", "no", "yes", "-1"]), dice.pick(&[10.0, 20.0, 25.0]));
            if dice.chance(0.85) {
                town.map.way(way, &[from, to], &format!("oneway={oneway} maxspeed={speed}"));
                town.arcs.extend((oneway != "-1").then_some((from, to, way, speed)));
                town.arcs.extend((oneway != "yes").then_some((to, from, way, speed)));
            }
        }
        for _ in 0..25 {
            town.forbid_a_run(dice);
        }
        town
    }

    fn forbid_a_run(&mut self, dice: &mut Dice) {
        let (from, to, way, _) = dice.pick(&self.arcs);
        let (mut nodes, mut ways) = (vec![from, to], vec![way]);
        for _ in 2..dice.int(3, LONGEST_RUN) {
            let onward = self.arcs.iter().filter(|arc| arc.0 == nodes[nodes.len() - 1] && !nodes.contains(&arc.1));
            let onward: Vec<_> = onward.copied().collect();
            if onward.is_empty() {
                return;
            }
            let (_, next, way, _) = dice.pick(&onward);
            nodes.push(next);
            ways.push(way);
        }
        let via: String = ways[1..ways.len() - 1].iter().map(|way| format!(" via:w{way}")).collect();
        let via = if via.is_empty() { format!(" via:n{to}") } else { via };
        self.map.relation(&format!("from:w{way}{via} to:w{}", ways[ways.len() - 1]), "restriction=no_left_turn");
        self.forbidden.push(nodes);
    }

    /// Dijkstra's method on the last few nodes that were passed. In km or in minutes, to each node.
    fn best_from(&self, start: usize, by: By) -> Vec<f64> {
        let mut best = vec![f64::INFINITY; self.places.len()];
        let mut queue = BTreeSet::from([(0_u64, vec![start])]);
        let mut seen = HashSet::new();
        while let Some((bits, passed)) = queue.pop_first() {
            if !seen.insert(passed.clone()) {
                continue;
            }
            let (cost, here, before) = (f64::from_bits(bits), passed[passed.len() - 1], passed.iter().rev().nth(1));
            best[here] = best[here].min(cost);
            let leaving = || self.arcs.iter().filter(|arc| arc.0 == here);
            let is_dead_end = leaving().all(|arc| Some(&arc.1) == before);
            for &(_, next, _, speed) in leaving().filter(|arc| Some(&arc.1) != before || is_dead_end) {
                let run = [&passed[passed.len().saturating_sub(LONGEST_RUN - 1)..], &[next]].concat();
                if !self.forbidden.iter().any(|forbidden| run.ends_with(forbidden)) {
                    let length = km(embed(self.places[here]), embed(self.places[next]));
                    let step = if by == By::Time { 60.0 * length / speed } else { length };
                    queue.insert(((cost + step).to_bits(), run[run.len().saturating_sub(LONGEST_RUN - 1)..].to_vec()));
                }
            }
        }
        best
    }
}

#[test]
fn the_matrix_is_that_of_a_plain_dijkstra() {
    let mut pairs = 0;
    for seed in cases(12) {
        let dice = &mut Dice::new(seed);
        let town = Town::new(dice);
        let by = dice.pick(&[By::Time, By::Distance]);
        let drives = town.map.drives(&town.places, &Options { by, ..Options::default() });
        let connected: Vec<usize> = (0..town.places.len()).filter(|&node| drives.km_off_start(node) < 1e-6).collect();
        for &from in &connected {
            let best = town.best_from(from, by);
            for &to in &connected {
                let drive = drives.at(from, to).unwrap();
                let found = if by == By::Time { drive.minutes } else { drive.km };
                assert!((found - best[to]).abs() < 1e-3, "seed {seed}: {from} to {to} is {found}, not {}", best[to]);
                pairs += 1;
            }
        }
    }
    assert!(pairs > 10_000, "only {pairs} pairs were connected");
}

#[test]
fn a_pair_has_one_result_in_any_company_and_its_course_is_as_long() {
    for seed in cases(12) {
        let dice = &mut Dice::new(seed);
        let network = Town::new(dice).map.network(&Options::default());
        let places: Vec<LonLat> = (0..14).map(|_| place(dice.real(0.0, 6.0), dice.real(0.0, 6.0))).collect();
        let find = |from: &[LonLat], to: &[LonLat]| Drives::find(&network, By::Time, from, to, 2).unwrap();
        let (all, backward) = (find(&places, &places), find(&places, &places[..3]));
        for (from, to) in (0..places.len()).flat_map(|from| (0..3).map(move |to| (from, to))) {
            let drive = all.at(from, to).unwrap();
            assert_eq!(backward.at(from, to), Some(drive));
            assert_eq!(find(&[places[from]], &[places[to]]).at(0, 0), Some(drive));
            let pieces = courses(&network, &[[places[from], places[to]]]).unwrap().concat();
            let shape: Vec<LonLat> = pieces.into_iter().flat_map(|piece| network.streets.shape(piece)).collect();
            let drawn: f64 = shape.windows(2).map(|pair| km(embed(pair[0]), embed(pair[1]))).sum();
            assert!((drawn - drive.km).abs() < 1e-3, "seed {seed}: {drawn} km are drawn for {}", drive.km);
        }
    }
}
