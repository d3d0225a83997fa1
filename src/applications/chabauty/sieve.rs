//! The Mordell–Weil sieve.
//!
//! We assume of each rational point z that some m·(z − ιz), with m prime to a modulus M, is Σ bᵢDᵢ up to torsion. That
//! holds if the group of the generators Dᵢ has index prime to M. Then a = b/m is defined modulo M. At each good prime
//! q, a multiple ψ of the reduction map kills torsion and leaves only the primes of M, and Σ aᵢψ(Dᵢ) must be ψ(w − ιw)
//! for a point w over F_q; at p, for the point of z's disc. A zero with no a left is not rational.

use std::collections::{BTreeMap, HashSet};

use rug::Integer;

use super::annihilator::Annihilator;
use super::{Verdict, Zero};
use crate::arithmetic::integers::{prime_to, small_factors as prime_factors};
use crate::arithmetic::recognize;
use crate::arithmetic::word::{floor_log, odd_primes_after};
use crate::arithmetic::{Matrix, Num, Poly};
use crate::curve::{Class, Divisor, Jacobian, Model};
use crate::error::Result;
use crate::integration::Integrator;

/// The work allowed: primes, candidates for all zeros together, and additions in the Jacobians.
const LARGEST_PRIME: u64 = 400;
const CANDIDATES: usize = 100_000;
const ADDITIONS: f64 = 200_000.0;
/// The most that the modulus is multiplied by at once.
const LARGEST_GROWTH: u64 = 100;

/// What an exclusion rests on.
pub(crate) struct Sieve {
    /// The primes whose reductions were used.
    pub primes: Vec<u64>,
    /// The primes of M.
    pub saturated_at: Vec<Integer>,
}

struct Place {
    model: Model,
    jacobian: Jacobian,
    order: Integer,
    generators: Vec<Class>,
    /// The exponent of the generators once torsion is killed.
    exponent: Integer,
    /// The [`Place::survival`] at its last use.
    passed: f64,
}

/// The classes of the generators modulo q, unless one of them degenerates there.
fn reductions(model: &Model, jacobian: &Jacobian, generators: &[Divisor]) -> Result<Option<Vec<Class>>> {
    let (field, q) = (&model.field, model.field.p);
    let point = |point: &_| {
        let [x, y, z] = model.homogeneous(point).map(|c| field.residue(&c));
        jacobian.point(&x, &y, &z)
    };
    let pair = |u: &Poly, v: &Poly| {
        let moved = |f: &Poly| f.translate(&model.shift).dilate(&Num::ONE.shift(q, model.x_scale));
        let (u, v) = (moved(u).monic()?, moved(v).map(|c| c.shift(q, -model.y_scale)));
        // Reduction commutes with taking the divisor of an integral pair.
        if u.valuation(q) < 0 || v.valuation(q) < 0 { Ok(None) } else { jacobian.pair(&u, &v) }
    };
    generators.iter().map(|divisor| jacobian.sum(divisor, point, pair)).collect()
}

fn places(integrator: &Integrator, generators: &[Divisor]) -> Result<(Vec<Place>, Integer)> {
    let (p, mut places, mut torsion) = (integrator.model.field.p, Vec::new(), Integer::new());
    for q in
        [p].into_iter().chain(odd_primes_after(2).take_while(|&q| q <= LARGEST_PRIME).filter(|&q| q != p))
    {
        let Some(model) = integrator.model.at_prime(q)? else { continue };
        let counts =
            Integrator::new(model.clone(), 1, Num::ZERO, (*integrator.options).clone()).point_counts(1)?;
        let order = counts.1.rational().expect("an integer").numer().clone();
        torsion.gcd_mut(&order);
        let Some(jacobian) = Jacobian::of_reduction(&model) else { continue };
        if let Some(generators) = reductions(&model, &jacobian, generators)? {
            places.push(Place { model, jacobian, order, generators, exponent: 1.into(), passed: 1.0 });
        }
    }
    for place in &mut places {
        for class in &place.generators {
            let order = place.jacobian.order(class, &place.order)?.expect("a finite group");
            place.exponent.lcm_mut(&(order.clone() / order.gcd(&torsion)));
        }
    }
    Ok((places, torsion))
}

impl Place {
    fn times(&self, class: &Class, n: &Integer) -> Result<Class> {
        Ok(self
            .jacobian
            .multiple(class, &(n.clone() % &self.order))?
            .expect("no divisor over F_q meets infinity"))
    }

    /// ψ(w − ιw), where ψ is multiplication by `factor`.
    fn class(&self, point: &[Num; 3], factor: &Integer) -> Result<Class> {
        let [x, y, z] = point.each_ref().map(|c| self.model.field.residue(c));
        let class =
            self.jacobian.point(&x, &y, &z)?.expect("no point over F_q is at infinity in even degree");
        // w − ιw is 2w. In even degree w alone is not in the Jacobian, so its order need not divide the group's.
        self.times(&self.jacobian.add(&class, &class)?.expect("a finite group"), factor)
    }

