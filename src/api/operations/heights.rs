//! Operations for heights.

use super::{Arguments, Operation, Run::OnCurve};
use crate::api::Value;
use crate::api::curve::Shared;
use crate::api::output::{Output, over_divisor};
use crate::api::reader::{Item, check_fields};
use crate::applications::height::{
    LocalTerms, Subspace, Tangents, global_height, height_series, local_height,
};
use crate::arithmetic::word::is_prime;
use crate::arithmetic::{Matrix, Num};
use crate::error::{Result, fail};
use crate::integration::{Input, certify};

pub(super) const TABLE: &[Operation] = &[
    Operation {
        usage: "height(D1, D2, [subspace], [tangents])",
        help: "The local Coleman-Gross height at p. subspace has as columns g forms that span an isotropic complement \
               of the holomorphic ones; the default is the unit-root subspace. Shared points need tangents: 1 for \
               those on which dx/2y (at infinity, x^(g-1) dx/2y) is 1, or a list of [point, that value].",
        run: OnCurve(height),
    },
    Operation {
        usage: "unit_root()",
        help: "The matrix whose g columns, written on the x^i dx/2y, span the unit-root subspace at an ordinary prime.",
        run: OnCurve(|curve, _| {
            let forms = curve.integrator.certify([], |level| Subspace::UnitRoot.forms(level))?;
            Ok(Output::new(&curve.integrator, []).matrix(&forms.transpose()))
        }),
    },
    Operation {
        usage: "height_series(P, terms, [subspace])",
        help: "The local height of z - oo with itself, for tangents 1 and z near P: a series to O(t^terms) in the \
               local coordinate t at P. In even degree oo is the mean of the two points at infinity.",
        run: OnCurve(|curve, arguments| {
            let (point, terms) = (arguments.point(curve, 0)?, arguments.terms(&curve.reader, 1)?);
            let series = height_series(&curve.integrator, &point, terms, &subspace(curve, arguments, 2)?)?;
            Ok(curve.output_between(&point, &point)?.series(&series))
        }),
    },
    Operation {
        usage: "global_height(D1, D2, [local_terms], [subspace])",
        help: "The global height on the Jacobian of a curve over Q. local_terms lists [q, intersection number] for \
               primes q at which the model does not suffice; each adds -number*log(q).",
        run: OnCurve(|curve, arguments| {
            let given = local_terms(curve, arguments, 2, |item| Ok(item))?;
            let (first, second) = (arguments.divisor(curve, 0)?, arguments.divisor(curve, 1)?);
            let height =
                global_height(&curve.integrator, &first, &second, &given, &subspace(curve, arguments, 3)?)?;
            Ok(Output::new(&curve.integrator, []).number(&height))
        }),
    },
    Operation {
        usage: "regulator(divisors, [local_terms], [subspace])",
        help: "The determinant of the global heights of a list of divisors. local_terms lists [q, matrix of \
               intersection numbers].",
        run: OnCurve(regulator),
    },
];

fn subspace(curve: &Shared, arguments: &Arguments, index: usize) -> Result<Subspace> {
    let reader = &curve.reader;
    let Some(matrix) = arguments.optional(reader, index)? else { return Ok(Subspace::UnitRoot) };
    let row = |item: &Item| match item {
        Item::List(entries) => entries.iter().map(|entry| reader.number(entry)).collect(),
        entry => Ok(vec![reader.number(entry)?]),
    };
    let rows = reader.list(&matrix, "rows")?.iter().map(row).collect::<Result<Vec<Vec<Num>>>>()?;
    if rows.iter().any(|row| row.len() != rows[0].len()) {
        fail!(Argument, "the rows of the subspace's matrix differ in length");
    }
    Subspace::spanned_by(&curve.integrator.model, Matrix::from_rows(rows).transpose())
}

fn tangents(curve: &Shared, item: &Item) -> Result<Option<Tangents>> {
    let reader = &curve.reader;
    let Item::List(entries) = item else {
        return Ok((reader.integer(item, "tangents", 0..=1)? == 1).then(Vec::new));
    };
    let tangent = |entry| match reader.list(entry, "a point and a number")? {
        [point, value] if reader.number(value)?.zero_test().is_not_zero() => {
            Ok((reader.point(&curve.integrator.model, point)?, reader.number(value)?))
        }
        _ => fail!(Argument, "each tangent is [point, the non-zero value of dx/2y on it]"),
    };
    entries.iter().map(tangent).collect::<Result<_>>().map(Some)
}

fn height(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let (first, second) = (arguments.divisor(curve, 0)?, arguments.divisor(curve, 1)?);
    let points = first.terms.iter().chain(&second.terms).filter(|term| term.roots.is_none());
    check_fields(&curve.integrator.model, points.flat_map(|term| term.point.numbers()))?;
    let tangents =
        arguments.optional(&curve.reader, 3)?.map(|item| tangents(curve, &item)).transpose()?.flatten();
    let height =
        local_height(&curve.integrator, &first, &second, &subspace(curve, arguments, 2)?, tangents.as_ref())?;
    Ok(over_divisor(&curve.integrator, &[height])?.items()[0].clone())
}

/// The caller's local terms; `pick` finds the number in what follows each prime.
fn local_terms(
    curve: &Shared,
    arguments: &Arguments,
    index: usize,
    pick: impl Fn(&Item) -> Result<&Item>,
) -> Result<LocalTerms> {
    let (reader, mut terms) = (&curve.reader, LocalTerms::new());
    let Some(list) = arguments.optional(reader, index)? else { return Ok(terms) };
    for entry in reader.list(&list, "[prime, intersection number]")? {
        let [prime, number] = reader.list(entry, "a prime and a number")? else {
            fail!(Argument, "each local term is [prime, intersection number]")
        };
        let (prime, number) = (
            reader.integer(prime, "the prime of a local term", 2..=i64::MAX)? as u64,
            reader.number(pick(number)?)?,
        );
        if !is_prime(prime) || number.rational().is_none() || terms.iter().any(|term| term.0 == prime) {
            fail!(Argument, "the local term at {prime} needs a prime, listed once, and a rational number");
        }
        terms.push((prime, number));
    }
    Ok(terms)
}

fn regulator(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let (reader, integrator, list) = (&curve.reader, &curve.integrator, arguments.item(&curve.reader, 0)?);
    let divisors = reader
        .list(&list, "divisors")?
        .iter()
        .map(|item| reader.divisor(&integrator.model, item))
        .collect::<Result<Vec<_>>>()?;
    let (subspace, rank) = (subspace(curve, arguments, 2)?, divisors.len());
    let determinant = certify(
        integrator.digits,
        integrator.digits,
        Input(&subspace.numbers().iter().collect::<Vec<_>>()),
        &mut |digits| {
            let mut heights = Matrix::identity(rank);
            for (i, j) in (0..rank).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                let given = local_terms(curve, arguments, 1, |matrix| match matrix {
                    Item::List(rows)
                        if rows.len() == rank && matches!(&rows[i], Item::List(row) if row.len() == rank) =>
                    {
                        Ok(&reader.list(&rows[i], "numbers")?[j])
                    }
                    _ => fail!(Argument, "each local term of a regulator is [prime, {rank} x {rank} matrix]"),
                })?;
                heights[(i, j)] = global_height(
                    &integrator.with_digits(digits),
                    &divisors[i],
                    &divisors[j],
                    &given,
                    &subspace,
                )?;
                heights[(j, i)] = heights[(i, j)].clone();
            }
            heights.determinant()
        },
    )?;
    Ok(Output::new(integrator, []).number(&determinant))
}
