//! Operations that find rational and torsion points.

use super::Run::{Alone, OnCurve};
use super::{Arguments, Operation};
use crate::api::curve::Shared;
use crate::api::{Curve, Value, report};
use crate::applications::chabauty::{Outcome, Problem, chabauty, torsion_packet};
use crate::arithmetic::word::odd_primes_after;
use crate::curve::Point;
use crate::error::{ErrorKind, Result};
use crate::options::Options;

pub(super) const TABLE: &[Operation] = &[
    Operation {
        usage: "chabauty([generators], [rank], [base], [examine])",
        help: "The Chabauty-Coleman method at p, for a curve over Q and divisors that generate a subgroup of finite \
               index in J(Q). With a rank and no generators, small points are searched for. examine = 0 stops at the \
               list of zeros. A record: rational_points, other_zeros, undecided, complete, report, assumptions, \
               differentials, zeros, p, precision.",
        run: OnCurve(|curve, arguments| report::chabauty(&curve.integrator, &solve(curve, arguments, 0)?)),
    },
    Operation {
        usage: "rational_points(equation, [generators], [rank])",
        help: "chabauty at one good prime after another, until the list of rational points is proven complete or \
               eight primes have been tried. The same record.",
        run: Alone(rational_points),
    },
    Operation {
        usage: "torsion([base])",
        help: "The Q_p-points at which all holomorphic integrals from the base vanish. A record: points, orders \
               (0 where none is proven), undecided, report, zeros.",
        run: OnCurve(|curve, arguments| {
            report::torsion(
                &curve.integrator,
                &torsion_packet(&curve.integrator, base(curve, arguments, 0)?)?,
            )
        }),
    },
];

const PRIMES_TRIED: usize = 8;
const DIGITS: i64 = 10;

fn base(curve: &Shared, arguments: &Arguments, index: usize) -> Result<Option<Point>> {
    arguments.get(index).map(|_| arguments.point(curve, index)).transpose()
}

/// Runs the method with the arguments of `chabauty`, which start at index `first`.
fn solve(curve: &Shared, arguments: &Arguments, first: usize) -> Result<Outcome> {
    let (reader, model) = (&curve.reader, &curve.integrator.model);
    let generators = match arguments.optional(reader, first)? {
        Some(list) => reader
            .list(&list, "divisors")?
            .iter()
            .map(|item| reader.divisor(model, item))
            .collect::<Result<_>>()?,
        None => Vec::new(),
    };
    let rank = arguments.integer(reader, first + 1, "the rank", 0..=999)?.map(|rank| rank as usize);
    let examine = arguments.integer(reader, first + 3, "examine", 0..=1)? != Some(0);
    chabauty(
        &curve.integrator,
        Problem { generators, rank, base: base(curve, arguments, first + 2)?, examine },
    )
}

fn rational_points(options: &Options, arguments: &Arguments) -> Result<Value> {
    // No prime is given, so a residue must be refused before it is compared with one.
    let mut any = crate::api::reader::Reader::new(3)?;
    if let Err(error) = any.model(&arguments.item(&any, 0)?, None)
        && error.kind() == ErrorKind::Field
    {
        return Err(error);
    }
    let curves = odd_primes_after(2).map(|p| Curve::with_options(&arguments.0[0], None, p, DIGITS, options));
    let good =
        curves.filter(|curve| !curve.as_ref().is_err_and(|error| error.kind() == ErrorKind::BadReduction));
    // The best outcome so far: a complete one beats the rest, and then one that needs no sieve.
    let mut best: Option<(Curve, Outcome)> = None;
    let merit = |outcome: &Outcome| (outcome.is_complete(), outcome.sieve.is_none());
    for curve in good.take(PRIMES_TRIED) {
        let curve = curve?;
        let outcome = solve(&curve.0, arguments, 1)?;
        let done = outcome.is_complete() || outcome.contradiction.is_some();
        if done || best.as_ref().is_none_or(|best| merit(&outcome) > merit(&best.1)) {
            best = Some((curve, outcome));
        }
        if done {
            break;
        }
    }
    let (curve, outcome) = best.expect("some prime is good");
    report::chabauty(&curve.0.integrator, &outcome)
}
