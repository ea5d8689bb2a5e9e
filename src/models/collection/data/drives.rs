//! The minutes and the km from any node to any other.

use wasteopt_data::{Beelines, Matrix};

pub enum Drives {
    /// From places alone. They take no memory, so there may be any number of nodes.
    Computed { beelines: Beelines, minutes_per_km: f64 },
    /// Infinite without a link. The km are there only if they cost anything.
    Listed { minutes: Matrix, km: Option<Matrix> },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Drive {
    pub minutes: f64,
    /// May be 0 where no vehicle pays by the km.
    pub km: f64,
}

impl Drives {
    #[inline]
    pub fn between(&self, from: usize, to: usize) -> Drive {
        match self {
            Self::Computed { beelines, minutes_per_km } => {
                let km = beelines.km(from, to);
                Drive { minutes: minutes_per_km * km, km }
            }
            Self::Listed { minutes, km } => {
                Drive { minutes: minutes.at(from, to), km: km.as_ref().map_or(0.0, |km| km.at(from, to)) }
            }
        }
    }

    #[inline]
    pub fn minutes(&self, from: usize, to: usize) -> f64 {
        self.between(from, to).minutes
    }

    /// Whether a detour never saves any time.
    pub fn are_metric(&self) -> bool {
        matches!(self, Self::Computed { .. })
    }
}
