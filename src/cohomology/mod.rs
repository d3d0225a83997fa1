//! The odd de Rham cohomology of y² = f(x), and Frobenius on it.
//!
//! Throughout, a rational function R(x) stands for the form R·dx/2y, and d(y·E(x)) is the form
//! L(E) = 2f·E′ + f′·E.

pub(crate) mod basis;
mod blocks;
mod connection;
pub(crate) mod fibre;
mod giant_steps;
pub(crate) mod kedlaya;
mod layout;
mod moments;
pub(crate) mod recurrence;
pub(crate) mod reduction;
mod strategy;
pub(crate) mod trace;
pub(crate) mod unipotent;
