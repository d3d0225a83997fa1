//! Integrals on superelliptic, smooth plane and nondegenerate curves.
//!
//! A form of trace 0 down to the x-line has one primitive of trace 0: the integral from a fibre of x, over its degree.
//! On each residue disc that is a constant, which `cohomology::fibre` supplies, plus a power series.

mod disc;
mod integrals;
mod primitives;

pub(crate) use disc::Disc;
pub(crate) use integrals::Integrator;
