//! The zeros of a method's functions, in every residue disc over F_p.

use super::method::Method;
use super::zero::{Locus, Verdict, Zero};
use crate::applications::family::{Family, Local};
use crate::applications::mordell_weil::Generators;
use crate::error::{ErrorKind, Result};

/// The working precision past which a locus that the digits do not determine is given up. It decides no result.
const MOST_BITS: i64 = 1 << 14;
/// The precision is doubled so many times for zeros that do not separate.
const SEPARATIONS: usize = 2;

/// The zeros, with the working precision raised until the simple ones have `wanted` digits. The rational points
/// that are recognised become known.
pub(crate) fn locus<F: Family>(
    method: &impl Method<F>,
    generators: &mut Generators<F>,
    local: &F::Local,
    (mut digits, wanted): (i64, i64),
) -> Result<Locus<F::Point>> {
    let mut separations = 0;
    loop {
        let last = digits * i64::from(local.prime().ilog2())
            > MOST_BITS.max(8 * wanted * i64::from(local.prime().ilog2()));
        match method.zeros(generators, local, digits) {
            Ok(locus) => {
                let rational = locus.zeros.iter().filter(|zero| zero.verdict == Verdict::Rational);
                rational.for_each(|zero| _ = generators.add_point(zero.point.clone()));
                let vague =
                    |zero: &Zero<_>| zero.bound.is_none() || (zero.bound == Some(1) && zero.digits < wanted);
                let done = separations >= SEPARATIONS
                    || locus.zeros.iter().all(|zero| zero.alone || !method.separates(zero));
                if last || (done && (separations >= 2 * SEPARATIONS || !locus.zeros.iter().any(vague))) {
                    return Ok(locus);
                }
                separations += 1;
            }
            Err(error) if error.kind() == ErrorKind::Precision && !last => {}
            Err(error) => return Err(error),
        }
        digits = 2 * digits + 2;
    }
}
