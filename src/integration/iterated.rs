//! Iterated integrals of the basis forms. Every path goes through a tangential base point at infinity.
//!
//! Inside this module the forms are those of the integral model, and r is a square root of its leading
//! coefficient. In even degree r picks the point at infinity; in odd degree no result depends on its sign.

use std::sync::Arc;

use super::site::Site;
use super::{Integrator, Level, Series};
use crate::arithmetic::cluster::Spot;
use crate::arithmetic::word::floor_log;
use crate::arithmetic::{Algebra, Laurent, LogSeries, Matrix, Num, Poly, Words, dot};
use crate::cohomology::recurrence::half_power;
use crate::cohomology::unipotent::{Connection, forms_at_infinity, pole_order, ramification};
use crate::control::checkpoint;
use crate::curve::Point;
use crate::error::{Result, fail};
use crate::limits::number_bytes;
use crate::threads::lock;

/// Multiplies each word by factor^length.
fn rescale(words: &Words, series: &[Num], factor: &Num) -> Vec<Num> {
    let powers = factor.powers(words.depth() + 1);
    series.iter().enumerate().map(|(index, c)| c * &powers[words.word(index).len()]).collect()
}

impl Level {
    /// The path from the user's tangential base point to the one of ζ, where x − centre = ζ^−e. It is the
    /// inverse of the constant terms, in the user's parameter, of the solution `series` regularised in ζ.
    fn change_of_parameter(
        &self,
        words: &Words,
        series: &[LogSeries],
        centre: &Num,
        e: usize,
    ) -> Result<Vec<Num>> {
        let (model, p) = (&self.model, self.qp.p);
        let highest = series[words.len() - 1].parts[0].order.unsigned_abs() as usize / e;
        let length = 2 * highest + 2;
        // Only x is used, so any non-zero y will do in even degree.
        let infinity = Point { x: None, y: Num::Int(model.is_even().into()) };
        let x = model.local_coordinate(&infinity, &infinity.y, length, &|c| c.round(self.qp))?.x;
        let t = (x + Laurent::new(0, &(-model.to_user(centre)).into(), length))
            .scale(&Num::ONE.shift(p, -model.x_scale));
        let unit = t.terms.with_constant_one()?;
        let log_t = unit.derivative().mul_low(&unit.reciprocal(length)?, length).integral()
            + Poly::from(self.log.of(&t.terms[0])?);
        let log_zeta = Laurent::new(0, &log_t.map(|c| c / -(e as i64)), length);

        // constants[j][m] is the constant term of t^m·(log ζ)^j/j!.
        let (mut constants, mut log_power) = (Vec::new(), Laurent::new(0, &Poly::one(), length));
        for j in 0..series.iter().map(|series| series.parts.len()).max().unwrap_or(0) {
            let products = std::iter::successors(Some(log_power.clone()), |product| Some(product * &t));
            constants
                .push(products.take(highest + 1).map(|product| product.coefficient(0)).collect::<Vec<_>>());
            log_power = (log_power * &log_zeta).scale(&(Num::ONE / (j as i64 + 1)));
        }
        let constant_term = |series: &LogSeries| -> Num {
            let terms = series.parts.iter().zip(&constants).flat_map(|(part, row)| {
                row.iter().zip(0..).map(move |(c, m)| c * part.coefficient(-m * e as i64))
            });
            terms.sum()
        };
        Ok(words.inverse(&series.iter().map(constant_term).collect::<Vec<_>>()))
    }

    /// The path from infinity to the centre of a disc, for the forms r·x^i·dx/2y. A pair (a, b) stands for
    /// a + b·r/y, with the y of the centre.
    fn path_to_centre(&self, words: &Words, site: &Site) -> Result<Arc<Vec<[Num; 2]>>> {
        let (disc, known) = (&site.disc, lock(&site.disc.path).clone());
        if let Some(known) = known.filter(|known| known.len() >= words.len()) {
            return Ok(known);
        }
        // A Weierstrass point is an ordinary point of the double cover x − centre = t².
        let (stride, letters) = (1 + usize::from(disc.weierstrass), self.model.degree() - 1);
        let (h, digits) = (disc.shape.inflate(stride), self.target + 1);
        let connection = Connection { sigma: &disc.sigma, h: &h, stride, words, digits };
        let away =
            connection.path_to_infinity(self.target - self.iterated_guard(words.depth()), &self.options)?;

        let length = words.depth() * pole_order(h.degree()) + 1;
        let root =
            half_power(&disc.sigma.field, &h.reverse(h.degree()).with_constant_one()?, -1, length, digits)?;
        let series = LogSeries::iterate(words, &forms_at_infinity(&h, stride, letters, length, &root))?;
        let start =
            self.change_of_parameter(words, &series, &disc.centre, stride * ramification(h.degree()))?;

        let ring = Algebra::square_root(h.leading());
        let away: Vec<_> = away.iter().map(|[a, b]| a + b * ring.generator()).collect();
        let forms = Matrix::substitution(letters, &disc.centre, &Num::ONE).map(|c| c * stride as i64 / 2);
        let path = words.change_forms(&forms, &words.product(&start, &words.inverse(&away)));
        let path = Arc::new(
            path.iter().map(|c| ring.coefficients(c).try_into().expect("degree 2")).collect::<Vec<_>>(),
        );
        *lock(&disc.path) = Some(path.clone());
        Ok(path)
    }

