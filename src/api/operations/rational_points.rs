//! Operations that find rational and torsion points.

use super::Run::{Alone, OnCurve};
use super::{Arguments, Operation};
use crate::api::curve::Shared;
use crate::api::{Curve, Value, report};
use crate::applications::chabauty::{Examine, Problem, chabauty};
use crate::applications::hyperelliptic::Hyperelliptic;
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
        run: OnCurve(|curve, arguments| solve(curve, arguments, 0)),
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
            let (family, base) = (Hyperelliptic::new(&curve.integrator)?, base(curve, arguments, 0)?);
            let problem = family.problem(Vec::new(), Some(0), base, Examine::Fully)?;
            report::torsion::<Hyperelliptic>(&family.local(), &family.torsion_packet(&problem)?)
        }),
    },
];

const DIGITS: i64 = 10;

fn base(curve: &Shared, arguments: &Arguments, index: usize) -> Result<Option<Point>> {
    arguments.get(index).map(|_| arguments.point(curve, index)).transpose()
}

/// Runs the method with the arguments of `chabauty`, which start at index `first`.
fn solve(curve: &Shared, arguments: &Arguments, first: usize) -> Result<Value> {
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
    let examine = arguments.integer(reader, first + 3, "examine", 0..=2)?.unwrap_or(1);
    let examine = [Examine::Not, Examine::AsNeeded, Examine::Fully][examine as usize];
    let family = Hyperelliptic::new(&curve.integrator)?;
    let problem = family.problem(generators, rank, base(curve, arguments, first + 2)?, examine)?;
    report::chabauty(
        &family,
        &chabauty(&family, (first == 0).then(|| family.local()), &problem)?,
        problem.digits,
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
    let mut good =
        curves.filter(|curve| !curve.as_ref().is_err_and(|error| error.kind() == ErrorKind::BadReduction));
    solve(&good.next().expect("some prime is good")?.0, arguments, 1)
}
