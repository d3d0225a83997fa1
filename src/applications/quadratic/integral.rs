//! A = 1, for integral points (Balakrishnan, Besser and Müller). F is the height τ_p(z) of z − ∞ with itself, and the
//! local terms are the τ_q(z).

use super::bad_primes::BadPrimes;
use super::endomorphism::{Case, Endomorphism, Function, LocalTerms};
use crate::applications::height::{Subspace, self_height, self_intersections};
use crate::applications::hyperelliptic::AtPrime;
use crate::arithmetic::{Matrix, Poly};
use crate::curve::{Model, Point};
use crate::error::Result;
use crate::integration::Level;

pub(super) struct Identity {
    f: Poly,
    /// The zeros do not depend on W, so no prime needs to be ordinary.
    subspace: Subspace,
    bad: BadPrimes,
    terms: LocalTerms,
    cases: Vec<Case>,
}

impl Identity {
    pub fn new(model: &Model) -> Result<Identity> {
        let f = model.square.clone();
        let bad = BadPrimes::new(&f, &[f.degree()])?;
        let terms = LocalTerms::new(&bad.primes, |q| self_intersections(&f, q))?;
        Ok(Identity { subspace: Subspace::algebraic(model)?, cases: terms.cases()?, f, bad, terms })
    }

    /// A prime q at which the curve has no point with x in Z_q.
    pub fn obstruction(&self) -> Option<u64> {
        self.terms.0.iter().find(|(_, values)| values.is_empty()).map(|entry| entry.0)
    }
}

impl Endomorphism for Identity {
    fn is_identity(&self) -> bool {
        true
    }

    fn cases(&self) -> &[Case] {
        &self.cases
    }

    fn covers(&self, point: &Point) -> bool {
        point.x.as_ref().is_some_and(|x| x.fraction().is_integer())
    }

    /// If f = a·t^d + b near the point, then t ↦ ζt fixes it and infinity.
    fn is_critical(&self, point: &Point) -> bool {
        let middle = |x| self.f.translate(x).low(self.f.degree()).high(1);
        point.x.as_ref().is_some_and(|x| middle(x).is_empty())
    }

    fn objection(&self, _: &AtPrime) -> Result<Option<&'static str>> {
        Ok(None)
    }

    fn function<'a>(&'a self, level: &'a Level) -> Result<Function<'a>> {
        let subspace = self.subspace.forms(level)?;
        Ok(Function {
            matrix: Matrix::identity(level.model.genus()),
            subspace: subspace.clone(),
            value: Box::new(move |point| self_height(level, &subspace, point).map(Some)),
        })
    }

    fn assumptions(&self) -> Vec<String> {
        self.bad.assumptions()
    }

    fn argument(&self) -> String {
        format!("The function is the height of a point with itself, and {}", self.terms.describe())
    }
}
