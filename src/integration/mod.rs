//! Coleman integrals.
//!
//! An odd form R(x)·dx/2y has one odd primitive y·G(x), the integral from any Weierstrass point. G solves
//! 2f·G′ + f′·G = R, is analytic on each residue disc of P¹ away from the poles, and is defined over the base
//! field. So every endpoint, over any algebra, is served by one power series for each disc.

mod basis;
mod cache;
mod centres;
mod chart;
mod disc;
mod forms;
mod frobenius;
mod integrator;
mod iterated;
mod level;
pub(crate) mod plane;
mod precision;
mod projective;
mod punctured;
mod series;
mod site;
mod tangential;
#[cfg(test)]
mod tests;
mod third_kind;
pub(crate) mod weil;

pub(crate) use chart::Chart;
pub(crate) use disc::Disc;
pub(crate) use frobenius::Basis;
pub(crate) use integrator::Integrator;
pub(crate) use level::Level;
pub(crate) use precision::{Digits, Input, certify};
pub(crate) use projective::{FreeDiscs, Mobius, PureForm};
pub(crate) use series::Series;
