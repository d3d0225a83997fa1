//! The handles for curves, and for the points, divisors and functions on them.

use std::fmt::{self, Debug, Formatter};
use std::sync::Arc;

use super::reader::{Item, Reader, check_fields};
use super::{Coordinates, Value, equation, output};
use crate::curve::{self, Term};
use crate::error::{Result, fail};
use crate::integration::Integrator;
use crate::limits;
use crate::options::Options;

struct Shared {
    integrator: Integrator,
    reader: Reader,
    /// Whether the curve was given over a finite field, so that the model is an arbitrary lift.
    finite: bool,
}

/// A curve with a prime and a precision. It keeps what it computes; clones and threads share that.
///
/// Its points, divisors and functions belong to it: on another curve they give
/// [`CurveMismatch`](crate::ErrorKind::CurveMismatch).
#[derive(Clone)]
pub struct Curve(Arc<Shared>);

/// Something that belongs to one curve.
#[derive(Clone)]
pub(super) struct Owned<T> {
    curve: Curve,
    inner: T,
}

/// A point of one [`Curve`], from [`Curve::point`].
#[derive(Clone)]
pub struct Point(pub(super) Owned<curve::Point>);

/// A divisor of degree 0 on one [`Curve`], from [`Curve::divisor`] or [`Curve::divisor_from_points`].
#[derive(Clone)]
pub struct Divisor(pub(super) Owned<curve::Divisor>);

/// A rational function on one [`Curve`], from [`Curve::function`].
#[derive(Clone)]
pub struct Function(pub(super) Owned<curve::Function>);

pub(super) fn check_digits(n: i64) -> Result<()> {
    match n {
        ..=0 => fail!(Argument, "the precision n must be at least 1, not {n}"),
        1..=limits::DIGITS => Ok(()),
        _ => fail!(Limit, "the precision n = {n} is past the limit of {}", limits::DIGITS),
    }
}

