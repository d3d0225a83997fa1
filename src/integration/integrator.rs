//! The precision contract: compute with balls, and raise the working precision until n digits are proven.

use std::sync::{Arc, Mutex, OnceLock};

use super::chart::Chart;
use crate::arithmetic::cluster::{self, Spot};
use crate::arithmetic::word::floor_log;
use crate::arithmetic::{EXACT, Logarithm, Matrix, Num, Poly, Qp};
use crate::cohomology::trace::spare_digits;
use crate::curve::{Model, Point};
use crate::error::{ErrorKind, Result, fail};
use crate::limits::number_bytes;
use crate::options::{Engine, Options};
use crate::threads::lock;

/// Results whose precision can be measured.
pub(crate) trait Digits {
    fn each_number(&self, visit: &mut dyn FnMut(&Num));
}

impl Digits for Num {
    fn each_number(&self, visit: &mut dyn FnMut(&Num)) {
        visit(self)
    }
}

impl<T: Digits> Digits for Vec<T> {
    fn each_number(&self, visit: &mut dyn FnMut(&Num)) {
        self.iter().for_each(|item| item.each_number(visit))
    }
}

impl Digits for Matrix {
    fn each_number(&self, visit: &mut dyn FnMut(&Num)) {
        self.entries().iter().for_each(visit)
    }
}

/// Calls `attempt(target)` with growing targets until its result has `digits` digits.
///
/// With inexact input it stops early, once a higher target gains nothing. Every attempt returns true balls,
/// so the schedule decides only how many digits there are, never which.
pub(crate) fn certify<T: Digits>(
    digits: i64,
    first: i64,
    exact: bool,
    attempt: &mut dyn FnMut(i64) -> Result<T>,
) -> Result<T> {
    let (mut target, mut best, mut failures) = (first, None, 0);
    loop {
        match attempt(target) {
            Ok(result) => {
                let (mut least, mut total) = (EXACT, 0);
                result.each_number(&mut |x| {
                    least = least.min(x.precision());
                    total += x.precision().min(digits);
                });
                if least >= digits {
                    return Ok(result);
                }
                if let Some((most, previous)) = best.take().filter(|best: &(i64, T)| best.0 >= total) {
                    if !exact {
                        return Ok(if most > total { previous } else { result });
                    }
                    failures += 1;
                    target *= 2;
                }
                target += (digits - least).min(2 * target + 8).max(if exact { 1 } else { 4 });
                best = Some((total, result));
            }
            Err(error) if error.kind() == ErrorKind::Precision && !exact && best.is_some() => {
                return Ok(best.expect("checked").1);
            }
            Err(error)
                if error.kind() == ErrorKind::Precision
                    && failures < if exact || target < 500 { 6 } else { 2 } =>
            {
                failures += 1;
                target = 2 * target + 4;
            }
            Err(error) if error.kind() == ErrorKind::Precision && !exact => {
                fail!(Precision, "{error}; give the input exactly, or to more digits")
            }
            Err(error) => return Err(error),
        }
        if failures > 6 {
            fail!(Precision, "{digits} digits were not reached with a working precision of {target}");
        }
    }
}

/// A curve, with everything computed for it so far.
#[derive(Clone)]
pub(crate) struct Integrator {
    pub model: Arc<Model>,
    pub options: Arc<Options>,
    /// The n of the contract.
    pub digits: i64,
    pub log_branch: Num,
    levels: Arc<Mutex<Vec<Arc<Level>>>>,
}

impl Integrator {
    const KEPT_LEVELS: usize = 6;

    pub fn new(model: Model, digits: i64, log_branch: Num, options: Options) -> Self {
        Integrator {
            model: Arc::new(model),
            options: Arc::new(options),
            digits,
            log_branch,
            levels: Arc::default(),
        }
    }

    /// A level with at least this target, and not so much more that using it would be a waste.
    pub fn level(&self, target: i64) -> Result<Arc<Level>> {
        let mut levels = lock(&self.levels);
        let fitting =
            levels.iter().filter(|level| (target..=target + target / 4 + 2).contains(&level.target));
        if let Some(level) = fitting.min_by_key(|level| level.target) {
            return Ok(level.clone());
        }
        if levels.len() == Integrator::KEPT_LEVELS {
            levels.remove(1);
        }
        levels.push(Arc::new(Level::new(self, target)?));
        Ok(levels[levels.len() - 1].clone())
    }

