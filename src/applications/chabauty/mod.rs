//! The Chabauty–Coleman method, and torsion packets (docs/rational-points.md).

mod annihilator;
mod classify;
mod locus;
mod search;
mod sieve;

use crate::arithmetic::{Matrix, Num, Poly};
use crate::curve::{Divisor, Point};
use crate::error::{ErrorKind, Result, fail};
use crate::integration::Integrator;
use annihilator::Annihilator;
pub(crate) use sieve::Sieve;

/// What is known of a zero's rationality.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    /// An exact rational point, checked on the curve.
    Rational,
    /// An irrational Weierstrass point.
    Weierstrass,
    /// An irrational point, proven to be torsion.
    Torsion,
    /// Irrational by the Mordell–Weil sieve.
    Sieved,
    Unknown,
}

/// A point, or a small ball of points, at which the integrals vanish to the working precision.
pub(crate) struct Zero {
    pub point: Point,
    /// The reduction (X : Y : Z) on the integral model.
    pub disc: [Num; 3],
    /// The most zeros in C_p that the ball can hold, if known.
    pub bound: Option<usize>,
    /// The bound still holds if the ball is enlarged by this many digits.
    spare_digits: i64,
    pub weierstrass: bool,
    pub verdict: Verdict,
    /// Whether all holomorphic integrals vanish there, to the working precision.
    pub seems_torsion: bool,
    /// The order, proven in the Jacobian.
    pub order: Option<Num>,
    /// The minimal polynomial of x: proven at a Weierstrass point or with an order, and else a guess.
    pub polynomial: Option<Poly>,
}

impl Zero {
    /// Whether the ball holds a point that is known to be a zero, or a simple zero.
    pub fn is_located(&self) -> bool {
        self.bound == Some(1) || self.verdict == Verdict::Rational || self.weierstrass
    }

    /// Whether the ball is proven to hold no rational point but the one listed.
    fn is_settled(&self) -> bool {
        self.verdict == Verdict::Sieved || (self.bound == Some(1) && self.verdict != Verdict::Unknown)
    }
}

pub(crate) struct Problem {
    pub generators: Vec<Divisor>,
    pub rank: Option<usize>,
    pub base: Option<Point>,
    /// Whether to examine the zeros that are not visibly rational.
    pub examine: bool,
}

pub(crate) struct Outcome {
    pub zeros: Vec<Zero>,
    /// Rows are the annihilating differentials, on the x^i dx/2y with i < g.
    pub differentials: Matrix,
    pub rank: usize,
    /// The generators found by search, if any were.
    pub found: Vec<Point>,
    /// Whether some generators were halves of classes, and were doubled.
    pub doubled: bool,
    /// Whether some generators were taken to depend on the others, on p-adic evidence.
    pub redundant: bool,
    pub digits: i64,
    pub sieve: Option<Sieve>,
    /// A known rational point that is not a zero, which refutes the assumption on the rank.
    pub contradiction: Option<Point>,
}

impl Outcome {
    pub fn is_complete(&self) -> bool {
        self.contradiction.is_none() && self.zeros.iter().all(Zero::is_settled)
    }
}

/// Points up to this height are searched for, since one that is not a zero refutes the assumed rank.
const SMALL_HEIGHT: i64 = 16;

/// Zeros that are not yet recognised are computed to this many bits, for points and polynomials of large height.
const RECOGNITION_BITS: i64 = 320;

/// The zeros, with the precision raised until the simple ones have n digits, and twice more for any others.
fn solve(
    integrator: &Integrator,
    problem: &Problem,
    known: &[Point],
    mut digits: i64,
) -> Result<(Annihilator, Vec<Zero>, i64)> {
    for attempt in 0.. {
        let run = || {
            let level = integrator.level(digits)?;
            locus::prepare(&level)?;
            let annihilator = Annihilator::new(&level, &problem.generators, problem.rank, attempt >= 2)?;
            let zeros = locus::zeros(&level, &annihilator.differentials, problem.base.as_ref(), known)?;
            Ok::<_, crate::Error>((annihilator, zeros))
        };
        match run() {
            Ok((annihilator, mut zeros)) => {
                // Rational points first, by x and with infinity last; the others stay in the order of their discs.
                zeros.sort_by_cached_key(|zero| {
                    let exact = |c: &Num| {
                        c.rational().filter(|_| zero.verdict == Verdict::Rational).map(|c| c.into_owned())
                    };
                    (
                        zero.verdict != Verdict::Rational,
                        zero.point.x.is_none(),
                        zero.point.x.as_ref().and_then(exact),
                        exact(&-&zero.point.y),
                    )
                });
                let precise = |zero: &Zero| {
                    match zero.point.x {
                        Some(_) => zero.point.numbers().all(|c| c.precision() >= integrator.digits),
                        // If p divides the leading coefficient, the Weierstrass point near infinity is finite.
                        None => !zero.weierstrass || !integrator.model.is_even(),
                    }
                };
                if attempt >= 5
                    || zeros
                        .iter()
                        .all(|zero| if zero.bound == Some(1) { precise(zero) } else { attempt >= 2 })
                {
                    return Ok((annihilator, zeros, digits));
                }
            }
            Err(error) if error.kind() == ErrorKind::Precision && attempt < 5 => {}
            Err(error) => return Err(error),
        }
        digits = 2 * digits + 2;
    }
    unreachable!("the attempts are bounded")
}

