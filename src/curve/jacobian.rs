//! Exact arithmetic in the Jacobian, by Cantor's algorithm, over Q, a number field or F_q.
//!
//! Divisors are taken modulo the poles of x. In even degree we move to a model whose points at infinity are not
//! rational, so that no divisor ever meets them. If one does all the same, the operation returns `None`.

use rug::Integer;

use super::{Divisor, Model, Point};
use crate::arithmetic::{Field, Num, Poly};
use crate::control::checkpoint;
use crate::error::{ErrorKind, Result};

/// A Mumford pair with deg u ≤ g + 1. It is the zero class exactly when u = 1.
#[derive(Clone)]
pub(crate) struct Class {
    u: Poly,
    v: Poly,
}

pub(crate) struct Jacobian {
    f: Poly,
    genus: usize,
    /// c, if the coordinate is 1/(x − c).
    pivot: Option<Num>,
    /// F_q, if the arithmetic is modulo q.
    residues: Option<Field>,
}

/// Classes with longer coefficients than this are given up.
const MOST_BITS: u32 = 1 << 14;

impl Class {
    pub fn zero() -> Class {
        Class { u: Poly::one(), v: Poly::default() }
    }

    pub fn is_zero(&self) -> bool {
        self.u.degree() == 0
    }

    pub fn negated(&self) -> Class {
        Class { u: self.u.clone(), v: -&self.v }
    }
}

impl Jacobian {
    fn new(
        f: &Poly,
        genus: usize,
        residues: Option<Field>,
        is_inert: impl Fn(&Num) -> bool,
        tries: i64,
    ) -> Option<Jacobian> {
        let pivot = match f.degree() % 2 == 1 || is_inert(f.leading()) {
            true => None,
            false => Some((0..tries).map(Num::Int).find(|c| is_inert(&f.eval(c)))?),
        };
        let f = pivot.as_ref().map_or(f.clone(), |c| f.translate(c).reverse(2 * genus + 2));
        Some(Jacobian { f, genus, pivot, residues })
    }

    /// Over Q and its extensions.
    pub fn over_rationals(model: &Model) -> Result<Option<Jacobian>> {
        Ok(Jacobian::new(&model.square, model.genus(), None, |value| value.rational_sqrt().is_none(), 1000))
    }

    /// Over F_q, for the integral model at q.
    pub fn of_reduction(model: &Model) -> Option<Jacobian> {
        let field = model.field.clone();
        let is_inert = |value: &Num| value.valuation(field.p) == 0 && !field.is_square(value);
        Jacobian::new(
            &field.reduce(&model.integral),
            model.genus(),
            Some(field.clone()),
            is_inert,
            field.p as i64,
        )
    }

    fn tidy(&self, f: Poly) -> Poly {
        match &self.residues {
            Some(field) => field.reduce(&f),
            None => f,
        }
    }

    /// The class of the point (X : Y : Z).
    pub fn point(&self, x: &Num, y: &Num, z: &Num) -> Result<Option<Class>> {
        let (x, z) = self.pivot.as_ref().map_or((x.clone(), z.clone()), |c| (z.clone(), x - z * c));
        if self.tidy(z.clone().into()).is_empty() {
            return Ok((self.f.degree() % 2 == 1).then(Class::zero));
        }
        let (u, v) = (Poly::linear(-x.divide(&z)?, Num::ONE), y * z.pow_signed(-(self.genus as i64) - 1)?);
        Ok(Some(Class { u: self.tidy(u), v: self.tidy(v.into()) }))
    }

    /// The class of a Mumford pair of the model.
    pub fn pair(&self, u: &Poly, v: &Poly) -> Result<Option<Class>> {
        let (u, v) = (self.tidy(u.clone()), self.tidy(v.clone()));
        match &self.pivot {
            None => self.reduce(u, v),
            Some(c) => match self.inverted(&u.translate(c), &v.translate(c))? {
                Some((u, v)) => self.reduce(u, v),
                None => Ok(None),
            },
        }
    }

