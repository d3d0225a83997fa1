//! The order of the steps: cheap ones first, each repeated with more effort while zeros are left.

use super::exclusion::{Group, Suspects, exclude};
use super::locus::{Locus, Origin, locus};
use super::outcome::{Examine, Outcome, Problem};
use super::zero::{Verdict, Zero};
use crate::applications::family::{Family, Local};
use crate::applications::mordell_weil::{Effort, Generators, Sieved};
use crate::arithmetic::Matrix;
use crate::arithmetic::word::odd_primes_after;
use crate::error::{Result, fail};

/// The working precision is at first this far above the digits of the zeros. It affects only the time.
const EXTRA_DIGITS: i64 = 3;
/// Minimal polynomials are sought with this many bits.
const RECOGNITION_BITS: i64 = 320;

enum Step {
    /// Have the zeros at so many primes, if the caller has not fixed one.
    Primes(usize),
    Search(u64),
    Sieve(Effort),
    /// Compute the zeros at the best prime to so many bits, to recognise rational points.
    Refine(i64),
    /// Look for torsion points among the zeros at the best prime.
    Identify,
}

const fn sieve(largest_prime: u64, candidates: usize) -> Step {
    Step::Sieve(Effort { largest_prime, candidates })
}

const STEPS: [Step; 15] = [
    Step::Primes(3),
    sieve(30, 1 << 10),
    Step::Primes(5),
    sieve(80, 1 << 13),
    Step::Search(700),
    Step::Refine(RECOGNITION_BITS),
    Step::Primes(8),
    sieve(200, 1 << 16),
    Step::Identify,
    Step::Search(12_000),
    Step::Refine(8 * RECOGNITION_BITS),
    Step::Primes(14),
    sieve(500, 1 << 19),
    Step::Primes(24),
    sieve(1200, 1 << 21),
];

/// Fills in the minimal polynomials and orders of some zeros.
fn identify<F: Family>(
    local: &F::Local,
    zeros: &mut [Zero<F::Point>],
    base: Option<&F::Point>,
    wanted: impl Fn(&Zero<F::Point>) -> bool,
) -> Result<()> {
    for zero in zeros.iter_mut().filter(|zero| zero.is_located() && wanted(zero)) {
        zero.identity = local.identify(&zero.point, zero.spare_digits / 2, zero.seems_torsion(), base)?;
        // A torsion point is a zero of every holomorphic integral, so it is the one zero of its ball.
        if zero.identity.irrational && zero.alone && !zero.weierstrass && zero.verdict != Verdict::Rational {
            zero.verdict = Verdict::Torsion;
        }
    }
    Ok(())
}

struct Proof<'a, F: Family> {
    generators: Generators<'a, F>,
    problem: &'a Problem<F>,
    /// The best prime comes first.
    loci: Vec<(F::Local, Locus<F::Point>)>,
    /// The next primes come after this one, if there may be any.
    last_prime: Option<u64>,
    sieve: Option<(Sieved, Vec<u64>)>,
}

