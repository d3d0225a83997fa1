//! Long products of residues, by number-theoretic transforms modulo several primes of 50 bits.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use aligned_vec::{AVec, avec};
use rug::Integer;
use smallvec::SmallVec;
use tfhe_ntt::prime64::Plan;

use super::sequence::Sequences;
use crate::arithmetic::word::{inverse_mod, is_prime};
use crate::arithmetic::{Num, prime_power};
use crate::control::checkpoint;
use crate::error::Result;
use crate::threads::parallel_map;

/// The longest transform has 2^LONGEST points.
pub(crate) const LONGEST: u32 = 25;
/// Plans up to 2^KEPT points are shared by all calls, for the first primes. That takes at most 16 MiB.
const KEPT: usize = 14;
const KEPT_PRIMES: usize = 16;

/// A kernel whose sequences can be convolved. It stores an element as an integer below 2p^digits, its value times a
/// fixed unit R.
pub(crate) trait Transforms: Sequences {
    /// The element stored as 1.
    fn stored_one(&self) -> Self::Element;
    /// Writes the stored integers of a sequence, times `factor`, modulo a prime between 2^49 and 2^50.
    fn split(&self, sequence: &[Self::Element], factor: u64, prime: u64, words: &mut [u64]);
    /// Appends the sequence stored as c/R, for each c whose y_q are at one of the `places` in the `rows`.
    fn combine(
        &self,
        remainders: &Remainders<Self::Element>,
        rows: &[&[u64]],
        places: Range<usize>,
        sequence: &mut Vec<Self::Element>,
    );
}

/// Primes between 2^49 and 2^50 with roots of unity of order 2^(LONGEST + 1).
fn primes(count: usize) -> Vec<u64> {
    static FIRST: OnceLock<Vec<u64>> = OnceLock::new();
    let all = || {
        (1 << (48 - LONGEST)..1 << (49 - LONGEST))
            .rev()
            .map(|k: u64| k << (LONGEST + 1) | 1)
            .filter(|&q| is_prime(q))
    };
    FIRST
        .get_or_init(|| all().take(KEPT_PRIMES).collect())
        .get(..count)
        .map_or_else(|| all().take(count).collect(), <[u64]>::to_vec)
}

fn plan(index: usize, prime: u64, size: usize) -> Arc<Plan> {
    static PLANS: [[OnceLock<Arc<Plan>>; KEPT + 1]; KEPT_PRIMES] =
        [const { [const { OnceLock::new() }; KEPT + 1] }; KEPT_PRIMES];
    let make = || Arc::new(Plan::try_new(size, prime).expect("the prime has the roots of unity"));
    PLANS
        .get(index)
        .and_then(|plans| plans.get(size.ilog2() as usize))
        .map_or_else(make, |slot| slot.get_or_init(make).clone())
}

/// How many primes a sum of `terms` products of stored integers needs, for a modulus of so many bits: their product
/// exceeds it fourfold.
pub(crate) fn prime_count(bits: u32, terms: usize) -> usize {
    // A stored integer has at most one bit more than the modulus, and each prime exceeds 2^49.9.
    (10 * (2 * (bits + 1) + terms.ilog2() + 3)).div_ceil(499) as usize
}

/// The binary point of the fractions in [`Remainders`], and 1/4.
pub(super) const POINT: u32 = 40;
pub(super) const QUARTER: u64 = 1 << (POINT - 2);

/// The Chinese remainder theorem for the product Q of some primes q.
///
/// If y_q·Q/q ≡ c modulo each q, with 0 ≤ c < Q/4, then c = Σ y_q·Q/q − ⌊1/4 + Σ y_q/q⌋·Q. The sum is within 1/4
/// above an integer, so its terms may be rounded down by 2^(1 − POINT) each.
pub(crate) struct Remainders<E> {
    /// ⌊2^(52 + POINT)/q⌋.
    pub(super) reciprocals: Vec<u64>,
    /// The residues stored as each Q/q, and as −Q.
    pub(super) cofactors: Vec<E>,
}

/// What products of sequences need, whatever their length.
pub(crate) struct Primes<'a, R: Transforms> {
    pub ring: &'a R,
    primes: Vec<u64>,
    /// The inverse of Q/q modulo each q.
    cofactor_inverses: Vec<u64>,
    remainders: Remainders<R::Element>,
}

