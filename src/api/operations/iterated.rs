//! Iterated integrals, polylogarithms, and the zeros of series.

use super::Run::{Alone, OnCurve};
use super::{Arguments, Operation};
use crate::api::Value;
use crate::api::curve::{Shared, log_branch};
use crate::api::output::Output;
use crate::api::reader::Item;
use crate::applications::polylog::polylog;
use crate::arithmetic::roots::{common_zeros, tail_on_disc};
use crate::arithmetic::{Field, Matrix, Num, Words};
use crate::error::{Result, fail};
use crate::options::Options;

pub(super) const TABLE: &[Operation] = &[
    Operation {
        usage: "double(P, Q)",
        help: "The matrix of double integrals from P to Q; entry (i, j) has w_i as the inner form and w_j as the outer.",
        run: OnCurve(|curve, arguments| {
            let (words, values, output) = path(curve, arguments, 2)?;
            let rows = values[words.of_length(2)].chunks(words.of_length(1).len());
            Ok(output.matrix(&Matrix::from_rows(rows.map(<[Num]>::to_vec).collect())))
        }),
    },
    Operation {
        usage: "iterated(P, Q, word)",
        help: "One iterated integral from P to Q; word lists the indices of its forms, from 0, innermost first.",
        run: OnCurve(iterated),
    },
    Operation {
        usage: "iterated_all(P, Q, depth)",
        help: "For each length from 1 to depth, the list of the iterated integrals of all words, in alphabetical order.",
        run: OnCurve(|curve, arguments| {
            let (words, values, output) = path(curve, arguments, depth(curve, arguments)?)?;
            Ok((1..=words.depth()).map(|length| output.vector(&values[words.of_length(length)])).collect())
        }),
    },
    Operation {
        usage: "iterated_series(P, Q, depth, terms)",
        help: "Like iterated_all, from P to the points near Q: series to O(t^terms) in the local coordinate t at Q.",
        run: OnCurve(iterated_series),
    },
    Operation {
        usage: "roots(p, n, series)",
        help: "The zeros t in pZ_p of a power series [coefficients, offset, slope, logs], whose later coefficients \
               have valuation at least offset + slope*k - logs*floor(log_p k). A record: roots, the simple ones; and \
               undecided, pairs of a ball and the most zeros it can hold (-1 if unknown).",
        run: Alone(roots),
    },
    Operation {
        usage: "polylog(p, n, k, z)",
        help: "The p-adic polylogarithm Li_k(z), for z in Q_p; at z = 1 it needs k >= 2, and for k <= 0 it is a \
               rational function. For a list k it continues the sum of z^n_m/(n_1^k_1 ... n_m^k_m) over 0 < n_1 < ... < n_m.",
        run: Alone(|options, arguments| polylogarithm(options, arguments, true)),
    },
    Operation {
        usage: "multizeta(p, n, k)",
        help: "The p-adic multiple zeta value: the value of polylog at z = 1, with powers of log(1 - z) dropped.",
        run: Alone(|options, arguments| polylogarithm(options, arguments, false)),
    },
];

/// Longer words could not fit in any memory.
const DEEPEST: i64 = 32;

fn depth(curve: &Shared, arguments: &Arguments) -> Result<usize> {
    Ok(curve.reader.integer(&arguments.item(&curve.reader, 2)?, "depth", 1..=DEEPEST)? as usize)
}

fn path(curve: &Shared, arguments: &Arguments, depth: usize) -> Result<(Words, Vec<Num>, Output)> {
    let (from, to) = (arguments.point(curve, 0)?, arguments.point(curve, 1)?);
    let (output, words) = (curve.output_between(&from, &to)?, curve.integrator.words(depth)?);
    let values = curve.integrator.iterated(&words, &from, &to)?;
    Ok((words, values, output))
}