impl<F: Family> Proof<'_, F> {
    fn zeros(&mut self, local: &F::Local, digits: i64) -> Result<Locus<F::Point>> {
        locus(&mut self.generators, local, (digits, self.problem.digits), None)
    }

    fn is_done(&self) -> bool {
        let best = &self.loci[0].1;
        self.generators.excess || best.outsider.is_some() || best.unsettled().count() == 0
    }

    /// Forgets the verdicts of the sieve. Each run starts afresh, so that the last one is the whole proof.
    fn reopen(&mut self) {
        self.sieve = None;
        self.loci.iter_mut().flat_map(|(_, locus)| &mut locus.zeros).for_each(|zero| zero.sieved = false);
    }

    /// Recomputes the zeros that do not know all the points, and puts the best prime first.
    fn update(&mut self) -> Result<()> {
        while let Some(index) = self.loci.iter().position(|(_, locus)| {
            let rational = locus.zeros.iter().filter(|zero| zero.verdict == Verdict::Rational);
            locus.outsider.is_none() && rational.count() < self.generators.points.len()
        }) {
            let (local, old) = self.loci.remove(index);
            let locus = self.zeros(&local, old.digits)?;
            self.loci.push((local, locus));
        }
        self.loci.sort_by_key(|(_, locus)| (locus.outsider.is_none(), locus.unsettled().count(), locus.p));
        Ok(())
    }

    fn refine(&mut self, bits: i64) -> Result<()> {
        let (local, digits) = (self.loci[0].0.clone(), bits / i64::from(self.loci[0].1.p.ilog2()) + 1);
        if self.loci[0].1.digits < digits {
            self.loci[0].1 = self.zeros(&local, digits)?;
        }
        Ok(())
    }

    fn run_sieve(&mut self, effort: Effort) -> Result<()> {
        self.generators.enlarge()?;
        for (local, locus) in &mut self.loci {
            locus.logs = self.generators.subgroup.logarithms(locus.logs.width(), local, locus.digits)?;
        }
        // A prime at which the logarithms can be used is worth more than one with few zeros.
        let mut usable = Vec::new();
        for (_, locus) in &self.loci {
            if usable.len() < 2 && self.generators.is_saturated(locus.p, effort.largest_prime)? {
                usable.push(locus.p);
            }
        }
        self.loci.sort_by_key(|(_, locus)| !usable.contains(&locus.p));
        let suspects = self.loci.iter().map(|(_, locus)| Suspects {
            p: locus.p,
            logs: &locus.logs,
            zeros: locus.unsettled().map(|zero| (0, zero)).collect(),
        });
        let sieved =
            exclude(&mut self.generators, &suspects.collect::<Vec<_>>(), usable.len().max(1), effort)?;
        let open = self.loci[0].1.zeros.iter_mut().filter(|zero| !zero.is_settled());
        open.zip(&sieved.survivors).for_each(|(zero, alive)| zero.sieved = !alive);
        let others = self.loci[1..].iter().map(|(_, locus)| locus.p).collect();
        self.sieve = sieved.survivors.contains(&false).then_some((sieved, others));
        Ok(())
    }

    fn run(&mut self, step: &Step) -> Result<()> {
        self.reopen();
        match *step {
            Step::Primes(count) => {
                while let Some(last) = self.last_prime.filter(|_| self.loci.len() < count && !self.is_done())
                {
                    let local = first_good_prime(self.generators.curve, last)?;
                    self.last_prime = Some(local.prime());
                    let locus = self.zeros(&local, self.problem.digits + EXTRA_DIGITS)?;
                    self.loci.push((local, locus));
                    self.update()?;
                }
            }
            Step::Search(height) => while self.generators.search(height)? {},
            Step::Sieve(effort) => return self.run_sieve(effort),
            Step::Refine(bits) => self.refine(bits)?,
            Step::Identify => {
                self.refine(RECOGNITION_BITS)?;
                let (local, locus) = &mut self.loci[0];
                identify::<F>(local, &mut locus.zeros, self.problem.base.as_ref(), |zero| {
                    !zero.is_settled() && zero.seems_torsion()
                })?;
            }
        }
        self.update()
    }
}

pub(crate) fn first_good_prime<F: Family>(curve: &F, after: u64) -> Result<F::Local> {
    odd_primes_after(after).find_map(|p| curve.at_prime(p).transpose()).expect("almost all primes are good")
}

/// The outcome for a curve with no point over some completion.
pub(crate) fn insoluble<F: Family>(
    generators: &mut Generators<F>,
    local: F::Local,
    obstruction: u64,
) -> Result<Outcome<F>> {
    let empty = || Matrix::from_rows(Vec::new());
    let locus = Locus {
        p: local.prime(),
        digits: 0,
        zeros: Vec::new(),
        logs: empty(),
        differentials: empty(),
        outsider: None,
    };
    Ok(Outcome {
        method: "Local solubility",
        integral: false,
        assumptions: Vec::new(),
        local,
        locus,
        group: Group::of(generators, false)?,
        sieve: None,
        excess: false,
        obstruction: Some(obstruction),
    })
}

