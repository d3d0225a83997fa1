//! What a method supplies: p-adic functions among whose zeros are the points that are sought, and a plan of work.

use super::zero::{Locus, Zero};
use crate::applications::family::Family;
use crate::applications::mordell_weil::{Effort, Generators};
use crate::error::Result;

/// Minimal polynomials and large rational points are sought with this many bits.
pub(crate) const RECOGNITION_BITS: i64 = 320;

pub(crate) enum Step {
    /// Have the zeros at so many primes, if the caller has not fixed one.
    Primes(usize),
    Search(u64),
    Sieve(Effort),
    /// Compute the zeros at the best prime to so many bits, to recognise rational points.
    Refine(i64),
    /// Look for torsion points among the zeros at the best prime.
    Identify,
}

impl Step {
    pub const fn sieve(largest_prime: u64, candidates: usize) -> Step {
        Step::Sieve(Effort { largest_prime, candidates })
    }
}

pub(crate) trait Method<F: Family> {
    fn name(&self) -> &'static str;
    /// The steps that are taken in turn while zeros are left.
    fn steps(&self) -> &'static [Step];
    /// The next prime at which the method works.
    fn prime_after(&self, curve: &F, prime: u64) -> Result<F::Local>;
    /// The first working precision at p, and the digits of the simple zeros, if the caller has asked for n.
    fn precision(&self, p: u64, n: i64) -> (i64, i64);
    /// Whether a rational point must be a zero.
    fn seeks(&self, point: &F::Point) -> bool;
    /// Whether a ball that may hold several zeros is worth a higher precision.
    fn separates(&self, zero: &Zero<F::Point>) -> bool;
    /// The zeros at one working precision.
    fn zeros(&self, generators: &mut Generators<F>, local: &F::Local, digits: i64)
    -> Result<Locus<F::Point>>;
}
