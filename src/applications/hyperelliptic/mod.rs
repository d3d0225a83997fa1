//! The curves y² = f as a family. The base divisor H is the point at infinity in odd degree. In even degree it is a
//! fibre of x, so a point z has the class z − ι(z).

mod conjugates;
mod discs;
mod division;
mod identify;
mod involution;
mod over_rationals;
mod reduced_model;
mod reduction;
mod search;

pub(crate) use discs::{AtPrime, CurveDisc};
pub(crate) use involution::Involution;
pub(crate) use over_rationals::Hyperelliptic;
