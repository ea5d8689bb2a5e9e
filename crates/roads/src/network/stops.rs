//! Puts a place on the nearest point of a road where a truck may stop.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::cost::{CM_PER_KM, Cost};
use super::sphere::{self, LonLat, Point};
use super::streets::{Edge, Streets, reverse};
use super::turns::{State, Turns};

/// A straight piece of road, with its edge along the way's nodes, and the position of its first point.
type Segment = GeomWithData<Line<Point>, (Edge, u32)>;

/// A point of an open edge.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub edge: Edge,
    /// From the edge's start.
    pub cm: u32,
    /// Of driving there from that start.
    pub cost: Cost,
}

/// Where a truck serves a place.
pub struct Stop {
    /// One for each direction, and at a junction for each of its roads.
    pub spots: Vec<Spot>,
    /// The states in which a truck leaves, each with the cost to the end of its edge. It has no restricted way behind it.
    pub departures: Vec<(State, Cost)>,
    /// The states in which a truck arrives, each with the cost from the start of its edge.
    pub arrivals: Vec<(State, Cost)>,
    /// From the place to its road.
    pub km_off: f64,
}

impl Stop {
    /// The cheapest way to another stop that stays on one edge, with its two ends.
    pub fn straight_to(&self, other: &Self) -> Option<(Cost, Spot, Spot)> {
        let pairs = self.spots.iter().flat_map(|&from| other.spots.iter().map(move |&to| (from, to)));
        let ahead = pairs.filter(|(from, to)| from.edge == to.edge && from.cm <= to.cm);
        ahead.map(|(from, to)| (to.cost - from.cost, from, to)).min_by_key(|&(cost, ..)| cost)
    }
}

pub struct Kerbs(RTree<Segment>);

impl Kerbs {
    pub fn new(streets: &Streets, turns: &Turns) -> Self {
        let is_connected = |edge: Edge| turns.is_connected[edge as usize] || turns.is_connected[reverse(edge) as usize];
        let mut segments = Vec::new();
        for edge in streets.edges().step_by(2).filter(|&edge| is_connected(edge) && streets.road(edge).allows_stops) {
            let points = &streets.stretch(edge).points;
            for first in points.start..points.end - 1 {
                let [from, to] = [first, first + 1].map(|point| sphere::embed(streets.shapes[point as usize]));
                if from != to {
                    segments.push(Segment::new(Line::new(from, to), (edge, first)));
                }
            }
        }
        Self(RTree::bulk_load(segments))
    }

    /// `None` if there is no road to stop on.
    pub fn stop(&self, place: LonLat, streets: &Streets, turns: &Turns) -> Option<Stop> {
        let point = sphere::embed(place);
        let segment = self.0.nearest_neighbor(point)?;
        let nearest = segment.geom().nearest_point(&point);
        let (edge, first) = segment.data;
        let into_segment = (sphere::km(segment.geom().from, nearest) * CM_PER_KM).round() as u32;
        let cm = streets.along[first as usize].saturating_add(into_segment).min(streets.along[first as usize + 1]);

        let open = points_at(edge, cm, streets).into_iter().filter(|&(edge, _)| streets.is_open(edge));
        let spots: Vec<Spot> = open.map(|(edge, cm)| Spot { edge, cm, cost: streets.cost(edge, cm) }).collect();
        let arrivals =
            |spot: &Spot| turns.states.of(spot.edge).iter().map(|&state| (state, spot.cost)).collect::<Vec<_>>();
        Some(Stop {
            departures: spots.iter().map(|spot| (spot.edge, turns.costs[spot.edge as usize] - spot.cost)).collect(),
            arrivals: spots.iter().flat_map(arrivals).collect(),
            km_off: sphere::km(point, nearest),
            spots,
        })
    }
}

/// A point of an edge, on every edge that has it. At a barrier it stays on its own side.
fn points_at(edge: Edge, cm: u32, streets: &Streets) -> Vec<(Edge, u32)> {
    let length = streets.length(edge);
    let junction = [(0, streets.start(edge)), (length, streets.end(edge))].into_iter().find(|&(at, _)| at == cm);
    match junction {
        Some((_, node)) if !streets.is_blocked[node as usize] => {
            let both_ways = |&edge: &Edge| [(edge, 0), (reverse(edge), streets.length(edge))];
            streets.starting_at(node).iter().flat_map(both_ways).collect()
        }
        _ => vec![(edge, cm), (reverse(edge), length - cm)],
    }
}
