//! The bins that a path remembers, and so may not visit next.
//!
//! Each bin has a neighbourhood. A path remembers a visit for as long as it stays among bins whose neighbourhoods hold
//! it. Any neighbourhoods give a relaxation; larger ones give a stronger and a slower one.

/// One bit for the bin itself, and one for each of its neighbours.
pub type Remembered = u32;

/// The bit for the bin itself.
pub const ITSELF: Remembered = 1;
pub const MOST_NEIGHBOURS: usize = Remembered::BITS as usize - 1;

#[derive(Clone, Debug)]
pub struct Memory {
    /// By bin: itself, and then its neighbours.
    neighbourhoods: Vec<Vec<usize>>,
    /// By the bin that is remembered, then by the bin at which the path is: its bit there, or 0.
    bits: Vec<Remembered>,
    /// By bin: whether a real trip may call there again, so that it is no other's neighbour.
    is_revisited: Vec<bool>,
}

impl Memory {
    /// Each bin is alone in its neighbourhood.
    pub fn new(is_revisited: Vec<bool>) -> Self {
        let bins = is_revisited.len();
        let mut memory = Self { neighbourhoods: vec![Vec::new(); bins], bits: vec![0; bins * bins], is_revisited };
        for bin in 0..bins {
            memory.add(bin, bin);
        }
        memory
    }

    /// By the bin at which a path is: the bit for `bin`.
    pub fn bits_of(&self, bin: usize) -> &[Remembered] {
        let bins = self.neighbourhoods.len();
        &self.bits[bin * bins..][..bins]
    }

    /// Whether `bin` is a neighbour of `at`, or could become one.
    fn has_room(&self, at: usize, bin: usize) -> bool {
        self.bits_of(bin)[at] != 0 || self.neighbourhoods[at].len() <= MOST_NEIGHBOURS
    }

    /// Makes `bin` a neighbour of `at`, if there is room.
    pub fn add(&mut self, at: usize, bin: usize) {
        if self.bits_of(bin)[at] == 0 && self.has_room(at, bin) {
            let bins = self.neighbourhoods.len();
            self.bits[bin * bins + at] = 1 << self.neighbourhoods[at].len();
            self.neighbourhoods[at].push(bin);
        }
    }

    /// The bins that a path at `at` remembers, with that one.
    pub fn bins(&self, at: usize, remembered: Remembered) -> impl Iterator<Item = usize> + '_ {
        let mut left = remembered | ITSELF;
        std::iter::from_fn(move || {
            let bit = (left != 0).then(|| left.trailing_zeros())?;
            left &= left - 1;
            Some(self.neighbourhoods[at][bit as usize])
        })
    }

    fn forbids(&self, cycle: &[usize]) -> bool {
        cycle.iter().all(|&at| self.bits_of(cycle[0])[at] != 0)
    }

    pub fn admits(&self, path: &[usize]) -> bool {
        !cycles(path).any(|cycle| self.forbids(cycle))
    }

    /// Forbids a path's shortest cycle, and all of up to `short` bins. Returns whether there was room for any.
    pub fn forbid_cycles(&mut self, path: &[usize], short: usize) -> bool {
        let wrong: Vec<&[usize]> = cycles(path).filter(|cycle| !self.is_revisited[cycle[0]]).collect();
        let Some(shortest) = wrong.iter().map(|cycle| cycle.len()).min() else { return false };
        let mut has_grown = false;
        for cycle in wrong.into_iter().filter(|cycle| cycle.len() <= shortest.max(short)) {
            if cycle.iter().all(|&at| self.has_room(at, cycle[0])) {
                has_grown = true;
                for &at in cycle {
                    self.add(at, cycle[0]);
                }
            }
        }
        has_grown
    }
}

/// Each stretch of a path from a bin to just before its next visit.
fn cycles(path: &[usize]) -> impl Iterator<Item = &[usize]> {
    (0..path.len()).filter_map(|start| {
        let length = 1 + path[start + 1..].iter().position(|&bin| bin == path[start])?;
        Some(&path[start..start + length])
    })
}