    fn images(&self, factor: &Integer) -> Result<HashSet<Vec<u64>>> {
        let (field, f, mut keys) = (&self.model.field, &self.model.integral, HashSet::new());
        let roots: BTreeMap<u64, Num> =
            field.residues().map(|y| (field.digits(&(&y * &y)).sum(), y)).collect();
        let leading = f.coefficient(2 * self.model.genus() + 2).clone();
        for (x, z, value) in field.residues().map(|x| (x.clone(), Num::ONE, f.eval(&x))).chain([(
            Num::ONE,
            Num::ZERO,
            leading,
        )]) {
            if let Some(y) = roots.get(&field.digits(&value).sum()) {
                let class = self.class(&[x, y.clone(), z], factor)?;
                keys.extend([self.jacobian.key(&class)?, self.jacobian.key(&class.negated())?]);
            }
        }
        Ok(keys)
    }

    /// The largest order that ψ may leave to the generators, when a is known modulo `modulus`.
    fn part(&self, modulus: u64) -> u64 {
        self.exponent.clone().gcd(&modulus.into()).to_u64_wrapping()
    }

    /// The factor of ψ: it leaves the generators of order dividing the modulus, and kills all other primes.
    fn factor(&self, torsion: &Integer, modulus: u64) -> Integer {
        // With no generators the index is 1, and no prime needs killing.
        let outside =
            if self.generators.is_empty() { 1.into() } else { prime_to(self.order.clone(), &modulus.into()) };
        self.exponent.clone() / self.part(modulus) * torsion * outside
    }

    /// The chance that a wrong a passes here, if the images of the points fall at random.
    fn survival(&self, torsion: &Integer, modulus: u64, own: bool) -> f64 {
        let size = (&self.order / self.factor(torsion, modulus).gcd(&self.order)).to_f64();
        if own { 1.0 / size } else { 1.0 - (-(self.model.field.p as f64) / size).exp() }
    }

    /// Drops the candidates that fail here. At p each zero has its own `discs`. Returns the additions spent.
    fn filter(
        &self,
        torsion: &Integer,
        modulus: u64,
        discs: Option<&[&[Num; 3]]>,
        candidates: &mut Candidates,
    ) -> Result<f64> {
        let (factor, part) = (self.factor(torsion, modulus), self.part(modulus));
        let generators =
            self.generators.iter().map(|class| self.times(class, &factor)).collect::<Result<Vec<_>>>()?;
        let reduce = |vector: &Vec<u64>| vector.iter().map(|a| a % part).collect::<Vec<_>>();
        // In increasing order, each sum is a short step from the one before.
        let mut keys: BTreeMap<Vec<u64>, Vec<u64>> =
            candidates.iter().flatten().map(|vector| (reduce(vector), Vec::new())).collect();
        let (mut sum, mut previous, mut additions) = (Class::zero(), vec![0; generators.len()], 0.0);
        for (vector, key) in &mut keys {
            for ((class, new), old) in
                generators.iter().zip(vector).zip(&previous).filter(|entry| entry.0.1 != entry.1)
            {
                let step = (new + part - old) % part;
                sum = self.jacobian.add(&sum, &self.times(class, &step.into())?)?.expect("a finite group");
                additions += 1.0 + 1.5 * f64::from(step.ilog2());
            }
            (*key, previous) = (self.jacobian.key(&sum)?, vector.clone());
        }
        let mut allowed = if discs.is_none() { self.images(&factor)? } else { HashSet::new() };
        for (zero, left) in candidates.iter_mut().enumerate() {
            if let Some(discs) = discs {
                allowed = HashSet::from([self.jacobian.key(&self.class(discs[zero], &factor)?)?]);
            }
            left.retain(|vector| allowed.contains(&keys[&reduce(vector)]));
        }
        Ok(additions
            + discs
                .map_or(self.model.field.p as f64 * f64::from(self.order.significant_bits()) / 2.0, |_| 0.0))
    }
}

/// All lifts of vectors modulo `modulus` to `growth` times that.
fn lifts(vectors: Vec<Vec<u64>>, modulus: u64, growth: u64, rank: usize) -> Vec<Vec<u64>> {
    (0..rank).fold(vectors, |vectors, i| {
        let lift = |vector: &Vec<u64>, k: u64| {
            let mut lifted = vector.clone();
            lifted[i] += modulus * k;
            lifted
        };
        vectors.iter().flat_map(|vector| (0..growth).map(move |k| lift(vector, k))).collect()
    })
}

/// The p-adic coefficients a of some points, from their logarithms, if the generators are independent.
fn coefficients(annihilator: &Annihilator, logs: &[&Vec<Num>]) -> Result<Option<Matrix>> {
    if annihilator.redundant || annihilator.logs.height() == 0 || logs.is_empty() {
        return Ok(None);
    }
    annihilator
        .logs
        .solve_left(&Matrix::from_rows(logs.iter().map(|log| log.iter().map(|c| c * 2).collect()).collect()))
        .map(Some)
}

/// For each zero, the vectors a that are still possible.
type Candidates = Vec<Vec<Vec<u64>>>;