    /// The digits that rounding is expected to cost beyond the truncation. A guess, which affects only speed.
    fn iterated_guard(&self, depth: usize) -> i64 {
        (depth as i64 * (2 + floor_log(self.qp.p, 8 * self.target as u64))).min(self.target / 2)
    }

    /// The path from infinity to the point (x, y) of a finite disc.
    fn path_in_finite_disc(&self, words: &Words, spot: &Spot, y: &Num, r: &Num) -> Result<Vec<Num>> {
        let site = self.chart(None)?.site(spot)?;
        let (disc, depth) = (&site.disc, words.depth());
        // 1/y at the centre; in a Weierstrass disc, √(t/scale).
        let ratio = y * &site.inverse_root * &disc.inverse_scale;
        let twist = r * &ratio;
        let to_centre: Vec<_> =
            self.path_to_centre(words, &site)?[..words.len()].iter().map(|[a, b]| a + b * &twist).collect();

        // Word w of the tiny path is (ratio·t)^length·G_w(t), without that t in a Weierstrass disc.
        let decay = spot.decay(&site.t);
        let (terms, tail) = decay.terms(self.qp.p, self.target, (2, 2 * depth as u64), depth as i64);
        self.options.reserve(
            (terms * words.len()) as f64 * number_bytes(self.qp.p, self.qp.digits),
            "a tiny iterated integral",
        )?;
        let (root, powers) =
            (Poly::new(site.chart.series(disc, terms)?[..terms].to_vec()), site.t.powers(terms));
        let (mut series, mut tiny) = (vec![Poly::one()], vec![Num::ONE]);
        for start in 0..words.of_length(depth).start {
            let mut integrand = series[start].mul_long(&root, terms, self.qp.p).padded(terms);
            let lowest = words.word(start).len() as i64 * disc.divisor(0);
            for _ in words.of_length(1) {
                checkpoint()?;
                series.push(
                    integrand.iter().enumerate().map(|(k, c)| c / (lowest + disc.divisor(k))).collect(),
                );
                tiny.push(site.with_error(&dot(series[series.len() - 1].iter(), &powers), tail));
                disc.times_x(&mut integrand);
            }
        }
        let tiny = rescale(words, &tiny, &if disc.weierstrass { ratio } else { ratio * &site.t });
        Ok(words.product(&rescale(words, &to_centre, &r.inverse()?), &tiny))
    }

    /// The path to the point (x, y) of a disc at infinity from the centre of that disc, followed by that
    /// centre's r in even degree.
    fn path_in_infinite_disc(&self, words: &Words, spot: &Spot, y: &Num) -> Result<Vec<Num>> {
        let (f, p, depth, u) = (self.integral_model(), self.qp.p, words.depth(), spot.coordinate());
        let (d, e, decay) = (f.degree(), ramification(f.degree()), spot.decay(&u));
        let polar = depth * pole_order(d);
        let terms = polar + decay.terms(p, self.target, (2, polar as u64), depth as i64).0;
        self.options.reserve(
            (e * terms * words.len() * depth) as f64 * number_bytes(p, self.qp.digits),
            "a tiny iterated integral",
        )?;
        let root =
            half_power(&self.model.field, &f.reverse(d).with_constant_one()?, -1, terms, self.qp.digits)?;
        let series = LogSeries::iterate(words, &forms_at_infinity(&f, 1, d - 1, e * terms, &root))?;
        let start = self.change_of_parameter(words, &series, &Num::ZERO, e)?;

        let (powers, rings, log) =
            (u.powers(terms), Num::rings_of([&u].into_iter().chain(f.iter())), self.log.of(&u)? / e as i64);
        let value = |(index, series): (usize, &LogSeries)| {
            series.value(&powers, e, &log, words.word(index).len(), (p, decay, &rings))
        };
        let values: Vec<_> = series.iter().enumerate().map(value).collect();
        // r in even degree, and r·ζ in odd degree. Each letter carries ζ^−pole_order/2r.
        let own = y
            * u.pow(self.model.genus() as u64 + 1)
            * dot(root.iter(), &powers).with_error(p, decay.power(terms), &rings);
        let letter = &own * u.pow_signed(-(self.model.genus() as i64))? * f.leading().inverse()? / 2;
        // `start` has only words of even length in odd degree, where (1/r)² is known.
        let start = match e {
            1 => rescale(words, &start, &(&own * f.leading().inverse()? / 2)),
            _ => {
                let square = (f.leading() * 4).inverse()?;
                start
                    .iter()
                    .enumerate()
                    .map(|(index, c)| c * square.pow(words.word(index).len() as u64 / 2))
                    .collect()
            }
        };
        Ok([words.product(&start, &rescale(words, &values, &letter)), vec![own]].concat())
    }

