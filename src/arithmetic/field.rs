//! Unramified extensions of Q_p, their residue fields and their Frobenius.

use std::borrow::Cow;

use rug::Integer;

use super::factor::{factor, hensel_root};
use super::{Algebra, Matrix, Num, Poly, Qp, Ring, dot, prime_power};
use crate::error::{Error, Result};

/// A tower of algebras over Q_p, each modulus integral and irreducible over the residue field below.
/// The valuation of an element is the least valuation of its coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub p: u64,
    pub tower: Vec<Ring>,
}

impl Field {
    pub fn prime(p: u64) -> Self {
        Field { p, tower: Vec::new() }
    }

    /// The degree over Q_p.
    pub fn degree(&self) -> usize {
        self.tower.iter().map(|ring| ring.degree()).product()
    }

    /// The size q of the residue field.
    pub fn order(&self) -> Integer {
        (*prime_power(self.p, self.degree() as u32)).clone()
    }

    /// The field with a root of an irreducible monic polynomial over the residue field, and that root.
    pub fn adjoin(&self, polynomial: &Poly) -> (Field, Num) {
        if polynomial.degree() == 1 {
            return (self.clone(), self.lift(&-polynomial.coefficient(0)));
        }
        let ring = Algebra::named(&format!("θ{}", self.tower.len()), &polynomial.map(|c| self.lift(c)));
        let root = ring.generator();
        (Field { p: self.p, tower: self.tower.iter().cloned().chain([ring]).collect() }, root)
    }

    /// An integral x modulo p. Arithmetic on such balls is that of the residue field.
    pub fn residue(&self, x: &Num) -> Num {
        x.truncate(self.p, 1)
    }

    pub fn reduce(&self, f: &Poly) -> Poly {
        f.map(|c| self.residue(c)).trim()
    }

    /// The gcd of a reduced polynomial and its derivative. That is reduced again, since p times a residue is not 0.
    pub fn repeated_part(&self, f: &Poly) -> Result<Poly> {
        f.gcd(&self.reduce(&f.derivative()))
    }

    /// The exact number with coordinates in 0..p that is congruent to an integral x.
    pub fn lift(&self, x: &Num) -> Num {
        self.residue(x).centre()
    }

    /// The coordinates in 0..p of an integral x.
    pub fn digits(&self, x: &Num) -> impl Iterator<Item = u64> + use<> {
        self.lift(x).coordinates(&self.tower).into_iter().map(|c| match c {
            Num::Int(digit) => digit as u64,
            _ => unreachable!("a digit is a word"),
        })
    }

    /// The lift of a residue whose coordinates are the digits of `index` in base p.
    pub fn nth_residue(&self, mut index: u64) -> Num {
        let mut digit = |_| {
            let digit = index % self.p;
            index /= self.p;
            Num::Int(digit as i64)
        };
        Num::from_coordinates(&(0..self.degree()).map(&mut digit).collect::<Vec<_>>(), &self.tower)
    }

    /// Lifts of all residues, in the order of [`Field::nth_residue`].
    pub fn residues(&self) -> impl Iterator<Item = Num> {
        (0..self.order().to_u64().unwrap_or(u64::MAX)).map(|index| self.nth_residue(index))
    }

    pub fn contains(&self, x: &Num) -> bool {
        Num::rings_of([x]).iter().all(|ring| self.tower.contains(ring))
    }

    /// Adds an unknown element of the field of valuation at least `precision`.
    pub fn with_error(&self, x: &Num, precision: i64) -> Num {
        match self.tower.is_empty() && precision < super::EXACT / 2 {
            true => x.truncate(self.p, precision),
            false => x.with_error(self.p, precision, &self.tower),
        }
    }

    /// The coordinate in a subfield of an x that is known to lie there.
    pub fn descend(&self, x: &Num, subfield: &Field) -> Num {
        x.coordinates(&self.tower[subfield.tower.len()..]).swap_remove(0)
    }

    /// Whether a unit is a square.
    pub fn is_square(&self, unit: &Num) -> bool {
        (self.residue(unit).pow_big(&(self.order() >> 1)) - 1).zero_test().may_be_zero()
    }