    /// A pair in the coordinate 1/x, unless it meets x = 0.
    fn inverted(&self, u: &Poly, v: &Poly) -> Result<Option<(Poly, Poly)>> {
        if self.tidy(u[0].clone().into()).is_empty() {
            return Ok(None);
        }
        let (degree, u) = (v.degree().max(self.genus + 1), self.tidy(u.reverse(u.degree()).monic()?));
        // v(1/x)·x^(g+1), where 1/x = −(u − u(0))/(x·u(0)) modulo u.
        let reciprocal = u.high(1).scale(&-u[0].inverse()?);
        let v =
            (self.genus + 1..degree).try_fold(v.reverse(degree), |v, _| (v * &reciprocal).remainder(&u))?;
        Ok(Some((u.clone(), self.tidy(v.remainder(&u)?))))
    }

    /// The class of an exact point of the curve.
    pub fn exact_point(&self, point: &Point) -> Result<Option<Class>> {
        point.x.as_ref().map_or_else(
            || self.point(&Num::ONE, &point.y, &Num::ZERO),
            |x| self.point(x, &point.y, &Num::ONE),
        )
    }

    /// The class of an exact divisor over Q.
    pub fn class(&self, divisor: &Divisor) -> Result<Option<Class>> {
        self.sum(divisor, |point| self.exact_point(point), |u, v| self.pair(u, v))
    }

    /// Adds up a divisor over Q, given the classes of its points and of its Mumford pairs.
    pub fn sum(
        &self,
        divisor: &Divisor,
        point: impl Fn(&Point) -> Result<Option<Class>>,
        pair: impl Fn(&Poly, &Poly) -> Result<Option<Class>>,
    ) -> Result<Option<Class>> {
        let mut sum = Class::zero();
        for term in divisor.terms.iter().filter(|term| term.point.x.is_some() || term.roots.is_none()) {
            // Half of ∞₊ + ∞₋ is no class; rounding both down is right when the rest has even degree.
            let multiplicity = term.multiplicity.rational().expect("rational").into_owned();
            let class = match &term.roots {
                Some(ring) => pair(ring.modulus(), &Poly::new(ring.coefficients(&term.point.y)))?,
                None => point(&term.point)?,
            };
            let Some(class) = class else { return Ok(None) };
            let Some(multiple) = self.multiple(&class, multiplicity.floor().numer())? else {
                return Ok(None);
            };
            let Some(next) = self.add(&sum, &multiple)? else { return Ok(None) };
            sum = next;
        }
        Ok(Some(sum).filter(|sum| self.f.degree() % 2 == 1 || sum.u.degree().is_multiple_of(2)))
    }

    /// A divisor of degree 0 in a class over Q, unless it would meet the points at infinity of an even model.
    pub fn divisor(&self, model: &Model, class: &Class) -> Result<Option<Divisor>> {
        let pair = match &self.pivot {
            Some(c) if !class.is_zero() => {
                self.inverted(&class.u, &class.v)?.map(|(u, v)| (u.translate(&-c), v.translate(&-c)))
            }
            _ => Some((class.u.clone(), class.v.clone())),
        };
        pair.map(|(u, v)| model.mumford(&u, &(v - model.h.map(|c| c / 2)))).transpose()
    }

    /// The monic gcd d of a and b, with s and t such that d = s·a + t·b.
    fn bezout(&self, a: &Poly, b: &Poly) -> Result<[Poly; 3]> {
        let (mut old, mut new) =
            ([a.clone(), Poly::one(), Poly::default()], [b.clone(), Poly::default(), Poly::one()]);
        while !new[0].is_empty() {
            let quotient = old[0].quotient(&new[0])?;
            let next = [0, 1, 2].map(|i| self.tidy(&old[i] - &quotient * &new[i]));
            (old, new) = (new, next);
        }
        let scale = old[0].leading().inverse()?;
        Ok(old.map(|f| f.scale(&scale)))
    }

