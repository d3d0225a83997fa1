//! A subgroup of finite index in J(Q), and the Mordell–Weil sieve on it (docs/rational-points.md).

mod generators;
mod place;
mod saturation;
mod sieve;
mod subgroup;
mod sylow;

pub(crate) use generators::Generators;
pub(crate) use sieve::{Effort, Restriction, Seeds, Sieved, Suspect, sieve};
pub(crate) use subgroup::rank_of;
