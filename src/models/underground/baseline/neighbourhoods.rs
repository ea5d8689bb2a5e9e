//! The variable neighbourhood search of Liu et al., 5.2.3. Their UCP is a source, their CCP a hub, their UTS a station.

use rand::seq::SliceRandom;
use wasteopt_base::Stop;
use wasteopt_solver::run::Random;

use super::network::{Network, Region};

#[derive(Clone, Copy, Debug)]
pub enum Neighbourhood {
    /// 1: an open hub hands its sources to a closed one.
    ExchangeHubs,
    /// 2: a source goes to any other hub.
    ReassignSource,
    /// 3: an open station hands its hubs to a closed one.
    ExchangeStations,
    /// 4: an open hub goes to any other station.
    ReassignHub,
}

pub const NEIGHBOURHOODS: [Neighbourhood; 4] = [
    Neighbourhood::ExchangeHubs,
    Neighbourhood::ReassignSource,
    Neighbourhood::ExchangeStations,
    Neighbourhood::ReassignHub,
];

#[derive(Clone, Copy)]
pub struct Move {
    neighbourhood: Neighbourhood,
    /// The facility that is given up, or the client that is reassigned.
    subject: usize,
    target: usize,
}

pub struct Vns<'a> {
    pub region: &'a Region<'a>,
    pub stop: &'a Stop,
}

