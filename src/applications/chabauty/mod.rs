//! The Chabauty–Coleman method and torsion packets, for every family of curves (docs/rational-points.md).

mod annihilator;
mod exclusion;
mod locus;
mod outcome;
mod proof;
mod zero;

pub(crate) use exclusion::{Group, Suspects, exclude};
pub(crate) use locus::Locus;
pub(crate) use outcome::{Examine, Outcome, Problem};
pub(crate) use proof::{chabauty, first_good_prime, insoluble, torsion_packet};
pub(crate) use zero::{Patch, Primitives, Verdict, Zero};
