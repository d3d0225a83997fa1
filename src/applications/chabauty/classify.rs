//! What the zeros are: torsion or not, algebraic or not.

use rug::Integer;

use super::{Verdict, Zero};
use crate::arithmetic::{Algebra, Num, Poly, recognize};
use crate::curve::{Jacobian, Model, Point};
use crate::error::Result;
use crate::integration::Integrator;

/// Minimal polynomials are sought up to this degree.
const LARGEST_DEGREE: usize = 8;

/// The exact point, over a number field, that a p-adic one is guessed to be an image of.
fn algebraic_point(model: &Model, zero: &Zero) -> Result<Option<Point>> {
    let x = match (&zero.point.x, &zero.polynomial) {
        _ if zero.verdict == Verdict::Rational => return Ok(Some(zero.point.clone())),
        (None, _) => None,
        (_, Some(polynomial)) => Some(Algebra::new(&polynomial.monic()?).generator()),
        _ => return Ok(None),
    };
    let square = model.y_squared(x.as_ref());
    Ok(Some(Point {
        y: if square.is_exact_zero() { square } else { Algebra::square_root(&square).generator() },
        x,
    }))
}

/// The order of point − base. With no base: of point − ∞ in odd degree, and of point − ι(point) in even degree.
/// Torsion over Q_p injects into the reduction, so the order divides `group_order`.
fn order(
    model: &Model,
    point: &Point,
    base: Option<&Point>,
    group_order: &Integer,
) -> Result<Option<Integer>> {
    let Some(jacobian) = Jacobian::over_rationals(model)? else { return Ok(None) };
    let base = base
        .cloned()
        .map_or_else(|| if model.is_even() { Ok(point.opposite()) } else { model.lift(None) }, Ok)?;
    let (Some(own), Some(other)) = (jacobian.exact_point(point)?, jacobian.exact_point(&base.opposite())?)
    else {
        return Ok(None);
    };
    jacobian.add(&own, &other)?.map_or(Ok(None), |class| jacobian.order(&class, group_order))
}

/// Whether Hensel's lemma puts a root of the polynomial in the ball x, enlarged by at most `slack` digits.
fn has_root(polynomial: &Poly, x: &Num, p: u64, slack: i64) -> Result<bool> {
    let (f, x) = if x.valuation(p) < 0 {
        (polynomial.reverse(polynomial.degree()), x.inverse()?)
    } else {
        (polynomial.clone(), x.clone())
    };
    let (value, slope) = (f.eval(&x.centre()).valuation(p), f.derivative().eval(&x.centre()).valuation(p));
    Ok(value > 2 * slope && value - slope >= x.precision() - slack)
}

/// Fills in what can be told of each zero by itself. Returns their holomorphic integrals from a Weierstrass point.
pub(super) fn examine(
    integrator: &Integrator,
    digits: i64,
    base: Option<&Point>,
    zeros: &mut [Zero],
) -> Result<Vec<Vec<Num>>> {
    let (model, level, mut group_order) = (&integrator.model, integrator.level(digits)?, None);
    let logs = |point: &Point| level.primitives(point).map(|values| values[..model.genus()].to_vec());
    let origin = base.map_or(Ok(vec![Num::ZERO; model.genus()]), logs)?;
    let mut all = Vec::new();
    for zero in zeros {
        // A wide ball may not be told from infinity, nor say anything of its points.
        let values = if zero.is_located() { logs(&zero.point)? } else { Vec::new() };
        zero.seems_torsion =
            zero.is_located() && values.iter().zip(&origin).all(|(a, b)| (a - b).zero_test().may_be_zero());
        all.push(values);
        if let (true, Some(x @ Num::Padic(ball))) = (zero.is_located(), &zero.point.x) {
            let guess = recognize::minimal_polynomial(
                ball,
                LARGEST_DEGREE.max(if zero.weierstrass { model.degree().min(12) } else { 0 }),
            )?;
            zero.polynomial = match guess {
                Some(f)
                    if has_root(&f, x, model.field.p, zero.spare_digits / 2)?
                        && zero.weierstrass == model.square.remainder(&f)?.is_empty() =>
                {
                    Some(f)
                }
                _ => None,
            };
        }
        if zero.weierstrass && base.is_none() {
            zero.order = Some(Num::Int(if model.is_even() || zero.point.x.is_none() { 1 } else { 2 }));
        } else if let (true, Some(point)) = (zero.seems_torsion, algebraic_point(model, zero)?) {
            if group_order.is_none() {
                group_order = integrator.point_counts(1)?.1.rational().map(|n| n.numer().clone());
            }
            zero.order =
                order(model, &point, base, group_order.as_ref().expect("an integer"))?.map(Num::from);
        }
        // A torsion point is a zero of every holomorphic integral, so it is the one zero of its ball. Its x is
        // irrational, or else its y is: a rational point of that height would have been recognised.
        let irrational = zero.polynomial.as_ref().is_none_or(|f| {
            f.degree() > 1 || model.rational_point(-f.monic().expect("exact")[0].clone()).is_none()
        });
        if zero.verdict == Verdict::Unknown && zero.order.is_some() && irrational {
            zero.verdict = Verdict::Torsion;
        }
    }
    Ok(all)
}