impl Vns<'_> {
    /// Shakes and descends, with each neighbourhood in turn for the shaking, until all four have failed in a row.
    pub fn search(&self, start: Network, random: &mut Random) -> Network {
        self.until_all_fail(start, |best, neighbourhood| Some(self.descend(self.shake(best, neighbourhood, random)?)))
    }

    /// The local search. It ends where no neighbourhood has a cheaper network.
    pub fn descend(&self, start: Network) -> Network {
        self.until_all_fail(start, |best, neighbourhood| self.sweep(best, neighbourhood))
    }

    /// VNS's change of neighbourhood: after a success back to the first, and after a failure on to the next.
    fn until_all_fail(
        &self,
        mut best: Network,
        mut attempt: impl FnMut(&Network, Neighbourhood) -> Option<Network>,
    ) -> Network {
        let mut failures = 0;
        while failures < NEIGHBOURHOODS.len() && !self.stop.is_due() {
            match attempt(&best, NEIGHBOURHOODS[failures]) {
                Some(network) if network.cost < best.cost => {
                    best = network;
                    failures = 0;
                }
                _ => failures += 1,
            }
        }
        best
    }

    /// A random feasible neighbour. For an infeasible network, one that is no further from feasible.
    pub fn shake(&self, network: &Network, neighbourhood: Neighbourhood, random: &mut Random) -> Option<Network> {
        let mut moves = self.moves(network, neighbourhood);
        moves.shuffle(random);
        moves
            .into_iter()
            .take_while(|_| !self.stop.is_due())
            .filter_map(|change| self.apply(network, change))
            .find(|neighbour| neighbour.penalty <= network.penalty)
    }

    /// Tries each move once, and keeps those that pay. `None` if none does.
    fn sweep(&self, start: &Network, neighbourhood: Neighbourhood) -> Option<Network> {
        let mut improved: Option<Network> = None;
        for change in self.moves(start, neighbourhood).into_iter().take_while(|_| !self.stop.is_due()) {
            let current = improved.as_ref().unwrap_or(start);
            if let Some(neighbour) = self.apply(current, change)
                && neighbour.cost < current.cost
            {
                improved = Some(neighbour);
            }
        }
        improved
    }

    pub fn moves(&self, network: &Network, neighbourhood: Neighbourhood) -> Vec<Move> {
        let region = self.region;
        let mut moves = Vec::new();
        let mut add = |subject: usize, targets: &[usize]| {
            moves.extend(targets.iter().map(|&target| Move { neighbourhood, subject, target }));
        };
        match neighbourhood {
            Neighbourhood::ExchangeHubs | Neighbourhood::ExchangeStations => {
                let is_open = match neighbourhood {
                    Neighbourhood::ExchangeHubs => network.open_hubs(),
                    _ => self.open_stations(network),
                };
                let (open, closed): (Vec<usize>, Vec<usize>) = (0..is_open.len()).partition(|&one| is_open[one]);
                for facility in open {
                    add(facility, &closed);
                }
            }
            Neighbourhood::ReassignSource => {
                for (source, hubs) in region.hubs_in_reach.iter().enumerate() {
                    add(source, hubs);
                }
            }
            Neighbourhood::ReassignHub => {
                for (hub, stations) in region.stations_in_reach.iter().enumerate() {
                    add(hub, stations);
                }
            }
        }
        moves
    }

    /// `None` if the move changes nothing or cannot be made, as after another move of the same sweep.
    pub fn apply(&self, network: &Network, change: Move) -> Option<Network> {
        let Move { neighbourhood, subject, target } = change;
        match neighbourhood {
            Neighbourhood::ExchangeHubs => self.exchange_hubs(network, subject, target),
            Neighbourhood::ReassignSource => self.reassign_source(network, subject, target),
            Neighbourhood::ExchangeStations => self.exchange_stations(network, subject, target),
            Neighbourhood::ReassignHub => self.reassign_hub(network, subject, target),
        }
    }

    /// The new hub takes over the old one's station too, if it reaches that.
    fn exchange_hubs(&self, network: &Network, from: usize, to: usize) -> Option<Network> {
        let sources = (0..network.hub_of.len()).filter(|&source| network.hub_of[source] == from);
        let exchange = Exchange { from, to, is_open: network.open_hubs() };
        let hub_of = exchange.carry_out(sources, &network.hub_of, &self.region.hubs_in_reach)?;
        let mut station_of = network.station_of.clone();
        let is_in_reach = self.region.stations_in_reach[to].contains(&station_of[from]);
        station_of[to] = if is_in_reach { station_of[from] } else { self.station_for_new_hub(network, to)? };
        Some(self.region.priced(hub_of, station_of))
    }

    fn reassign_source(&self, network: &Network, source: usize, hub: usize) -> Option<Network> {
        if network.hub_of[source] == hub {
            return None;
        }
        let mut hub_of = network.hub_of.clone();
        let mut station_of = network.station_of.clone();
        if !hub_of.contains(&hub) {
            station_of[hub] = self.station_for_new_hub(network, hub)?;
        }
        hub_of[source] = hub;
        Some(self.region.priced(hub_of, station_of))
    }

    fn exchange_stations(&self, network: &Network, from: usize, to: usize) -> Option<Network> {
        let is_open_hub = network.open_hubs();
        let hubs = (0..is_open_hub.len()).filter(|&hub| is_open_hub[hub] && network.station_of[hub] == from);
        let exchange = Exchange { from, to, is_open: self.open_stations(network) };
        let station_of = exchange.carry_out(hubs, &network.station_of, &self.region.stations_in_reach)?;
        Some(self.region.priced(network.hub_of.clone(), station_of))
    }

    fn reassign_hub(&self, network: &Network, hub: usize, station: usize) -> Option<Network> {
        if network.station_of[hub] == station || !network.hub_of.contains(&hub) {
            return None;
        }
        let mut station_of = network.station_of.clone();
        station_of[hub] = station;
        Some(self.region.priced(network.hub_of.clone(), station_of))
    }

    /// The nearest open station, or else the nearest.
    fn station_for_new_hub(&self, network: &Network, hub: usize) -> Option<usize> {
        let is_open = self.open_stations(network);
        let in_reach = &self.region.stations_in_reach[hub];
        in_reach.iter().find(|&&station| is_open[station]).or(in_reach.first()).copied()
    }

    fn open_stations(&self, network: &Network) -> Vec<bool> {
        network.open_stations(self.region.data.stations.len())
    }
}

/// An open hub or station closes, and a closed one opens in its place.
struct Exchange {
    from: usize,
    to: usize,
    /// For each facility of this kind, before the exchange.
    is_open: Vec<bool>,
}

impl Exchange {
    /// Every client's facility afterwards. Those of `clients` that cannot reach the new one take their nearest open one.
    ///
    /// `None` if that would not close the one and open the other.
    fn carry_out(
        &self,
        clients: impl Iterator<Item = usize>,
        facility_of: &[usize],
        in_reach: &[Vec<usize>],
    ) -> Option<Vec<usize>> {
        if self.is_open[self.to] {
            return None;
        }
        let mut facility_of = facility_of.to_vec();
        let mut has_opened = false;
        for client in clients {
            facility_of[client] = if in_reach[client].contains(&self.to) {
                has_opened = true;
                self.to
            } else {
                *in_reach[client].iter().find(|&&other| other != self.from && self.is_open[other])?
            };
        }
        has_opened.then_some(facility_of)
    }
}
