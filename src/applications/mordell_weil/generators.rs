//! Finding a subgroup of the stated rank, and enlarging it.

use rug::Integer;

use super::saturation::Places;
use super::subgroup::{Position, Subgroup, rank_of};
use crate::applications::family::{Family, Local};
use crate::error::{Result, fail};

/// The height of the first search, and the factor from each to the next.
const FIRST_HEIGHT: u64 = 48;
const HEIGHT_STEP: u64 = 4;
/// Logarithms are compared to at least this many bits, and those of given classes to at most that many.
const BITS: std::ops::Range<i64> = 24..1 << 14;
/// The most classes of one search whose place in the subgroup is worked out.
const MOST_CLASSES: usize = 24;

pub(crate) struct Generators<'a, F: Family> {
    pub curve: &'a F,
    pub subgroup: Subgroup<F>,
    pub places: Places<F>,
    /// The rational points that are known.
    pub points: Vec<F::Point>,
    /// Whether a class was found that is independent of the subgroup although that has the assumed rank.
    pub excess: bool,
    /// The prime and the working precision at which logarithms are compared.
    local: F::Local,
    digits: i64,
    /// Classes that were found, and not yet compared with the subgroup.
    waiting: Vec<usize>,
    /// So many of those did not raise the rank.
    dependent: usize,
    /// The height that the search has reached.
    pub searched: u64,
    bound: u64,
    has_torsion_classes: bool,
}

impl<'a, F: Family> Generators<'a, F> {
    pub fn new(curve: &'a F, local: F::Local, digits: i64, bound: u64) -> Self {
        Generators {
            curve,
            subgroup: Subgroup::new(),
            places: Places::new(),
            points: Vec::new(),
            excess: false,
            digits: digits.max(BITS.start / i64::from(local.prime().ilog2()) + 1),
            local,
            waiting: Vec::new(),
            dependent: 0,
            searched: 0,
            bound,
            has_torsion_classes: false,
        }
    }

    /// Adds a rational point, and tells whether it is new.
    pub fn add_point(&mut self, point: F::Point) -> bool {
        let new = !self.points.contains(&point);
        self.points.extend(new.then_some(point));
        new
    }

    fn store(&mut self, classes: Vec<F::Class>) -> std::ops::Range<usize> {
        let start = self.subgroup.classes.len();
        self.subgroup.classes.extend(classes);
        start..self.subgroup.classes.len()
    }

    /// Searches up to the next height, unless the last search reached `limit` or the caller's bound.
    pub fn search(&mut self, limit: u64) -> Result<bool> {
        if self.searched >= self.bound.min(limit) {
            return Ok(false);
        }
        let height = self.searched.saturating_mul(HEIGHT_STEP).max(FIRST_HEIGHT).min(self.bound);
        let found = self.curve.search(self.searched..height)?;
        found.points.into_iter().for_each(|point| _ = self.add_point(point));
        let classes = self.store(found.classes);
        self.waiting.extend(classes);
        self.searched = height;
        Ok(true)
    }

    /// Takes the caller's classes. With no stated rank they have finite index, so the dependence of each that is
    /// not independent is proven by exact arithmetic. A logarithm that may be 0 proves nothing.
    pub fn take(&mut self, given: Vec<F::Class>, rank: Option<usize>) -> Result<()> {
        for index in self.store(given) {
            let mut digits = self.digits;
            loop {
                let settled = match self.subgroup.position(index, &self.local, digits)? {
                    Position::Independent => {
                        self.subgroup.free.push(vec![(index, 1.into())]);
                        self.digits = digits;
                        true
                    }
                    Position::InSpan(None) => false,
                    Position::InSpan(Some(coefficients)) => {
                        let (basis, relation) = self.subgroup.enlarged(index, &coefficients);
                        let proven =
                            self.places.admit_torsion(self.curve, &mut self.subgroup, relation, true)?;
                        if proven {
                            self.subgroup.free = basis;
                        }
                        proven
                    }
                };
                let bits = digits * i64::from(self.local.prime().ilog2());
                // With the stated rank reached, the class can only contradict it, which is worth less work.
                if settled || (rank.is_some() && bits > BITS.end / 16) {
                    break;
                }
                if bits > BITS.end {
                    fail!(
                        Rank,
                        "the precision cannot certify whether generator {} depends on those before it; leave it out, \
                         or state the rank",
                        index + 1
                    );
                }
                digits = 2 * digits + 2;
            }
        }
        match rank {
            Some(rank) if rank < self.subgroup.rank() => fail!(
                Rank,
                "the logarithms of the generators have rank {}, above the stated rank",
                self.subgroup.rank()
            ),
            _ => Ok(()),
        }
    }

