//! Quadratic Chabauty on curves y² = f whose rank is the genus (docs/quadratic-chabauty.md).

mod bad_primes;
mod bielliptic;
mod choice;
mod endomorphism;
mod expansion;
mod integral;
mod method;
mod quotients;
mod real_multiplication;

pub(crate) use choice::{Sought, solve, zeros_at_prime};
pub(crate) use endomorphism::Case;
