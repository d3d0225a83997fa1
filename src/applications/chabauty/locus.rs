//! The common zeros, in every residue disc over F_p, of integrals of holomorphic differentials.
//!
//! The parameter τ of a disc runs over pZ_p. It is x − centre in an ordinary disc; in a Weierstrass disc
//! x − centre = scale·τ² and y = scale·τ·√H.

use std::sync::Arc;

use super::{Verdict, Zero};
use crate::arithmetic::cluster::Spot;
use crate::arithmetic::factor::hensel_root;
use crate::arithmetic::roots::common_zeros;
use crate::arithmetic::tail::Decay;
use crate::arithmetic::{Matrix, Num, Poly, Qp, dot, recognize};
use crate::control::progress;
use crate::curve::{Model, Point};
use crate::error::{Error, Result, fail};
use crate::integration::{Chart, Disc, Level};
use crate::limits::{LISTED_RESIDUES, number_bytes};

/// The discs of the x-line that hold Q_p-points, each with a chart in which it is finite.
fn discs(level: &Level) -> Result<Vec<(&Chart, Arc<Disc>)>> {
    let (model, field) = (&level.model, &level.model.field);
    if field.p > LISTED_RESIDUES {
        fail!(Limit, "p is above {LISTED_RESIDUES}: too many discs to search");
    }
    let numbers = field.p as f64 * (4 * model.degree() as i64 + level.target) as f64;
    level.options.reserve(numbers * number_bytes(field.p, level.qp.digits), "a search of all discs")?;
    let (reduction, mut discs) = (field.reduce(&model.integral), Vec::new());
    for x in field.residues().map(Some).chain([None]) {
        progress(discs.len() as u64, field.p / 2)?;
        let value = x
            .as_ref()
            .map_or_else(|| reduction.coefficient(2 * model.genus() + 2).clone(), |x| reduction.eval(x));
        if value.zero_test().may_be_zero() || field.is_square(&value) {
            let spot = x.map_or(Ok(Spot::infinity(field)), |x| Spot::of(&x, field, level.qp.digits))?;
            let chart = level.chart_for(&[&spot])?;
            discs.push((chart, chart.disc(&chart.convert(&spot)?)?));
        }
    }
    Ok(discs)
}

/// Runs the engine on all discs at once.
pub(super) fn prepare(level: &Level) -> Result<()> {
    let mut discs = discs(level)?;
    discs.sort_by_key(|(chart, _)| std::ptr::from_ref(*chart));
    let prepare = |group: &[(&Chart, Arc<Disc>)]| {
        group[0].0.prepare(&group.iter().map(|entry| &*entry.1).collect::<Vec<_>>())
    };
    discs.chunk_by(|a, b| std::ptr::eq(a.0, b.0)).try_for_each(prepare)
}

/// One residue disc of the curve.
struct Patch<'a> {
    level: &'a Level,
    chart: &'a Chart,
    disc: &'a Disc,
    /// The y of the centre.
    y: Num,
}

impl Patch<'_> {
    /// The integral of an integral differential, minus a constant, as a series in τ/p with a bound on its tail.
    fn series(&self, form: &[Num], constant: &Num) -> Result<(Poly, i64)> {
        let (disc, p) = (self.disc, self.level.qp.p);
        let (terms, tail) = Decay::new(1, 1).terms(p, self.level.target, (1, 0), 1);
        let count = if disc.weierstrass { terms.div_ceil(2) } else { terms - 1 };
        let integrand = Poly::new(form.to_vec())
            .translate(&disc.centre)
            .mul_low(&Poly::new(self.chart.series(disc, count)?[..count].to_vec()), count);
        let series = match disc.weierstrass {
            true => integrand.dilate(&disc.scale).inflate(2).integral(),
            false => (integrand.scale(&(&disc.inverse_scale / 2)).integral()
                + Poly::from(dot(form, self.chart.centre_values(disc)?)))
            .scale(&self.y),
        };
        Ok((
            (series - Poly::from(constant.clone())).iter().zip(0..).map(|(c, k)| c.shift(p, k)).collect(),
            tail,
        ))
    }

    /// The chart's coordinates of the points with τ in a ball.
    fn coordinates(&self, tau: &Num) -> Result<[Num; 2]> {
        let disc = self.disc;
        let (t, factor) = if disc.weierstrass {
            (tau * tau * &disc.scale, tau * &disc.scale)
        } else {
            (tau.clone(), self.y.clone())
        };
        let root = hensel_root(
            &Poly::new(vec![-disc.shape.eval(&t), Num::ZERO, Num::ONE]),
            &Num::ONE,
            self.level.qp,
        )?;
        Ok([&disc.centre + t, factor * root])
    }

    /// (X : Y : Z) on the integral model, from the chart's coordinates.
    fn homogeneous(&self, [u, y]: &[Num; 2]) -> [Num; 3] {
        self.chart
            .pivot
            .as_ref()
            .map_or_else(|| [u.clone(), y.clone(), Num::ONE], |c| [u * c + 1, y.clone(), u.clone()])
    }

    /// Whether an exact point lies in the ball with these coordinates, which is known to `digits` digits of τ.
    fn holds(&self, point: &Point, ball: &[Num; 2], digits: i64) -> Result<bool> {
        let (p, [x, y, z]) = (self.level.qp.p, self.level.model.homogeneous(point));
        let (top, bottom) =
            self.chart.pivot.as_ref().map_or((x.clone(), z.clone()), |c| (z.clone(), x - z * c));
        if bottom.valuation(p) > 0 {
            return Ok(false);
        }
        let gaps = [
            top.divide(&bottom)? - &ball[0],
            y * bottom.pow_signed(-(self.level.model.genus() as i64) - 1)? - &ball[1],
        ];
        Ok(crate::arithmetic::ZeroTest::all(&gaps).may_be_zero()
            && gaps[usize::from(self.disc.weierstrass)].precision() >= digits)
    }

    fn zero(&self, found: &crate::arithmetic::roots::Zero, known: &[Point], symmetric: bool) -> Result<Zero> {
        let (model, field, p) = (&self.level.model, &self.level.model.field, self.level.qp.p);
        let ball = self.coordinates(&found.ball.shift(p, 1))?;
        // An odd function vanishes at the Weierstrass point itself.
        let weierstrass = self.disc.weierstrass && found.ball.zero_test().may_be_zero() && symmetric;
        let [x, y, z] =
            self.homogeneous(&if weierstrass { [self.disc.centre.clone(), Num::ZERO] } else { ball.clone() });
        let mut point = model.point_from_homogeneous(&x, &y, &z)?;

        let abscissa = match (weierstrass, z.valuation(p) > 0) {
            (true, _) => rational_root(model, &x, &z)?,
            (false, false) => reconstruct(&point.x.clone().unwrap_or(Num::ZERO)),
            (false, true) => point.x.as_ref().and_then(|x| reconstruct(&x.inverse().ok()?)?.inverse().ok()),
        };
        let guess = abscissa.and_then(|x| model.rational_point(x));
        let mut verdict = if weierstrass { Verdict::Weierstrass } else { Verdict::Unknown };
        for candidate in
            known.iter().cloned().chain(guess.into_iter().flat_map(|point| [point.opposite(), point]))
        {
            if self.holds(&candidate, &ball, found.isolated_at + 1)? {
                if verdict == Verdict::Rational && candidate != point {
                    return Err(Error::imprecise("two rational points lie in one ball of zeros"));
                }
                (point, verdict) = (candidate, Verdict::Rational);
            }
        }
        let spare_digits = found.ball.precision().min(self.level.target) - found.isolated_at;
        let (weierstrass, disc) = (point.y.is_exact_zero(), [x, y, z].map(|c| field.lift(&c)));
        Ok(Zero {
            point,
            disc,
            bound: found.bound,
            spare_digits,
            weierstrass,
            verdict,
            seems_torsion: false,
            order: None,
            polynomial: None,
        })
    }
}