    /// Whether the classes that were found so far bring the subgroup to this rank.
    pub fn reaches(&mut self, rank: usize) -> Result<bool> {
        while self.subgroup.rank() < rank {
            let Some(&index) = self.waiting.get(self.dependent) else { return Ok(false) };
            match self.subgroup.position(index, &self.local, self.digits)? {
                Position::Independent => {
                    self.subgroup.free.push(vec![(self.waiting.remove(self.dependent), 1.into())])
                }
                Position::InSpan(_) => self.dependent += 1,
            }
        }
        Ok(true)
    }

    /// Searches until the subgroup has this rank.
    pub fn reach(&mut self, rank: usize) -> Result<()> {
        while !self.reaches(rank)? {
            if !self.search(u64::MAX)? {
                fail!(
                    Rank,
                    "a search up to the bound {} found {} independent classes, so it cannot certify the rank {rank}; \
                     check the rank, give generators, or raise the option search_bound",
                    self.bound,
                    self.subgroup.rank()
                );
            }
        }
        Ok(())
    }

    /// Enlarges the subgroup by the classes found so far, and by visible torsion if some is missing. A wrong guess
    /// here only gives a worse subgroup: the new generators are kept only if their logarithms are independent.
    pub fn enlarge(&mut self) -> Result<()> {
        let (local, digits) = (&self.local.clone(), self.digits);
        let recognised = self.store(self.curve.classes_of(&self.points)?);
        self.waiting.extend(recognised);
        self.dependent = 0;
        for index in std::mem::take(&mut self.waiting).into_iter().take(MOST_CLASSES) {
            match self.subgroup.position(index, local, digits)? {
                Position::Independent => self.excess = true,
                Position::InSpan(None) => {}
                Position::InSpan(Some(coefficients)) => {
                    let (basis, relation) = self.subgroup.enlarged(index, &coefficients);
                    let old = std::mem::replace(&mut self.subgroup.free, basis);
                    if rank_of(&self.subgroup.logarithms(self.curve.genus(), local, digits)?)? < old.len() {
                        self.subgroup.free = old;
                    }
                    self.places.admit_torsion(self.curve, &mut self.subgroup, relation, false)?;
                }
            }
        }
        if !self.has_torsion_classes && self.torsion_bound()? != self.subgroup.torsion_order() {
            self.has_torsion_classes = true;
            for index in self.store(self.curve.torsion_classes()?) {
                self.places.admit_torsion(self.curve, &mut self.subgroup, vec![(index, 1.into())], false)?;
            }
        }
        Ok(())
    }

    /// A multiple of the order of the torsion subgroup.
    pub fn torsion_bound(&mut self) -> Result<Integer> {
        self.places.extend(self.curve, 2)?;
        Ok(self.places.torsion(self.curve, &self.subgroup)?.bound)
    }

    /// Whether the index is proven prime to ℓ, by the reductions up to a bound.
    pub fn is_saturated(&mut self, prime: u64, bound: u64) -> Result<bool> {
        self.places.extend(self.curve, bound)?;
        let torsion = self.places.torsion(self.curve, &self.subgroup)?;
        self.places.is_saturated(&self.subgroup, &torsion, prime)
    }
}
