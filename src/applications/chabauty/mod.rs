//! Lists of points that are proven complete by the zeros of p-adic functions, for every family of curves. The
//! Chabauty–Coleman method and torsion packets are here too (docs/rational-points.md).

mod annihilator;
mod coleman;
mod exclusion;
mod locus;
mod method;
mod outcome;
mod proof;
mod zero;

pub(crate) use coleman::{Coleman, chabauty, torsion_packet};
pub(crate) use exclusion::Group;
pub(crate) use locus::locus;
pub(crate) use method::{Method, RECOGNITION_BITS, Step};
pub(crate) use outcome::{Examine, Outcome, Problem};
pub(crate) use proof::{first_good_prime, insoluble, known_points, obstructed, prove};
pub(crate) use zero::{Locus, Patch, Primitives, Verdict, Zero};
