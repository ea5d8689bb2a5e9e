//! The streets that the best ways follow.

use indexmap::IndexMap;
use wasteopt_base::Result;

use super::search::{Direction, Search};
use crate::network::cost::NO_WAY;
use crate::network::sphere::LonLat;
use crate::network::stops::Stop;
use crate::network::streets::{Edge, Piece};
use crate::network::whole::Network;

/// For each pair of places, its pieces in driving order. Pairs with the same end share one search.
pub fn courses(network: &Network, pairs: &[[LonLat; 2]]) -> Result<Vec<Vec<Piece>>> {
    let mut by_end = IndexMap::<[u64; 2], Vec<usize>>::new();
    for (position, [_, end]) in pairs.iter().enumerate() {
        by_end.entry(end.map(f64::to_bits)).or_default().push(position);
    }
    let mut courses = vec![Vec::new(); pairs.len()];
    let mut search = Search::new(&network.turns, Direction::Backward);
    for (end, positions) in by_end {
        let end = network.stop(end.map(f64::from_bits))?;
        let starts: Vec<LonLat> = positions.iter().map(|&position| pairs[position][0]).collect();
        let starts = network.stops(&starts)?;
        search.run(&end, &starts);
        for (position, start) in positions.into_iter().zip(&starts) {
            courses[position] = course(network, &search, start, &end);
        }
    }
    Ok(courses)
}

fn course(network: &Network, search: &Search, start: &Stop, end: &Stop) -> Vec<Piece> {
    let (cost, first) = search.best_end(start);
    if let Some((_, from, to)) = start.straight_to(end).filter(|&(straight, ..)| straight <= cost) {
        return vec![Piece { edge: from.edge, from: from.cm, to: to.cm }];
    }
    if cost == NO_WAY {
        return Vec::new();
    }
    let edges = search.trace(first).into_iter().map(|state| network.turns.edges[state as usize]);
    let mut pieces: Vec<Piece> = edges.map(|edge| network.streets.whole(edge)).collect();
    let last = pieces.len() - 1;
    // A stop at the junction of a loop lies on both ends of it.
    pieces[0].from = points_on(start, pieces[0].edge).max().unwrap_or_default();
    pieces[last].to = points_on(end, pieces[last].edge).min().unwrap_or_default();
    pieces
}

fn points_on(stop: &Stop, edge: Edge) -> impl Iterator<Item = u32> {
    stop.spots.iter().filter(move |spot| spot.edge == edge).map(|spot| spot.cm)
}