    /// The square root of x whose leading digit has its first non-zero coordinate below p/2, if x is a square.
    pub fn sqrt(&self, x: &Num, digits: i64) -> Result<Option<Num>> {
        if x.is_exact_zero() {
            return Ok(Some(Num::ZERO));
        }
        let valuation =
            x.certain_valuation(self.p).ok_or(Error::imprecise("a square cannot be told from 0"))?;
        let unit = x.shift(self.p, -valuation);
        if valuation % 2 != 0 || !self.is_square(&unit) {
            return Ok(None);
        }
        let equation = Poly::new(vec![-unit, Num::ZERO, Num::ONE]);
        let root = self.lift(factor(&self.reduce(&equation), self)?[0].0.coefficient(0));
        let small = self.digits(&root).find(|&digit| digit != 0).is_some_and(|digit| digit <= self.p / 2);
        let root = hensel_root(&equation, &if small { root } else { -root }, Qp { p: self.p, digits })?;
        Ok(Some(root.shift(self.p, valuation / 2)))
    }

    /// The root of X^q = X congruent to an integral x. Each q-th power gains a digit.
    pub fn teichmuller(&self, x: &Num, digits: i64) -> Num {
        let (order, mut root) = (self.order(), self.lift(x));
        if root.is_exact_zero() {
            return root;
        }
        root = self.with_error(&root, digits);
        // Newton's step for X^(q−1) = 1 doubles the digits: x ↦ x·(1 − (x^(q−1) − 1)/(q − 1)).
        let exponent = order - 1u8;
        let inverse = Num::from(exponent.clone()).inverse().expect("q > 1");
        for _ in 0..(digits as u64).next_power_of_two().ilog2() {
            root = &root - &root * (root.pow_big(&exponent) - 1) * &inverse;
        }
        root
    }
}

/// The automorphism σ of a field that lifts x ↦ x^p.
pub(crate) struct Frobenius {
    pub field: Field,
    qp: Qp,
    /// For each algebra of the tower, the powers of the image of its generator.
    images: Vec<Vec<Num>>,
}

impl Frobenius {
    pub fn new(field: &Field, digits: i64) -> Result<Self> {
        let qp = Qp { p: field.p, digits };
        let mut sigma = Frobenius { field: field.clone(), qp, images: Vec::new() };
        for ring in &field.tower {
            let start = field.lift(&field.residue(&ring.generator()).pow(field.p));
            let image = hensel_root(&ring.modulus().map(|c| sigma.apply(c)), &start, qp)?;
            sigma.images.push(image.powers(ring.degree()));
        }
        Ok(sigma)
    }

    pub fn is_trivial(&self) -> bool {
        self.field.tower.is_empty()
    }

    pub fn apply(&self, x: &Num) -> Num {
        let Num::Element(element) = x else { return x.clone() };
        let level =
            self.field.tower.iter().position(|ring| *ring == element.ring).expect("x is in the field");
        dot(&element.coefficients.iter().map(|c| self.apply(c)).collect::<Vec<_>>(), &self.images[level])
    }

    /// σ(√u)/√u for a unit u, where σ(√u) ≡ √u^p. Over Q_p it is the Legendre symbol.
    pub fn root_ratio(&self, unit: &Num) -> Result<Num> {
        if self.is_trivial() {
            return Ok(Num::Int(if self.field.is_square(unit) { 1 } else { -1 }));
        }
        let equation = Poly::new(vec![-self.apply(unit).divide(unit)?, Num::ZERO, Num::ONE]);
        hensel_root(&equation, &self.field.lift(&self.field.residue(unit).pow(self.field.p / 2)), self.qp)
    }

    /// The vector x with x = b + N·σ(x).
    ///
    /// Substituting the equation into itself until σ^m = 1 makes it linear: (1 − N·σN⋯σ^(m−1)N)·x = Σ ….
    pub fn solve(&self, matrix: &Matrix, constant: &[Num]) -> Result<Vec<Num>> {
        let constant = Matrix::column(constant.to_vec());
        let (mut product, mut sum) = (Cow::Borrowed(matrix), Cow::Borrowed(&constant));
        for _ in 1..self.field.degree() {
            sum = Cow::Owned(&constant + matrix * sum.map(|c| self.apply(c)));
            product = Cow::Owned(matrix * product.map(|c| self.apply(c)));
        }
        Ok((Matrix::identity(matrix.height()) - &*product).solve(&sum)?.into_entries())
    }
}