fn check_base(base: Option<&Point>) -> Result<()> {
    if !base.is_none_or(Point::is_rational) {
        fail!(Field, "the base point must be rational and exact");
    }
    Ok(())
}

pub(crate) fn chabauty(integrator: &Integrator, mut problem: Problem) -> Result<Outcome> {
    let (model, g) = (&integrator.model, integrator.model.genus());
    if !model.is_over_rationals() || !problem.generators.iter().all(Divisor::is_rational) {
        fail!(
            Field,
            "this needs a curve over Q and exact divisors over Q; give conjugate points as a Mumford pair"
        );
    }
    check_base(problem.base.as_ref())?;
    if let Some(rank) = problem.rank.filter(|&rank| rank >= g) {
        fail!(
            Rank,
            "rank {rank} is not below the genus {g}, so no differential annihilates the Jacobian's points"
        );
    }
    let mut found = Vec::new();
    if let Some(rank) = problem.rank.filter(|&rank| rank > 0 && problem.generators.is_empty()) {
        found = search::generators(integrator, rank)?;
        problem.generators = found.iter().map(|point| Divisor::between(&point.opposite(), point)).collect();
    }
    let mut doubled = false;
    for term in
        problem.generators.iter_mut().filter(|divisor| divisor.has_halves()).flat_map(|x| &mut x.terms)
    {
        term.multiplicity *= Num::Int(2);
        doubled = true;
    }
    let given = problem.generators.iter().flat_map(|divisor| &divisor.terms).map(|term| term.point.clone());
    let mut known: Vec<Point> = given
        .chain(problem.base.clone())
        .chain([model.lift(None)?])
        .flat_map(|point| [point.opposite(), point])
        .collect();
    known.retain(Point::is_rational);

    if problem.examine {
        known.extend(
            (1..=SMALL_HEIGHT)
                .flat_map(|height| search::points_of_height(model, height))
                .flat_map(|point| [point.opposite(), point]),
        );
    }

    let bits = i64::from(model.field.p.ilog2());
    let (mut annihilator, mut zeros, mut digits) =
        solve(integrator, &problem, &known, integrator.digits + 3)?;
    let mut sieve = None;
    if problem.examine {
        if digits * bits < RECOGNITION_BITS && zeros.iter().any(|zero| zero.verdict != Verdict::Rational) {
            (annihilator, zeros, digits) = solve(integrator, &problem, &known, RECOGNITION_BITS / bits + 1)?;
        }
        let logs = classify::examine(integrator, digits, problem.base.as_ref(), &mut zeros)?;
        if zeros.iter().any(|zero| !zero.is_settled()) {
            sieve = sieve::exclude(integrator, &problem.generators, &annihilator, &logs, &mut zeros)?;
        }
    }
    let contradiction = known.into_iter().find(|point| zeros.iter().all(|zero| zero.point != *point));
    let (rank, redundant) = (g - annihilator.differentials.height(), annihilator.redundant);
    Ok(Outcome {
        zeros,
        differentials: annihilator.differentials,
        rank,
        found,
        doubled,
        redundant,
        digits,
        sieve,
        contradiction,
    })
}

/// The Q_p-points at which all holomorphic integrals from the base vanish.
pub(crate) fn torsion_packet(integrator: &Integrator, base: Option<Point>) -> Result<Outcome> {
    let model = &integrator.model;
    if !model.field.tower.is_empty() || !model.is_over_rationals() {
        fail!(Field, "torsion packets need a curve with exact coefficients in Q");
    }
    check_base(base.as_ref())?;
    let known: Vec<_> = base
        .iter()
        .cloned()
        .chain(
            model.poles_of_x()?.terms.into_iter().filter(|term| term.roots.is_none()).map(|term| term.point),
        )
        .collect();
    let problem = Problem { generators: Vec::new(), rank: Some(0), base, examine: true };
    let least = (integrator.digits + 3).max(RECOGNITION_BITS / i64::from(model.field.p.ilog2()) + 1);
    let (annihilator, mut zeros, digits) = solve(integrator, &problem, &known, least)?;
    classify::examine(integrator, digits, problem.base.as_ref(), &mut zeros)?;
    Ok(Outcome {
        zeros,
        differentials: annihilator.differentials,
        rank: 0,
        found: Vec::new(),
        doubled: false,
        redundant: false,
        digits,
        sieve: None,
        contradiction: None,
    })
}
