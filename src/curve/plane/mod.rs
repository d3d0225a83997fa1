//! Curves Q(x, y) = 0 over Q that are smooth in a toric surface: superelliptic, smooth plane and nondegenerate ones.
//!
//! One description serves all three (docs/plane-curves.md). `polygon` gives charts of the surface, and `cover`
//! describes the curve as a cover of the x-line. `model` picks coordinates in which both are smooth at p.

mod cover;
mod jacobian;
mod model;
mod point;
mod polygon;
mod quotient;
mod reduction;

pub(crate) use cover::{Cover, Form};
pub(crate) use jacobian::{Effective, Jacobian};
pub(crate) use model::{Model, Shape};
pub(crate) use point::{Divisor, Place, Point, Term};
pub(crate) use polygon::Chart;
pub(crate) use quotient::Quotient;
pub(crate) use reduction::Reduced;