    /// The path from the point at infinity of r to any point.
    fn path_from_infinity(&self, words: &Words, point: &Point, r: &Num) -> Result<Vec<Num>> {
        let y = self.ordinate(point)?;
        // In even degree a last entry holds the r of the point at infinity at which the path starts.
        let local = |spot: &Spot, y: &Num| match spot.at_infinity {
            true => self.path_in_infinite_disc(words, spot, y),
            false => Ok([self.path_in_finite_disc(words, spot, y, r)?, vec![r.clone()]].concat()),
        };
        let mut path = match &point.x {
            None => [words.one(), vec![y]].concat(),
            Some(x) if self.model.field.contains(x) => self.at_abscissa(point, &|spot| local(spot, &y))?,
            Some(_) => {
                let parts = self.at_abscissa(point, &|spot| {
                    let x = if spot.at_infinity { spot.coordinate().inverse()? } else { spot.coordinate() };
                    let ring = Algebra::square_root(&self.integral_model().eval(&x));
                    Ok(local(spot, &ring.generator())?.iter().flat_map(|c| ring.coefficients(c)).collect())
                })?;
                parts.chunks(2).map(|pair| &pair[0] + &pair[1] * &y).collect()
            }
        };
        let own = path.pop().expect("the last entry");
        // `own` and r are equal or opposite, and not 0, so balls that are written alike hold the same one.
        if !self.model.is_even() || own.is_written_as(r) {
            return Ok(path);
        }
        // The idempotent that is 1 where the path starts at the other point at infinity.
        let other = (-own.divide(r)? + 1) / 2;
        let via = self.model.lift(Some(self.model.to_user(&Num::ZERO)))?;
        let (there, back) =
            (self.path_from_infinity(words, &via, r)?, self.path_from_infinity(words, &via, &-r)?);
        let extra: Vec<_> = Num::rings_of([&via.y])
            .into_iter()
            .filter(|ring| !Num::rings_of([r]).contains(ring) && !self.model.field.tower.contains(ring))
            .collect();
        let mut across: Vec<_> = words
            .product(&there, &words.inverse(&back))
            .iter()
            .map(|c| c.coordinates(&extra).swap_remove(0) * &other)
            .collect();
        across[0] = Num::ONE;
        Ok(words.product(&across, &path))
    }

    /// The path to the point at infinity, regularised by dropping constant terms, from its tangential base point.
    ///
    /// Constant terms of products are not products of constant terms, so that regularisation breaks the shuffle
    /// relations. The tangential base point is the one solution J whose logarithm has no constant terms.
    fn tangential_correction(&self, words: &Words, infinity: &Point) -> Result<Vec<Num>> {
        let length = 2 * words.depth() * self.model.degree();
        let forms = self
            .form_series(infinity, length)?
            .into_iter()
            .map(|form| Laurent { order: form.terms.order + 1, ..form.terms });
        let solution = LogSeries::iterate(words, &forms.collect::<Vec<_>>())?;
        let (mut correction, zero) = (words.one(), Laurent::new(0, &Poly::default(), length));
        // powers[w][k] is the coefficient of w in (J − 1)^(k+1), without log t.
        let mut powers: Vec<Vec<Laurent>> = vec![Vec::new()];
        for index in 1..words.len() {
            checkpoint()?;
            let (size, splits) = (words.word(index).len(), words.splits(index));
            let mut row = vec![
                splits[..size]
                    .iter()
                    .fold(zero.clone(), |sum, &(u, v)| sum + solution[v].parts[0].scale(&correction[u])),
            ];
            row.extend((1..size).map(|k| {
                splits[k..size]
                    .iter()
                    .fold(zero.clone(), |sum, &(u, v)| sum + &powers[u][k - 1] * &powers[v][0])
            }));
            correction[index] = row
                .iter()
                .zip(1..)
                .map(|(power, k)| power.coefficient(0) / if k % 2 == 0 { k } else { -k })
                .sum();
            row[0] = &row[0] + Laurent::new(0, &correction[index].clone().into(), length);
            powers.push(row);
        }
        Ok(correction)
    }