impl<'a, R: Transforms> Primes<'a, R> {
    /// For products in which each coefficient sums at most `terms` products.
    pub fn new(ring: &'a R, terms: usize) -> Self {
        let qp = ring.modulus();
        let primes = primes(prime_count(prime_power(qp.p, qp.digits as u32).significant_bits(), terms));
        let product: Integer = primes.iter().map(|&q| Integer::from(q)).product();
        let cofactors: Vec<Integer> =
            primes.iter().map(|&q| product.clone() / q).chain([-product.clone()]).collect();
        let stored = |n: &Integer| ring.mul(&ring.constant(&Num::from(n.clone())), &ring.stored_one());
        let inverse = |(&q, n): (&u64, &Integer)| inverse_mod((n.clone() % q).to_u64_wrapping(), q);
        Primes {
            ring,
            cofactor_inverses: primes.iter().zip(&cofactors).map(inverse).collect(),
            remainders: Remainders {
                reciprocals: primes.iter().map(|&q| ((1 << (52 + POINT)) / u128::from(q)) as u64).collect(),
                cofactors: cofactors.iter().map(stored).collect(),
            },
            primes,
        }
    }
}

/// Products modulo x^size + 1 of sequences of residues.
pub(crate) struct Convolution<'a, R: Transforms> {
    primes: &'a Primes<'a, R>,
    size: usize,
    plans: Vec<Arc<Plan>>,
}

/// The transforms of a sequence modulo each prime, one after another.
pub(crate) struct Spectrum(AVec<u64>);

impl<'a, R: Transforms> Convolution<'a, R> {
    pub fn new(primes: &'a Primes<'a, R>, least_size: usize, threads: usize) -> Result<Self> {
        let size = least_size.next_power_of_two().max(16);
        let threads = if size >> KEPT > 1 { threads } else { 1 };
        let plans = parallel_map(threads, primes.primes.iter().enumerate(), |(index, &q)| {
            checkpoint().map(|()| plan(index, q, size))
        })?;
        Ok(Convolution { primes, size, plans })
    }

    /// Room for a spectrum, or for the work of [`Convolution::product`].
    pub fn blank(&self) -> Spectrum {
        Spectrum(avec![0; self.size * self.plans.len()])
    }

    fn checkpoint(&self) -> Result<()> {
        if self.size > 1 << 12 { checkpoint() } else { Ok(()) }
    }

    /// Writes the spectrum of a sequence. Of two spectra to be multiplied, exactly one must be `weighted`.
    pub fn transform(&self, sequence: &[R::Element], weighted: bool, spectrum: &mut Spectrum) -> Result<()> {
        for (index, words) in spectrum.0.chunks_exact_mut(self.size).enumerate() {
            self.checkpoint()?;
            let factor = if weighted { self.primes.cofactor_inverses[index] } else { 1 };
            self.primes.ring.split(sequence, factor, self.primes.primes[index], words);
            words[sequence.len() * R::LANES..].fill(0);
            self.plans[index].fwd(words);
        }
        Ok(())
    }

    /// Appends the coefficients of a product at `places`, which fill whole elements. No term may wrap around to them.
    pub fn product(
        &self,
        (a, b): (&Spectrum, &Spectrum),
        places: Range<usize>,
        scratch: &mut Spectrum,
        sequence: &mut Vec<R::Element>,
    ) -> Result<()> {
        let operands = a.0.chunks_exact(self.size).zip(b.0.chunks_exact(self.size));
        for ((plan, words), (a, b)) in
            self.plans.iter().zip(scratch.0.chunks_exact_mut(self.size)).zip(operands)
        {
            self.checkpoint()?;
            words.copy_from_slice(a);
            plan.mul_assign_normalize(words, b);
            plan.inv(words);
        }
        let rows: SmallVec<[&[u64]; 16]> = scratch.0.chunks_exact(self.size).collect();
        sequence.reserve_exact(places.len() / R::LANES);
        self.primes.ring.combine(&self.primes.remainders, &rows, places, sequence);
        Ok(())
    }
}