/// The coefficients modulo a power of p, with that power. A zero whose coefficients are not integral gets none.
fn residues(coefficients: &Matrix, p: u64) -> Option<(Candidates, u64)> {
    let digits =
        coefficients.entries().iter().map(Num::precision).fold(floor_log(p, 1 << 22).min(4), i64::min);
    let integer =
        |c: &Num| if let Num::Int(a) = c.truncate(p, digits).centre() { Some(a as u64) } else { None };
    let vectors = coefficients
        .rows()
        .map(|row| row.iter().map(integer).collect::<Option<Vec<_>>>().into_iter().collect());
    (digits > 0).then(|| (vectors.collect(), p.pow(digits as u32)))
}

/// A divisor of the index that the rational zeros reveal: the denominators of their coefficients.
fn known_index(annihilator: &Annihilator, logs: &[Vec<Num>], zeros: &[Zero]) -> Result<Integer> {
    let rational: Vec<_> = zeros
        .iter()
        .zip(logs)
        .filter(|entry| entry.0.verdict == Verdict::Rational)
        .map(|entry| entry.1)
        .collect();
    let coefficients = coefficients(annihilator, &rational)?.map_or(Vec::new(), Matrix::into_entries);
    let guesses = coefficients
        .iter()
        .filter_map(|c| if let Num::Padic(ball) = c { recognize::rational(ball) } else { None });
    Ok(guesses.fold(Integer::from(1), |index, guess| index.lcm(guess.rational().expect("rational").denom())))
}

/// Marks the zeros that the sieve excludes. It avoids the primes that are seen to divide the index.
pub(super) fn exclude(
    integrator: &Integrator,
    generators: &[Divisor],
    annihilator: &Annihilator,
    logs: &[Vec<Num>],
    zeros: &mut [Zero],
) -> Result<Option<Sieve>> {
    let (p, rank, known_index) =
        (integrator.model.field.p, generators.len(), known_index(annihilator, logs, zeros)?);
    let tested: Vec<usize> = (0..zeros.len())
        .filter(|&i| !zeros[i].is_settled() && zeros[i].verdict != Verdict::Rational)
        .collect();
    if tested.is_empty() {
        return Ok(None);
    }
    // The logarithm of the one point of a ball that is known says nothing of its other zeros.
    let usable = tested.iter().all(|&i| zeros[i].bound == Some(1)) && !known_index.is_divisible(&p.into());
    let coefficients =
        coefficients(annihilator, &tested.iter().map(|&i| &logs[i]).filter(|_| usable).collect::<Vec<_>>())?;
    let unknown = (vec![vec![vec![0; rank]]; tested.len()], 1);
    let (mut candidates, mut modulus) =
        coefficients.and_then(|coefficients| residues(&coefficients, p)).unwrap_or(unknown);
    let (mut places, torsion) = places(integrator, generators)?;
    let discs: Vec<_> = tested.iter().map(|&i| &zeros[i].disc).collect();
    let (mut primes, mut additions) = (Vec::new(), 0.0);
    while additions < ADDITIONS && candidates.iter().any(|left| !left.is_empty()) {
        // What a place is expected to let through of the candidates that passed it before.
        let gain = |place: &Place, modulus: u64| {
            place.survival(&torsion, modulus, place.model.field.p == p) / place.passed
        };
        let best = (0..places.len())
            .map(|index| (gain(&places[index], modulus), index))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((gain, index)) = best.filter(|best| best.0 < 0.8) {
            let (place, q) = (&places[index], places[index].model.field.p);
            additions += place.filter(&torsion, modulus, (q == p).then_some(&discs), &mut candidates)?;
            places[index].passed *= gain;
            primes.push(q);
            continue;
        }
        // The growth of the modulus that is expected to leave the fewest candidates, as Bruin and Stoll choose it.
        let room = CANDIDATES as f64 / candidates.iter().map(Vec::len).sum::<usize>() as f64;
        let lifted = |growth: u64| (growth as f64).powi(rank as i32);
        let expected = |growth: u64| {
            let gains = places.iter().map(|place| gain(place, modulus * growth)).filter(|&gain| gain < 0.8);
            gains.reduce(|a, b| a * b).map(|gain| (gain * lifted(growth), growth))
        };
        let own = places.first().and_then(|place| (place.exponent.clone() / place.part(modulus)).to_u64());
        let possible = (2..=LARGEST_GROWTH)
            .chain(own)
            .filter(|&growth| lifted(growth) <= room && growth < (1 << 60) / modulus);
        let coprime = possible.filter(|&growth| known_index.clone().gcd(&growth.into()) == 1);
        let Some((_, growth)) = coprime.filter_map(expected).min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        candidates = candidates.into_iter().map(|left| lifts(left, modulus, growth, rank)).collect();
        modulus *= growth;
    }
    let excluded: Vec<usize> =
        tested.iter().zip(&candidates).filter(|entry| entry.1.is_empty()).map(|entry| *entry.0).collect();
    if excluded.is_empty() {
        return Ok(None);
    }
    excluded.iter().for_each(|&i| zeros[i].verdict = Verdict::Sieved);
    primes.sort_unstable();
    primes.dedup();
    Ok(Some(Sieve { primes, saturated_at: prime_factors(&modulus.into()) }))
}
