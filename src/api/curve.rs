//! The handles for curves and points.

use std::sync::Arc;

use super::output::{self, Output};
use super::reader::{Reader, check_fields};
use super::{Value, operations};
use crate::arithmetic::{Field, Num};
use crate::curve::{self, Divisor};
use crate::error::{Result, fail};
use crate::integration::Integrator;
use crate::limits;
use crate::options::Options;

pub(super) struct Shared {
    pub integrator: Integrator,
    pub reader: Reader,
    /// Whether the curve was given over a finite field, so that the model is an arbitrary lift.
    pub finite: bool,
}

/// A curve with a prime and a precision. It keeps what it computes; clones and threads share that.
#[derive(Clone)]
pub struct Curve(pub(super) Arc<Shared>);

/// A point of one [`Curve`].
#[derive(Clone)]
pub struct Point {
    curve: Curve,
    point: curve::Point,
}

pub(super) fn check_digits(n: i64) -> Result<()> {
    match n {
        ..=0 => fail!(Argument, "the precision n must be at least 1, not {n}"),
        1..=limits::DIGITS => Ok(()),
        _ => fail!(Limit, "the precision n = {n} is past the limit of {}", limits::DIGITS),
    }
}

pub(super) fn log_branch(reader: &Reader, field: &Field, options: &Options) -> Result<Num> {
    let Some(text) = &options.log_branch else { return Ok(Num::ZERO) };
    let branch = reader.number(&reader.item(&text.as_str().into())?)?;
    if !field.contains(&branch) {
        fail!(Field, "the value of log p must lie in the base field");
    }
    Ok(branch)
}

impl Curve {
    /// The curve over Q_p with results to O(p^n). The equation is f, `[f, h]`, or text such as
    /// `"y^2 + y = x^5"`.
    pub fn new(equation: impl Into<Value>, p: u64, n: i64) -> Result<Curve> {
        Curve::with_options(&equation.into(), None, p, n, &Options::default())
    }

    /// Like [`Curve::new`], over the unramified field Q_p\[a\]/(base) if a `base` polynomial is given.
    pub fn with_options(
        equation: &Value,
        base: Option<&Value>,
        p: u64,
        n: i64,
        options: &Options,
    ) -> Result<Curve> {
        let mut reader = Reader::new(p)?;
        check_digits(n)?;
        let (equation, base) = (reader.item(equation)?, base.map(|base| reader.item(base)).transpose()?);
        let lifted = reader.lifted_model(&equation, base.as_ref())?;
        let finite = lifted.is_some();
        let model = lifted.map_or_else(|| reader.model(&equation, base.as_ref()), Ok)?;
        let branch = log_branch(&reader, &model.field, options)?;
        let integrator = Integrator::new(model, n, branch, options.clone());
        Ok(Curve(Arc::new(Shared { integrator, reader, finite })))
    }

    /// The genus.
    pub fn genus(&self) -> usize {
        self.0.integrator.model.genus()
    }

    /// The point `[x, y]`, `oo` or `-oo`.
    pub fn point(&self, point: impl Into<Value>) -> Result<Point> {
        self.0.check_lifted()?;
        let reader = &self.0.reader;
        Ok(Point {
            point: reader.point(&self.0.integrator.model, &reader.item(&point.into())?)?,
            curve: self.clone(),
        })
    }

    /// The integrals of all basis forms x^i dx/2y between two points, regularised where a form has a pole.
    pub fn integrals(&self, from: &Point, to: &Point) -> Result<Value> {
        if !Arc::ptr_eq(&self.0, &from.curve.0) || !Arc::ptr_eq(&self.0, &to.curve.0) {
            fail!(CurveMismatch, "a point belongs to another curve; make it again on this one");
        }
        self.0.integrals(&from.point, &to.point)
    }

    /// Runs an operation of docs/operations.md on this curve.
    pub fn call(&self, operation: &str, arguments: &[Value]) -> Result<Value> {
        operations::call_on(&self.0, operation, arguments)
    }
}

impl Shared {
    pub fn check_lifted(&self) -> Result<()> {
        if self.finite {
            fail!(
                Field,
                "over a finite field only the characteristic polynomial and point counts are defined; a lift is needed, with coefficients in Q or a p-adic field"
            );
        }
        Ok(())
    }

    /// The writer for results between two points.
    pub fn output_between(&self, from: &curve::Point, to: &curve::Point) -> Result<Output> {
        check_fields(&self.integrator.model, from.numbers().chain(to.numbers()))?;
        Ok(Output::new(&self.integrator, from.numbers().chain(to.numbers())))
    }

    pub fn integrals(&self, from: &curve::Point, to: &curve::Point) -> Result<Value> {
        let output = self.output_between(from, to)?;
        Ok(output.vector(&self.integrator.integrals(&Divisor::between(from, to))?))
    }
}

impl Point {
    /// `[x, y]`, `oo` or `-oo`.
    pub fn coordinates(&self) -> Result<Value> {
        output::point(&self.curve.0.integrator, &self.point)
    }
}
