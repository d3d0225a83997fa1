//! Residue discs of a chart, and tiny integrals in them.
//!
//! With t = x − centre, f = scale·t^e·H(t), where H(0) = 1, and e = 1 in a Weierstrass disc and 0 otherwise.
//! If R/√H = Σ a_k t^k, then
//!
//! G = (G(centre) + Σ a_k t^(k+1)/(2k + 2)/scale)/√H in an ordinary disc,
//! G = (Σ a_k t^k/(2k + 1)/scale)/√H in a Weierstrass disc.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use smallvec::SmallVec;

use super::chart::Chart;
use crate::arithmetic::cluster::Spot;
use crate::arithmetic::{Frobenius, Num, Poly, Ring, dot};
use crate::cohomology::recurrence::half_power;
use crate::control::checkpoint;
use crate::error::Result;
use crate::limits::number_bytes;
use crate::threads::lock;

/// The name of a disc: the algebras of its field, and the digits of its residue.
pub(crate) type Key = SmallVec<[u64; 2]>;

/// A residue disc of the x-line, with what is known of it.
pub(crate) struct Disc {
    /// The Frobenius of the disc's field.
    pub sigma: Arc<Frobenius>,
    pub key: Key,
    pub centre: Num,
    pub weierstrass: bool,
    pub scale: Num,
    pub inverse_scale: Num,
    /// H.
    pub shape: Poly,
    /// G_i at the centre of an ordinary disc.
    pub(super) values: OnceLock<Vec<Num>>,
    /// Constants of the third kind, by the key of the disc with the pole.
    pub(super) third_kind: Mutex<HashMap<Key, Num>>,
    /// The path from infinity, to the greatest depth asked for so far.
    pub(super) path: Mutex<Option<Arc<Vec<[Num; 2]>>>>,
    series: Mutex<Option<Arc<Vec<Num>>>>,
}

impl Disc {
    pub(super) fn new(
        f: &Poly,
        sigma: Arc<Frobenius>,
        key: Key,
        centre: Num,
        weierstrass: bool,
    ) -> Result<Disc> {
        let expansion = f.translate(&centre);
        let (scale, higher) = expansion[weierstrass.into()..].split_first().expect("f is not constant");
        let inverse_scale = scale.inverse()?;
        let shape = [Num::ONE].into_iter().chain(higher.iter().map(|c| c * &inverse_scale)).collect();
        Ok(Disc {
            sigma,
            key,
            centre,
            weierstrass,
            scale: scale.clone(),
            inverse_scale,
            shape,
            values: OnceLock::new(),
            third_kind: Mutex::default(),
            path: Mutex::default(),
            series: Mutex::default(),
        })
    }

    /// At least `length` terms of 1/√H.
    pub fn series(&self, length: usize, chart: &Chart) -> Result<Arc<Vec<Num>>> {
        static FIRST_TERM: LazyLock<Arc<Vec<Num>>> = LazyLock::new(|| Arc::new(vec![Num::ONE]));
        let known = lock(&self.series).clone().unwrap_or_else(|| FIRST_TERM.clone());
        if known.len() >= length {
            return Ok(known);
        }
        let field = &self.sigma.field;
        let bytes = (4 * length * field.degree()) as f64 * number_bytes(field.p, chart.qp.digits);
        chart.options.reserve(bytes, "a tiny integral")?;
        let series = Arc::new(half_power(field, &self.shape, -1, length, chart.qp.digits)?.padded(length));
        *lock(&self.series) = Some(series.clone());
        Ok(series)
    }

    /// The divisor of a_k in the formula for G: 2k + 2, or 2k + 1.
    pub fn divisor(&self, k: usize) -> i64 {
        2 * k as i64 + 2 - i64::from(self.weierstrass)
    }

    /// Multiplies a series in t by x.
    pub fn times_x(&self, series: &mut [Num]) {
        for k in (0..series.len()).rev() {
            series[k] =
                &series[k] * &self.centre + k.checked_sub(1).map_or(&Num::ZERO, |below| &series[below]);
        }
    }
}

