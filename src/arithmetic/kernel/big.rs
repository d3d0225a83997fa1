//! Residues of any size, on GMP, stored as themselves (R = 1).

use std::ops::Range;

use rug::Integer;
use rug::ops::RemRounding;

use super::scalars::{self, Scalars};
use super::{Residues, residue_of};
use crate::arithmetic::word::{inverse_mod, remove_factor};
use crate::arithmetic::{Num, Padic, Qp, prime_power};

pub(crate) struct Big {
    qp: Qp,
    p: Integer,
    modulus: Integer,
}

impl Big {
    pub fn new(qp: Qp) -> Self {
        Big { qp, p: qp.p.into(), modulus: (*prime_power(qp.p, qp.digits as u32)).clone() }
    }

    fn accumulator(&self) -> Integer {
        Integer::with_capacity(2 * self.modulus.significant_bits() as usize + 192)
    }
}

impl Residues for Big {
    type Element = Integer;
    type Factor = Integer;

    fn modulus(&self) -> Qp {
        self.qp
    }

    fn zero(&self) -> Integer {
        Integer::new()
    }

    fn pack<'a>(&self, lane: &dyn Fn(usize) -> &'a Num) -> Integer {
        residue_of(lane(0), self.qp)
    }

    fn unpack(&self, a: &Integer, _lane: usize, precision: i64) -> Num {
        Padic::from_integer(self.qp.p, 0, a.clone(), precision).into()
    }

    fn add_lazily(&self, a: &mut [Integer], b: &[Integer]) {
        for (a, b) in a.iter_mut().zip(b) {
            *a += b;
            if *a >= self.modulus {
                *a -= &self.modulus;
            }
        }
    }

    fn dot(&self, a: &[Integer], b: &[Integer]) -> Integer {
        (a.iter().zip(b).fold(self.accumulator(), |sum, (a, b)| sum + a * b) % &self.modulus).clone()
    }

    fn scale(&self, a: &Integer, factor: &Integer) -> Integer {
        self.mul(a, factor)
    }

    fn divide_by_p(&self, a: &mut Integer) {
        assert!(a.is_divisible(&self.p));
        a.div_exact_mut(&self.p);
    }

    const HAS_WORD_STEP: bool = true;

    fn word_step(&self, weights: &[i64], a: &[Integer], divisor: u64) -> Integer {
        let room = Integer::with_capacity(self.modulus.significant_bits() as usize + 192);
        let mut sum = weights.iter().zip(a).fold(room, |sum, (&weight, a)| sum + a * weight);
        let (v, unit) = remove_factor(divisor.into(), self.qp.p);
        (0..v).for_each(|_| self.divide_by_p(&mut sum));
        // Adding the right multiple of the modulus makes the division by the unit exact.
        let unit = u32::try_from(unit).expect("a short divisor");
        let multiple = u64::from(unit - sum.mod_u(unit))
            * inverse_mod(self.modulus.mod_u(unit).into(), unit.into())
            % u64::from(unit);
        sum += &self.modulus * multiple;
        sum.div_exact_u_mut(unit);
        sum.rem_euc(&self.modulus)
    }

    fn reciprocals(&self, range: Range<u64>) -> Vec<Integer> {
        scalars::reciprocals(self, range)
    }
}

impl Scalars for Big {
    fn word(&self, word: u64) -> Integer {
        Integer::from(word) % &self.modulus
    }

    fn limbs<'a>(&self, a: &'a Integer) -> &'a [u64] {
        a.as_limbs()
    }

    fn dot_words(&self, words: &[u64], a: &[Integer]) -> Integer {
        words.iter().zip(a).fold(Integer::new(), |sum, (&word, a)| sum + a * word) % &self.modulus
    }
}