fn iterated(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let (reader, last) = (&curve.reader, curve.integrator.model.degree() as i64 - 2);
    let word = arguments.item(reader, 2)?;
    let letters = reader
        .list(&word, "indices of forms")?
        .iter()
        .map(|item| Ok(reader.integer(item, "the index of a form", 0..=last)? as u16));
    let word = letters.collect::<Result<Vec<_>>>()?;
    let (words, values, output) = path(curve, arguments, word.len().max(1))?;
    Ok(output.number(&values[words.index(&word)]))
}

fn iterated_series(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let (from, near, terms) =
        (arguments.point(curve, 0)?, arguments.point(curve, 1)?, arguments.terms(&curve.reader, 3)?);
    let (output, words) =
        (curve.output_between(&from, &near)?, curve.integrator.words(depth(curve, arguments)?)?);
    let series = curve.integrator.iterated_series(&words, &from, &near, terms)?;
    let of_length = |length| {
        series[words.of_length(length)].iter().map(|series| output.series(series)).collect::<Value>()
    };
    Ok((1..=words.depth()).map(of_length).collect())
}

fn roots(_: &Options, arguments: &Arguments) -> Result<Value> {
    let (reader, qp) = arguments.precision()?;
    let series = arguments.item(&reader, 2)?;
    let [coefficients, offset, slope, logs, rest @ ..] =
        reader.list(&series, "coefficients, offset, slope and logs")?
    else {
        fail!(Argument, "a series is [coefficients, offset, slope, logs]")
    };
    let order =
        rest.first().map_or(Ok(0), |order| reader.integer(order, "the order of a power series", 0..=999))?;
    let stored = reader.list(coefficients, "coefficients")?.iter().map(|c| reader.number(c));
    let coefficients = (0..order).map(|_| Ok(Num::ZERO)).chain(stored).collect::<Result<Vec<_>>>()?;
    if rest.get(1).map_or(Ok(Num::ZERO), |log| reader.number(log))?.zero_test().is_not_zero() {
        fail!(Argument, "the series has a term in log t, so it is not a power series");
    }
    if !Num::rings_of(&coefficients).is_empty() {
        fail!(Field, "the series must have coefficients in Q_p");
    }
    let tail = tail_on_disc(
        qp.p,
        coefficients.len(),
        &reader.number(offset)?,
        &reader.number(slope)?,
        reader.integer(logs, "logs", 0..=999)?,
    )?;
    let scaled: crate::arithmetic::Poly =
        coefficients.iter().zip(0..).map(|(c, k)| c.shift(qp.p, k)).collect();
    // Twice n digits past the content leave n for a root, unless it is too close to another.
    let error = tail.min(scaled.valuation(qp.p).min(crate::limits::DIGITS) + 2 * qp.digits + 8);
    let (simple, undecided): (Vec<_>, Vec<_>) =
        common_zeros(&[(scaled, error)], qp.p)?.into_iter().partition(|zero| zero.bound == Some(1));
    let ball = |ball: &Num| Value::of(ball.shift(qp.p, 1).truncate(qp.p, qp.digits));
    Ok(Value::record([
        ("roots", simple.iter().map(|zero| ball(&zero.ball)).collect()),
        (
            "undecided",
            undecided
                .iter()
                .map(|zero| {
                    Value::List(vec![
                        Value::of(zero.ball.shift(qp.p, 1)),
                        zero.bound.map_or(-1, |n| n as i64).into(),
                    ])
                })
                .collect(),
        ),
    ]))
}

fn polylogarithm(options: &Options, arguments: &Arguments, has_argument: bool) -> Result<Value> {
    let (reader, qp) = arguments.precision()?;
    let k = arguments.item(&reader, 2)?;
    let items = if let Item::List(items) = &k { &items[..] } else { std::slice::from_ref(&k) };
    let exponents =
        items.iter().map(|item| reader.integer(item, "k", -200..=200)).collect::<Result<Vec<_>>>()?;
    let z = has_argument.then(|| reader.number(&arguments.item(&reader, 3)?)).transpose()?;
    let value =
        polylog(qp, &exponents, z.as_ref(), &log_branch(&reader, &Field::prime(qp.p), options)?, options)?;
    Ok(Value::of(value.truncate(qp.p, qp.digits)))
}
