//! The common zeros, in every residue disc over F_p, of the integrals that vanish on a subgroup.

use super::annihilator::{annihilator, exact_spaces};
use super::zero::{Patch, Primitives, Verdict, Zero};
use crate::applications::family::{Disc, Family, Local};
use crate::applications::mordell_weil::Generators;
use crate::arithmetic::roots::common_zeros;
use crate::arithmetic::{Matrix, Num, Poly};
use crate::control::progress;
use crate::error::{ErrorKind, Result};

/// The working precision past which a locus that the digits do not determine is given up. It decides no result.
const MOST_BITS: i64 = 1 << 14;
/// The precision is doubled so many times for zeros that do not separate.
const SEPARATIONS: usize = 2;

pub(crate) struct Locus<P> {
    pub p: u64,
    pub digits: i64,
    pub zeros: Vec<Zero<P>>,
    /// Rows are the logarithms of the generators.
    pub logs: Matrix,
    /// Rows are the annihilating differentials, on the user's forms.
    pub differentials: Matrix,
    /// A rational point that is not a zero.
    pub outsider: Option<P>,
}

impl<P> Locus<P> {
    pub fn unsettled(&self) -> impl Iterator<Item = &Zero<P>> {
        self.zeros.iter().filter(|zero| !zero.is_settled())
    }
}

/// The integrals up to the start of the paths, at a working precision, unless they are exactly 0.
pub(super) type Origin<'a> = Option<&'a dyn Fn(i64) -> Result<Vec<Num>>>;

fn attempt<F: Family>(
    generators: &mut Generators<F>,
    local: &F::Local,
    digits: i64,
    origin: Origin,
) -> Result<Locus<F::Point>> {
    let (p, g, discs) = (local.prime(), generators.curve.genus(), local.discs(digits)?);
    let logs = generators.subgroup.logarithms(g, local, digits)?;
    let user_logs = &logs * local.user_forms().transpose();
    let (forms, differentials) = (annihilator(&logs)?, annihilator(&user_logs)?);
    let start = origin.map_or(Ok(vec![Num::ZERO; g]), |origin| origin(digits))?;
    let (mut zeros, mut outsider, mut previous) = (Vec::new(), None, None::<(Primitives, Vec<_>)>);
    for (done, disc) in discs.iter().enumerate() {
        progress(done as u64, discs.len() as u64)?;
        let (primitives, found) =
            match previous.take().filter(|_| origin.is_none() && disc.mirrors_previous()) {
                Some((primitives, found)) => (primitives.negated(), found),
                None => {
                    let primitives = Primitives::new(disc, p, digits, &start)?;
                    let combine = |form: &[Num]| {
                        let sum = form
                            .iter()
                            .zip(&primitives.series)
                            .fold(Poly::default(), |sum, (c, series)| sum + series.scale(c));
                        (sum, primitives.tail + Poly::new(form.to_vec()).valuation(p))
                    };
                    let found = common_zeros(&forms.rows().map(combine).collect::<Vec<_>>(), p)?;
                    (primitives, found)
                }
            };
        let mut patch = Patch::<F, _>::new(disc, p, &generators.points)?;
        for zero in &found {
            zeros.push(patch.zero(zero, &primitives, origin.is_none())?);
        }
        outsider = outsider.or(patch.points.into_iter().find(|point| !point.2).map(|point| point.0));
        previous = Some((primitives, found));
    }

    // A rational point is a zero of every such integral, of an order one above that of the differential.
    let mut spaces = None;
    for zero in
        zeros.iter_mut().filter(|zero| zero.verdict == Verdict::Rational && !zero.alone && origin.is_none())
    {
        if spaces.is_none() {
            spaces = Some(exact_spaces(&generators.curve.involutions()?, &user_logs)?);
        }
        for space in spaces.iter().flatten() {
            zero.alone |= zero.bound == Some(1 + generators.curve.vanishing_order(&zero.point, space)?);
        }
    }
    Ok(Locus { p, digits, zeros, logs, differentials, outsider })
}

/// The zeros, with the working precision raised until the simple ones have `wanted` digits. The rational points
/// that are recognised become known.
pub(super) fn locus<F: Family>(
    generators: &mut Generators<F>,
    local: &F::Local,
    (mut digits, wanted): (i64, i64),
    origin: Origin,
) -> Result<Locus<F::Point>> {
    let mut separations = 0;
    loop {
        let last = digits * i64::from(local.prime().ilog2())
            > MOST_BITS.max(8 * wanted * i64::from(local.prime().ilog2()));
        match attempt(generators, local, digits, origin) {
            Ok(locus) => {
                let rational = locus.zeros.iter().filter(|zero| zero.verdict == Verdict::Rational);
                rational.for_each(|zero| _ = generators.add_point(zero.point.clone()));
                let vague =
                    |zero: &Zero<_>| zero.bound.is_none() || (zero.bound == Some(1) && zero.digits < wanted);
                let done = separations >= SEPARATIONS || locus.zeros.iter().all(|zero| zero.alone);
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