impl Curve {
    /// The curve over Q_p with results to O(p^n). The equation is f, the pair of f and h, or text.
    ///
    /// ```
    /// use coleman::{Curve, ErrorKind};
    ///
    /// assert_eq!(Curve::new("y^2 + y = x^5", 7, 10)?.genus(), 2);
    /// assert_eq!(Curve::new([1, -1, 0, 1], 7, 10)?.describe()?.equation(), "y^2 = x^3 - x + 1");
    /// assert_eq!(Curve::new("x^5 - x + 1", 19, 10).unwrap_err().kind(), ErrorKind::BadReduction);
    /// # Ok::<(), coleman::Error>(())
    /// ```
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
        let branch = reader.log_branch(&model.field, options)?;
        let integrator = Integrator::new(model, n, branch, options.clone());
        Ok(Curve(Arc::new(Shared { integrator, reader, finite })))
    }

    /// The genus.
    pub fn genus(&self) -> usize {
        self.reduction().model.genus()
    }

    /// The prime p.
    pub fn prime(&self) -> u64 {
        self.0.reader.p
    }

    /// The precision n of results.
    pub fn precision(&self) -> i64 {
        self.reduction().digits
    }

    /// The point with these coordinates: a pair `(x, y)`, [`Coordinates`], or text such as `"oo"`.
    pub fn point(&self, point: impl Into<Value>) -> Result<Point> {
        self.read_point(&self.reader().item(&point.into())?)
    }

    /// The divisor P − ∞ for a point P, that of a Mumford pair, or that of a list of (multiplicity, point).
    ///
    /// ```
    /// let curve = coleman::Curve::new("x^5 - x + 1", 7, 4)?;
    /// let (p, q) = (curve.point((0, 1))?, curve.point((1, 1))?);
    /// let sum = curve.divisor_from_points(&[(1, p), (1, q), (-2, curve.point("oo")?)])?;
    /// let mumford = curve.divisor(("x^2 - x", 1))?;
    /// assert_eq!(curve.divisor_integrals(&sum)?, curve.divisor_integrals(&mumford)?);
    /// assert!(curve.divisor([(1, (0, 1))]).is_err());
    /// # Ok::<(), coleman::Error>(())
    /// ```
    pub fn divisor(&self, divisor: impl Into<Value>) -> Result<Divisor> {
        self.read_divisor(&self.reader().item(&divisor.into())?)
    }

    /// The sum of multiples of points. The multiplicities must add up to 0.
    pub fn divisor_from_points(&self, terms: &[(i64, Point)]) -> Result<Divisor> {
        let mut divisor = curve::Divisor::default();
        for (multiplicity, point) in terms {
            divisor.push(Term::new((*multiplicity).into(), point.0.on(self)?.clone()));
        }
        if !divisor.degree().is_exact_zero() {
            fail!(
                Argument,
                "the divisor has degree {}; subtract a base point to make it 0",
                divisor.degree()
            );
        }
        check_fields(&self.integrator()?.model, divisor.terms.iter().flat_map(|term| term.point.numbers()))?;
        Ok(Divisor(self.own(divisor)))
    }

    /// The function that is a polynomial in x, or text in x and y such as `"y/(x - 2)"`.
    pub fn function(&self, function: impl Into<Value>) -> Result<Function> {
        self.read_function(&self.reader().item(&function.into())?)
    }

    pub(super) fn read_point(&self, item: &Item) -> Result<Point> {
        Ok(Point(self.own(self.reader().point(&self.integrator()?.model, item)?)))
    }

    pub(super) fn read_divisor(&self, item: &Item) -> Result<Divisor> {
        Ok(Divisor(self.own(self.reader().divisor(&self.integrator()?.model, item)?)))
    }

    pub(super) fn read_function(&self, item: &Item) -> Result<Function> {
        Ok(Function(self.own(self.reader().function(&self.integrator()?.model, item)?)))
    }

    pub(super) fn own<T>(&self, inner: T) -> Owned<T> {
        Owned { curve: self.clone(), inner }
    }

    pub(super) fn reader(&self) -> &Reader {
        &self.0.reader
    }

    /// The hyperelliptic curve over a p-adic field. Every operation that needs one asks here.
    pub(super) fn integrator(&self) -> Result<&Integrator> {
        if self.0.finite {
            fail!(
                Field,
                "over a finite field only the characteristic polynomial and point counts are defined; a lift is \
                 needed, with coefficients in Q or a p-adic field"
            );
        }
        Ok(&self.0.integrator)
    }

    /// The curve, for what depends only on its reduction.
    pub(super) fn reduction(&self) -> &Integrator {
        &self.0.integrator
    }
}

impl<T> Owned<T> {
    pub fn on(&self, curve: &Curve) -> Result<&T> {
        if !Arc::ptr_eq(&self.curve.0, &curve.0) {
            fail!(
                CurveMismatch,
                "a point, divisor or function belongs to another curve; make it again on this one"
            );
        }
        Ok(&self.inner)
    }
}

impl Point {
    /// The coordinates. Exact ones stay exact, and others have n digits.
    pub fn position(&self) -> Result<Coordinates> {
        Ok(Coordinates::of(&self.coordinates()?))
    }

    /// [`Point::position`] as a value: `[x, y]`, `oo` or `-oo`.
    pub fn coordinates(&self) -> Result<Value> {
        output::point(self.0.curve.integrator()?, &self.0.inner)
    }
}

impl Debug for Curve {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let equation = equation::show(&self.reduction().model);
        write!(out, "Curve({equation}, p = {}, n = {})", self.prime(), self.precision())
    }
}

impl Debug for Point {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "Point({})",
            self.coordinates().map_or_else(|error| error.to_string(), |at| at.to_string())
        )
    }
}

impl Debug for Divisor {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "Divisor({} terms on {:?})", self.0.inner.terms.len(), self.0.curve)
    }
}

impl Debug for Function {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "Function(on {:?})", self.0.curve)
    }
}
