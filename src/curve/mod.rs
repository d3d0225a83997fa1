//! Curves, their points, divisors and functions, as the user gave them: exact, or as balls.

mod divisor;
pub(crate) mod fibres;
mod function;
mod jacobian;
mod local;
mod model;
mod mumford;
pub(crate) mod plane;
mod point;

pub(crate) use divisor::{Divisor, Term};
pub(crate) use function::Function;
pub(crate) use jacobian::Jacobian;
pub(crate) use local::LocalCoordinate;
pub(crate) use model::{Model, base_field, check_prime};
pub(crate) use mumford::Pair;
pub(crate) use point::Point;