/// A value of x in a disc, ready for tiny integrals from the centre.
pub(crate) struct Site<'a> {
    pub chart: &'a Chart,
    pub disc: Arc<Disc>,
    pub t: Num,
    /// 1/√H(t).
    pub inverse_root: Num,
    /// The factors of the a_k in the formula for G.
    weights: Vec<Num>,
    /// The valuation of the terms left out, for integral a_k.
    pub tail: i64,
    rings: Vec<Ring>,
}

impl<'a> Site<'a> {
    pub(super) fn new(chart: &'a Chart, disc: Arc<Disc>, spot: &Spot) -> Result<Self> {
        let (p, t) = (chart.qp.p, &spot.near - &disc.centre + &spot.offset);
        let (terms, tail) = spot.decay(&t).terms(p, chart.target, (2, 2), 1);
        let mut rings = Num::rings_of([&t].into_iter().chain(disc.shape.iter()));
        rings.extend(
            disc.sigma.field.tower.iter().filter(|ring| !rings.contains(ring)).cloned().collect::<Vec<_>>(),
        );
        rings.sort_by_key(|ring| ring.age());
        let dimension: usize = rings.iter().map(|ring| ring.degree()).product();
        chart
            .options
            .reserve((3 * terms * dimension) as f64 * number_bytes(p, chart.qp.digits), "a tiny integral")?;

        let series = disc.series(terms, chart)?;
        let (mut power, mut inverse_root, mut weights) = (Num::ONE, Num::ZERO, Vec::with_capacity(terms));
        for (k, c) in series[..terms].iter().enumerate() {
            if k % 32 == 31 {
                checkpoint()?;
            }
            inverse_root += c * &power;
            let next = &power * &t;
            weights
                .push(if disc.weierstrass { &power } else { &next } * &disc.inverse_scale / disc.divisor(k));
            power = next;
        }
        let inverse_root = inverse_root.with_error(p, tail, &rings);
        Ok(Site { chart, disc, t, inverse_root, weights, tail, rings })
    }

    pub fn x(&self) -> Num {
        &self.disc.centre + &self.t
    }

    /// How many a_k [`Site::integral`] needs.
    pub fn terms(&self) -> usize {
        self.weights.len()
    }

    /// The first terms of 1/√H.
    pub fn series(&self) -> Result<Vec<Num>> {
        Ok(self.disc.series(self.terms(), self.chart)?[..self.terms()].to_vec())
    }

    /// Adds an integral multiple of p^precision, in the algebra of the site.
    pub fn with_error(&self, value: &Num, precision: i64) -> Num {
        value.with_error(self.chart.qp.p, precision, &self.rings)
    }

    /// Adds an integral multiple of p^tail, in the algebra of the site and of `others`.
    pub fn with_tail(&self, value: &Num, others: &[&Num]) -> Num {
        if others.is_empty() {
            return self.with_error(value, self.tail);
        }
        let generators: Vec<_> = self.rings.iter().map(|ring| ring.generator()).collect();
        value.with_error(
            self.chart.qp.p,
            self.tail,
            &Num::rings_of(generators.iter().chain(others.iter().copied())),
        )
    }

    /// The sum in the formula for G, for integral a_k in the algebra of the site and of `others`.
    pub fn integral(&self, a: &[Num], others: &[&Num]) -> Num {
        assert!(a.len() >= self.terms());
        self.with_tail(&dot(a, &self.weights), others)
    }

    /// G_i(x) for the basis forms of the chart.
    pub fn basis_values(&self) -> Result<Vec<Num>> {
        let constants = if self.disc.weierstrass { &[] } else { self.chart.centre_values(&self.disc)? };
        let (mut series, mut values) = (self.series()?, Vec::with_capacity(self.chart.f.degree()));
        for i in 0..self.chart.f.degree() - 1 {
            if i > 0 {
                self.disc.times_x(&mut series);
            }
            if series.len() > 32 {
                checkpoint()?;
            }
            values.push(
                (self.integral(&series, &[]) + constants.get(i).unwrap_or(&Num::ZERO)) * &self.inverse_root,
            );
        }
        Ok(values)
    }
}