fn reconstruct(x: &Num) -> Option<Num> {
    if let Num::Padic(ball) = x { recognize::rational(ball) } else { Some(x.clone()) }
}

/// The user's x of the Weierstrass point near (X : Z), if it is rational and finite. That is decided: a rational
/// root of an integer polynomial has numerator and denominator no larger than the coefficients.
fn rational_root(model: &Model, x: &Num, z: &Num) -> Result<Option<Num>> {
    let (p, far) = (model.field.p, z.valuation(model.field.p) > 0);
    if far && !model.is_even() {
        return Ok(None);
    }
    let (f, near) = if far {
        (model.integral.reverse(model.degree()), Num::ZERO)
    } else {
        (model.integral.clone(), x.divide(z)?)
    };
    let sizes = f.iter().map(|c| {
        c.rational().map_or((0, 0), |c| (c.numer().significant_bits(), c.denom().significant_bits()))
    });
    let (numerator, denominators) = sizes.fold((0, 0), |(most, sum), (n, d)| (most.max(n), sum + d));
    let qp = Qp { p, digits: i64::from((2 * (numerator + denominators) + 2) / p.ilog2() + 1) };
    let root = reconstruct(&hensel_root(&f, &model.field.lift(&near), qp)?)
        .filter(|root| f.eval(root).is_exact_zero());
    root.map(|root| Ok(model.to_user(&if far { root.inverse()? } else { root }))).transpose()
}

/// All common zeros of the integrals of the differentials from the base. Rational ones are looked for among
/// `known` and by rational reconstruction, and checked exactly.
pub(super) fn zeros(
    level: &Level,
    differentials: &Matrix,
    base: Option<&Point>,
    known: &[Point],
) -> Result<Vec<Zero>> {
    let (model, g, p) = (&level.model, level.model.genus(), level.qp.p);
    let constants = base.map_or(Ok(vec![Num::ZERO; g]), |base| level.primitives(base))?;
    let constants = differentials.apply(&constants);
    let symmetric = crate::arithmetic::ZeroTest::all(&constants).may_be_zero();
    let on_integral = differentials * model.basis_change().block(0..g, 0..g);
    let (discs, mut zeros) = (discs(level)?, Vec::new());
    for (done, (chart, disc)) in discs.iter().enumerate() {
        progress(done as u64, discs.len() as u64)?;
        let forms = match chart.pivot {
            Some(_) => &on_integral * level.basis_reduction(chart)?.matrix.block(0..g, 0..g),
            None => on_integral.clone(),
        };
        let root = if disc.weierstrass { None } else { model.field.sqrt(&disc.scale, level.qp.digits)? };
        let mut found = Vec::new();
        for (sheet, y) in root.map_or(vec![Num::ZERO], |root| vec![-&root, root]).into_iter().enumerate() {
            let patch = Patch { level, chart, disc, y };
            // With no base the second sheet has the same series, negated.
            if sheet == 0 || base.is_some() {
                let series = |(form, constant): (&[Num], &Num)| {
                    let content = Poly::new(form.to_vec()).valuation(p);
                    patch.series(
                        &form.iter().map(|c| c.shift(p, -content)).collect::<Vec<_>>(),
                        &constant.shift(p, -content),
                    )
                };
                found =
                    common_zeros(&forms.rows().zip(&constants).map(series).collect::<Result<Vec<_>>>()?, p)?;
            }
            for zero in &found {
                zeros.push(patch.zero(zero, known, symmetric)?);
            }
        }
    }
    Ok(zeros)
}