/// Chabauty's method, at the given prime or at the library's choice of primes.
pub(crate) fn chabauty<F: Family>(
    curve: &F,
    prime: Option<F::Local>,
    problem: &Problem<F>,
) -> Result<Outcome<F>> {
    let (g, digits, free_choice) = (curve.genus(), problem.digits + EXTRA_DIGITS, prime.is_none());
    let local = prime.map_or_else(|| first_good_prime(curve, 2), Ok)?;
    let mut generators = Generators::new(curve, local.clone(), digits, problem.search_bound);
    problem.points.iter().for_each(|point| _ = generators.add_point(point.clone()));
    if problem.examine != Examine::Not {
        generators.search(1)?;
    }
    if free_choice
        && generators.points.is_empty()
        && let Some(obstruction) = curve.obstruction()?
    {
        return insoluble(&mut generators, local, obstruction);
    }
    if let Some(rank) = problem.rank.filter(|&rank| rank >= g) {
        fail!(
            Rank,
            "rank {rank} is not below the genus {g}, so no differential annihilates the Jacobian's points"
        );
    }
    generators.take(problem.generators.clone(), problem.rank)?;
    if generators.subgroup.rank() == g {
        fail!(
            Rank,
            "the logarithms of the generators have rank {g}, the genus, so no differential annihilates them"
        );
    }
    generators.reach(problem.rank.unwrap_or(0))?;

    let mut proof = Proof {
        generators,
        problem,
        loci: Vec::new(),
        last_prime: free_choice.then(|| local.prime()),
        sieve: None,
    };
    let first = proof.zeros(&local, digits)?;
    proof.loci.push((local, first));
    if problem.examine == Examine::Fully {
        proof.refine(RECOGNITION_BITS)?;
    }
    for step in STEPS.iter().filter(|_| problem.examine != Examine::Not) {
        if !proof.is_done() {
            proof.run(step)?;
        }
    }
    let (local, mut locus) = proof.loci.swap_remove(0);
    if problem.examine != Examine::Not {
        let wanted = |zero: &Zero<_>| problem.examine == Examine::Fully || zero.verdict == Verdict::Rational;
        identify::<F>(&local, &mut locus.zeros, problem.base.as_ref(), wanted)?;
    }
    let (group, excess) = (Group::of(&mut proof.generators, proof.sieve.is_some())?, proof.generators.excess);
    let assumptions = vec![format!("J(Q) has rank {}", group.rank)];
    let outcome = Outcome {
        method: "Chabauty-Coleman",
        integral: false,
        assumptions,
        local,
        locus,
        group,
        sieve: proof.sieve,
        excess,
        obstruction: None,
    };
    match problem.rank {
        Some(rank) if free_choice && outcome.is_refuted() => {
            fail!(
                Rank,
                "the points and classes that were found have rank above the stated {rank}; check the rank"
            )
        }
        _ => Ok(outcome),
    }
}

/// The Q_p-points at which all holomorphic integrals vanish, from H/d or from a base point. `origin` has the
/// integrals up to the base, unless that is proven to be torsion.
pub(crate) fn torsion_packet<F: Family>(
    curve: &F,
    local: F::Local,
    problem: &Problem<F>,
    origin: Origin,
) -> Result<Locus<F::Point>> {
    let digits = (problem.digits + EXTRA_DIGITS).max(RECOGNITION_BITS / i64::from(local.prime().ilog2()) + 1);
    let mut generators = Generators::new(curve, local.clone(), digits, 0);
    problem.points.iter().for_each(|point| _ = generators.add_point(point.clone()));
    let mut locus = locus(&mut generators, &local, (digits, problem.digits), origin)?;
    identify::<F>(&local, &mut locus.zeros, problem.base.as_ref(), |_| true)?;
    Ok(locus)
}
