//! Operations that integrate single forms.

use super::{Arguments, Operation, Run::OnCurve};
use crate::api::Value;
use crate::api::curve::Shared;
use crate::api::output::{Output, over_divisor};
use crate::arithmetic::Num;
use crate::curve::{Divisor, Point};
use crate::error::Result;
use crate::threads::{Team, parallel_map};

pub(super) const TABLE: &[Operation] = &[
    Operation {
        usage: "integrals(P, Q)",
        help: "The integrals of all basis forms x^i dx/2y from P to Q, regularised where a form has a pole.",
        run: OnCurve(|curve, arguments| {
            curve.integrals(&arguments.point(curve, 0)?, &arguments.point(curve, 1)?)
        }),
    },
    Operation {
        usage: "integrals_from(P, points)",
        help: "The list of integrals(P, Q) for each Q of a list. Their discs are computed together, which is faster.",
        run: OnCurve(integrals_from),
    },
    Operation {
        usage: "divisor_integrals(D)",
        help: "The integrals of all basis forms over a divisor of degree 0, regularised where a form has a pole.",
        run: OnCurve(|curve, arguments| {
            over_divisor(&curve.integrator, &curve.integrator.integrals(&arguments.divisor(curve, 0)?)?)
        }),
    },
    Operation {
        usage: "mumford(u, v)",
        help: "The integrals of all basis forms over the Mumford divisor (u, v) minus deg u times oo; in even degree, \
               minus deg u/2 times each of oo and -oo.",
        run: OnCurve(|curve, arguments| {
            let (u, v) =
                curve.reader.pair(&arguments.item(&curve.reader, 0)?, &arguments.item(&curve.reader, 1)?)?;
            let divisor = curve.integrator.model.mumford(&u, &v)?;
            over_divisor(&curve.integrator, &curve.integrator.integrals(&divisor)?)
        }),
    },
    Operation {
        usage: "integral(w, P, Q, [regularize])",
        help: "The integral of w*dx/2y from P to Q, for any rational function w of x and y. An endpoint at a pole \
               is an error, unless regularize is 1: then log t and the polar part of the primitive are dropped.",
        run: OnCurve(integral),
    },
    Operation {
        usage: "reduce(w)",
        help: "For an odd form with poles at Weierstrass points, a record (numerator, order, coefficients) with \
               w*dx/2y = d(numerator*y/f^order) + sum_i coefficients_i*x^i dx/2y. Exact input gives exact results.",
        run: OnCurve(reduce),
    },
    Operation {
        usage: "local_coordinate(P, terms)",
        help: "A record (x, y) of two series to O(t^terms), in the local coordinate t at P.",
        run: OnCurve(|curve, arguments| {
            let (output, point, terms) = series_request(curve, arguments)?;
            let series = curve.integrator.local_coordinate(&point, terms)?;
            Ok(Value::record([("x", output.series(&series[0])), ("y", output.series(&series[1]))]))
        }),
    },
    Operation {
        usage: "integral_series(P, terms)",
        help: "For each basis form, its integral from P as a series to O(t^terms), in the local coordinate t at P.",
        run: OnCurve(|curve, arguments| {
            let (output, point, terms) = series_request(curve, arguments)?;
            Ok(curve
                .integrator
                .integral_series(&point, terms)?
                .iter()
                .map(|series| output.series(series))
                .collect())
        }),
    },
];

/// The arguments (P, terms), with the writer for results at P.
fn series_request(curve: &Shared, arguments: &Arguments) -> Result<(Output, Point, usize)> {
    let point = arguments.point(curve, 0)?;
    Ok((curve.output_between(&point, &point)?, point, arguments.terms(&curve.reader, 1)?))
}

fn integral(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let w = curve.reader.function(&curve.integrator.model, &arguments.item(&curve.reader, 0)?)?;
    let (from, to) = (arguments.point(curve, 1)?, arguments.point(curve, 2)?);
    let regularize = arguments.integer(&curve.reader, 3, "regularize", 0..=1)? == Some(1);
    Ok(curve.output_between(&from, &to)?.number(&curve.integrator.integral(&w, &from, &to, regularize)?))
}

fn reduce(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let w = curve.reader.function(&curve.integrator.model, &arguments.item(&curve.reader, 0)?)?;
    let (reduction, output) = (curve.integrator.reduce(&w)?, Output::new(&curve.integrator, []));
    let values = |numbers: &[Num]| numbers.iter().map(|c| output.exact_or_cut(c)).collect();
    Ok(Value::record([
        ("numerator", Value::Polynomial(values(&reduction.numerator))),
        ("order", (reduction.order as i64).into()),
        ("coefficients", Value::List(values(&reduction.coefficients))),
    ]))
}

fn integrals_from(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let (reader, from) = (&curve.reader, arguments.point(curve, 0)?);
    let (list, integrator) = (arguments.item(reader, 1)?, &curve.integrator);
    let items = reader.list(&list, "points")?;
    let threads = integrator.options.threads_for(items.len());
    let _team = Team::gather(threads);
    // Errors pass as results, so that the first bad point is the one reported.
    let read = |item| {
        let to = reader.point(&integrator.model, item)?;
        curve.output_between(&from, &to).map(|output| (to, output))
    };
    let points =
        parallel_map(threads, items, |item| Ok(read(item)))?.into_iter().collect::<Result<Vec<_>>>()?;
    integrator.prepare(points.iter().map(|(to, _)| to).chain([&from]))?;
    let integrals = parallel_map(threads, &points, |(to, output)| {
        Ok(output.vector(&integrator.integrals(&Divisor::between(&from, to))?))
    });
    integrals.map(Value::List)
}