    fn reduce(&self, mut u: Poly, mut v: Poly) -> Result<Option<Class>> {
        while u.degree() > self.f.degree() / 2 {
            let norm = self.tidy(&self.f - &v * &v);
            if norm.degree() < self.f.degree() {
                return Ok(None);
            }
            u = self.tidy(self.tidy(norm.quotient(&u)?).monic()?);
            v = self.tidy((-&v).remainder(&u)?);
        }
        let short = |c: &Num| {
            c.least(&|leaf| -i64::from(leaf.rational().map_or(0, |q| q.denom().significant_bits())))
                >= -i64::from(MOST_BITS)
        };
        Ok(u.iter().all(short).then_some(Class { u: u.clone(), v }))
    }

    pub fn add(&self, a: &Class, b: &Class) -> Result<Option<Class>> {
        if a.is_zero() || b.is_zero() {
            return Ok(Some(if a.is_zero() { b } else { a }.clone()));
        }
        checkpoint()?;
        let compose = || {
            let [common, s, t] = self.bezout(&a.u, &b.u)?;
            let [d, r, w] = self.bezout(&common, &self.tidy(&a.v + &b.v))?;
            let u = self.tidy((&a.u * &b.u).quotient(&(&d * &d))?);
            let v = r * (s * &a.u * &b.v + t * &b.u * &a.v) + w * (&a.v * &b.v + &self.f);
            let v = self.tidy(v.quotient(&d)?.remainder(&u)?);
            self.reduce(u, v)
        };
        // In an algebra that is not a field, a leading coefficient may be a zero divisor.
        compose().or_else(|error| if error.kind() == ErrorKind::Precision { Ok(None) } else { Err(error) })
    }

    pub fn multiple(&self, class: &Class, n: &Integer) -> Result<Option<Class>> {
        let (base, size, mut sum) =
            (if n.is_negative() { class.negated() } else { class.clone() }, n.as_abs(), Class::zero());
        for bit in (0..size.significant_bits()).rev() {
            let Some(double) = self.add(&sum, &sum)? else { return Ok(None) };
            let Some(next) = (if size.get_bit(bit) { self.add(&double, &base)? } else { Some(double) })
            else {
                return Ok(None);
            };
            sum = next;
        }
        Ok(Some(sum))
    }

    /// The order of a class, if it divides `multiple`. It is exact if `multiple` has no prime factor above 2^20 but one.
    pub fn order(&self, class: &Class, multiple: &Integer) -> Result<Option<Integer>> {
        let kills =
            |n: &Integer| self.multiple(class, n).map(|product| product.map(|product| product.is_zero()));
        if kills(multiple)? != Some(true) {
            return Ok(None);
        }
        let mut order = multiple.clone();
        for prime in crate::arithmetic::integers::small_factors(multiple) {
            while order.is_divisible(&prime) {
                match kills(&(order.clone() / &prime))? {
                    Some(true) => order /= &prime,
                    Some(false) => break,
                    None => return Ok(None),
                }
            }
        }
        Ok(Some(order))
    }

    /// Digits that equal classes over F_q share. Pairs of degree g + 1 move in a pencil, on which
    /// (f − v²)/u + lc·u is constant; a few other classes may then have the same key.
    pub fn key(&self, class: &Class) -> Result<Vec<u64>> {
        let field = self.residues.as_ref().expect("a finite field");
        let parts = match class.u.degree() > self.genus {
            true => [
                (&self.f - &class.v * &class.v).quotient(&class.u)? + class.u.scale(self.f.leading()),
                Poly::default(),
            ],
            false => [class.u.clone(), class.v.clone()],
        };
        Ok(parts.iter().flat_map(|part| part.padded(self.genus + 2)).flat_map(|c| field.digits(&c)).collect())
    }
}