    /// Runs a computation under the contract. `input` lists the numbers that it takes besides the curve.
    pub fn certify<'a, T: Digits>(
        &self,
        input: impl IntoIterator<Item = &'a Num>,
        compute: impl Fn(&Level) -> Result<T>,
    ) -> Result<T> {
        self.certify_from(0, input, compute)
    }

    /// Like [`Integrator::certify`], for a computation that is expected to lose some digits.
    pub fn certify_from<'a, T: Digits>(
        &self,
        loss: i64,
        input: impl IntoIterator<Item = &'a Num>,
        compute: impl Fn(&Level) -> Result<T>,
    ) -> Result<T> {
        let exact =
            self.model.is_exact() && self.log_branch.is_exact() && input.into_iter().all(Num::is_exact);
        certify(self.digits, self.digits + loss, exact, &mut |target| compute(&*self.level(target)?))
    }

    /// The same curve and caches, with another n.
    pub fn with_digits(&self, digits: i64) -> Integrator {
        Integrator { digits, ..self.clone() }
    }
}

/// The curve at one working precision.
pub(crate) struct Level {
    pub model: Arc<Model>,
    pub options: Arc<Options>,
    /// Series are cut, and the engines run, to about this many digits.
    pub target: i64,
    /// Exact numbers are rounded to this, which leaves room for the engines' losses.
    pub qp: Qp,
    pub log: Logarithm,
    pub(super) charts: [OnceLock<Box<Chart>>; 4],
}

/// The value in a cell, computed if need be. Two threads may both compute it, but neither ever waits.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

impl Level {
    fn new(integrator: &Integrator, target: i64) -> Result<Level> {
        let (model, options) = (integrator.model.clone(), integrator.options.clone());
        let (p, d, degree) = (model.field.p, model.degree(), model.field.degree());
        let logarithmic = floor_log(p, d as u64 * (target as u64 + 8));
        let digits = match options.engine {
            Engine::Trace => target + degree as i64 + 1 + 2 * logarithmic + spare_digits(p, target),
            Engine::Kedlaya => 3 * (target + degree as i64 + 2 * logarithmic + 2) + d as i64,
        };
        let numbers = (16 * d * d + 8 * target as usize) * degree;
        options.reserve(numbers as f64 * number_bytes(p, digits), "this genus and precision")?;
        let qp = Qp { p, digits };
        let log = Logarithm { qp, branch: integrator.log_branch.round(qp) };
        Ok(Level { model, options, target, qp, log, charts: Default::default() })
    }

    /// The integral model's polynomial, rounded.
    pub fn integral_model(&self) -> Poly {
        self.model.integral.round(self.qp)
    }

    /// The values at a point of functions of the integral model's x, given on each disc.
    pub fn at_abscissa(&self, point: &Point, local: &dyn Fn(&Spot) -> Result<Vec<Num>>) -> Result<Vec<Num>> {
        match &point.x {
            Some(x) => {
                cluster::evaluate(&self.model.to_integral(x), &self.model.field, self.qp.digits, local)
            }
            None => local(&Spot::infinity(&self.model.field)),
        }
    }

    /// The integral model's y at a point, or the limit of y/x^(g+1).
    pub fn ordinate(&self, point: &Point) -> Result<Num> {
        let model = &self.model;
        let weight = if point.x.is_none() { model.genus() as i64 + 1 } else { 0 };
        Ok(model.ordinate(point, self.qp.digits)?.shift(self.qp.p, weight * model.x_scale - model.y_scale))
    }

    /// What turns [`Level::ordinate`] into Y, for the homogeneous coordinates (X : Y : Z) of a spot of the point.
    pub fn ordinate_weight(&self, point: &Point, spot: &Spot) -> Num {
        if spot.at_infinity && point.x.is_some() {
            spot.coordinate().pow(self.model.genus() as u64 + 1)
        } else {
            Num::ONE
        }
    }

    /// The values at a point of odd functions Y·G, where `local` gives the G.
    pub fn odd_values(&self, point: &Point, local: &dyn Fn(&Spot) -> Result<Vec<Num>>) -> Result<Vec<Num>> {
        let values = self.at_abscissa(point, &|spot| {
            let weight = self.ordinate_weight(point, spot);
            Ok(local(spot)?.iter().map(|value| value * &weight).collect())
        })?;
        let y = self.ordinate(point)?;
        Ok(values.iter().map(|value| value * &y).collect())
    }
}
