//! Exact and p-adic numbers, finite algebras over them, polynomials, matrices and series.
//!
//! A p-adic number is a ball, and every operation returns a ball that holds all possible results.
//! Code above this layer therefore proves only its truncations (docs/precision.md).

mod algebra;
pub(crate) mod cluster;
pub(crate) mod composite;
mod display;
mod echelon;
pub(crate) mod factor;
mod field;
mod finite;
mod frobenius;
pub(crate) mod integers;
pub(crate) mod kernel;
mod laurent;
mod log;
mod log_series;
mod matrix;
mod number;
mod padic;
mod poly;
mod product;
mod rational;
pub(crate) mod recognize;
pub(crate) mod roots;
mod scalars;
mod sparse;
pub(crate) mod tail;
pub(crate) mod tensor;
pub(crate) mod word;
mod words;

pub(crate) use algebra::{Algebra, Ring};
pub(crate) use echelon::Echelon;
pub(crate) use field::Field;
pub(crate) use finite::PrimeField;
pub(crate) use frobenius::Frobenius;
pub(crate) use laurent::Laurent;
pub(crate) use log::Logarithm;
pub(crate) use log_series::LogSeries;
pub(crate) use matrix::Matrix;
pub(crate) use number::{EXACT, Num, ZeroTest, dot, written_alike};
pub(crate) use padic::{Padic, Qp, prime_power};
pub(crate) use poly::Poly;
pub(crate) use scalars::{Dense, Exact, Scalars};
pub(crate) use sparse::{Exponent, Sparse};
pub(crate) use words::Words;