    /// The iterated integrals of all words in the user's basis, between two points.
    pub fn path(&self, words: &Words, from: &Point, to: &Point) -> Result<Vec<Num>> {
        let formal = Algebra::square_root(self.integral_model().leading());
        let r = match [from, to].into_iter().find(|point| point.x.is_none() && self.model.is_even()) {
            Some(infinity) => self.ordinate(infinity)?,
            None => formal.generator(),
        };
        let leg = |point: &Point| -> Result<Vec<Num>> {
            let path = self.path_from_infinity(words, point, &r)?;
            Ok(if self.model.is_even() {
                path
            } else {
                path.iter().map(|c| formal.coefficients(c).swap_remove(0)).collect()
            })
        };
        let path = words.product(&words.inverse(&leg(from)?), &leg(to)?);
        let path: Vec<_> = path.iter().map(|c| formal.coefficients(c).swap_remove(0)).collect();
        let mut path =
            if self.model.is_scaled() { words.change_forms(&self.model.basis_change(), &path) } else { path };
        if from.x.is_none() {
            path = words.product(&self.tangential_correction(words, from)?, &path);
        }
        if to.x.is_none() {
            path = words.product(&path, &words.inverse(&self.tangential_correction(words, to)?));
        }
        Ok(path)
    }
}

impl Integrator {
    /// All words up to a depth, if the memory cap has room for the linear system between them.
    pub fn words(&self, depth: usize) -> Result<Words> {
        if !self.model.has_unit_leading() {
            fail!(
                Unsupported,
                "iterated integrals need a leading coefficient prime to p; change the model or the prime"
            );
        }
        let letters = self.model.degree() - 1;
        self.options.reserve(
            4.0 * (letters as f64).powi(2 * depth as i32) * number_bytes(self.model.field.p, self.digits),
            "iterated integrals of this depth",
        )?;
        Ok(Words::all(letters, depth))
    }

    /// Like [`Integrator::certify`], but starting at a precision that allows for the losses at this depth.
    fn certify_iterated<T: super::Digits>(
        &self,
        words: &Words,
        from: &Point,
        to: &Point,
        compute: impl Fn(&Level) -> Result<T>,
    ) -> Result<T> {
        let (depth, p) = (words.depth() as i64, self.model.field.p);
        let loss = depth * (3 + floor_log(p, 8 * self.digits as u64) + floor_log(p, 2 * self.digits as u64));
        self.certify_from(
            loss,
            from.limiting(self.model.field.p).chain(to.limiting(self.model.field.p)),
            compute,
        )
    }

    pub fn iterated(&self, words: &Words, from: &Point, to: &Point) -> Result<Vec<Num>> {
        self.certify_iterated(words, from, to, |level| level.path(words, from, to))
    }

    /// The iterated integrals from one point to the points near a finite one, as series to O(t^end).
    pub fn iterated_series(
        &self,
        words: &Words,
        from: &Point,
        near: &Point,
        end: usize,
    ) -> Result<Vec<Series>> {
        if near.x.is_none() {
            fail!(
                Unsupported,
                "series of iterated integrals are given at finite points; choose one in the disc"
            );
        }
        self.certify_iterated(words, from, near, |level| {
            let (forms, path, p) =
                (level.form_series(near, end)?, level.path(words, from, near)?, level.qp.p);
            let mut series = vec![forms[0].constant(&Num::ONE, p)?];
            for (index, value) in path.iter().enumerate().skip(1) {
                checkpoint()?;
                let (start, letter) = words.split_last(index);
                series
                    .push(series[start].times(&forms[letter]).integral().plus(&forms[0].constant(value, p)?));
            }
            Ok(series.into_iter().map(|series| series.cut(end)).collect())
        })
    }
}
