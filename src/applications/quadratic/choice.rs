//! The choice of a method, from the curve, its rank and the points that are sought.

use super::bielliptic::Bielliptic;
use super::endomorphism::{Case, Endomorphism};
use super::integral::Identity;
use super::method::Quadratic;
use super::quotients::Quotients;
use super::real_multiplication::{RealMultiplication, multiplication_field};
use crate::applications::chabauty::{
    Coleman, Group, Locus, Method, Outcome, Problem, Verdict, chabauty, first_good_prime, insoluble,
    known_points, locus, obstructed, prove,
};
use crate::applications::family::{Family, Local};
use crate::applications::hyperelliptic::{AtPrime, Hyperelliptic};
use crate::applications::mordell_weil::Generators;
use crate::curve::Point;
use crate::error::{Result, fail};

/// The height up to which points are sought for the local terms that are still unknown.
const SAMPLE_HEIGHT: u64 = 12_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sought {
    Rational,
    /// The finite points with x and y in Z.
    Integral,
}

enum Plan {
    Solve(Quadratic),
    /// The question is answered without it.
    Done(Box<Outcome<Hyperelliptic>>),
}

/// The outcome if one elliptic quotient has all of the rank 2, so that the other has only torsion points.
fn by_quotient(
    generators: &mut Generators<Hyperelliptic>,
    local: &AtPrime,
    quotients: &Quotients,
) -> Result<Option<Outcome<Hyperelliptic>>> {
    for i in 0..2 {
        if generators.subgroup.rank() == 1
            && quotients.has_rank_two(i, generators.searched.max(1))?
            && let Some(points) = quotients.points_above(1 - i, generators.curve.model())?
        {
            points.into_iter().for_each(|point| _ = generators.add_point(point));
            let mut locus = locus(&Coleman(None), generators, local, (local.0.digits, 1))?;
            if locus.outsider.is_some() {
                fail!(Rank, "the points that were found have rank above the stated 2; check the rank");
            }
            locus.zeros.retain(|zero| zero.verdict == Verdict::Rational);
            locus.zeros.iter_mut().for_each(|zero| (zero.alone, zero.bound) = (true, Some(1)));
            let outcome =
                Outcome::new("Pull-back of torsion", local.clone(), locus, Group::of(generators, false)?);
            let argument = format!(
                "The elliptic quotient y^2 = {} has two independent points, so the quotient y^2 = {} has rank 0; the \
                 points are those above its torsion",
                quotients.cubic(i).in_variable("x"),
                quotients.cubic(1 - i).in_variable("x")
            );
            let assumptions = vec!["J(Q) has rank 2".into()];
            return Ok(Some(Outcome { assumptions, argument: vec![argument], ..outcome }));
        }
    }
    Ok(None)
}

fn real_multiplication(generators: &mut Generators<Hyperelliptic>) -> Result<RealMultiplication> {
    let Some(field) = multiplication_field(generators.curve)? else {
        fail!(
            Rank,
            "rank 2 is not below the genus 2, and quadratic Chabauty needs an extra involution or real \
             multiplication over Q, which this curve lacks; its integral points can still be proven"
        );
    };
    generators.reach(2)?;
    loop {
        let own = RealMultiplication::new(generators.curve, field.clone(), &generators.points)?;
        if own.gap().is_none() || !generators.search(SAMPLE_HEIGHT)? {
            return Ok(own);
        }
    }
}

/// Finds generators of rank g, and an endomorphism.
fn plan(
    generators: &mut Generators<Hyperelliptic>,
    local: &AtPrime,
    problem: &Problem<Hyperelliptic>,
    sought: Sought,
) -> Result<Plan> {
    let (curve, g) = (generators.curve, generators.curve.genus());
    if !curve.integrator.log_branch.is_exact_zero() {
        fail!(Argument, "a global height needs the branch with log p = 0; drop the option log_branch");
    }
    if let Some(rank) = problem.rank.filter(|&rank| rank > g) {
        fail!(Rank, "rank {rank} is not below the genus {g}, nor equal to it as quadratic Chabauty needs");
    }
    if sought == Sought::Rational && g != 2 {
        fail!(
            Rank,
            "rank {g} is not below the genus {g}, and quadratic Chabauty finds rational points only in genus 2; \
             the integral points can still be proven"
        );
    }
    let identity = (sought == Sought::Integral).then(|| Identity::new(curve.model())).transpose()?;
    if let Some(prime) = identity.as_ref().and_then(Identity::obstruction) {
        return Ok(Plan::Done(obstructed(generators, local, prime)?.into()));
    }
    generators.take(problem.generators.clone(), Some(g))?;
    let involution = if g == 2 { curve.extra_involutions()?.first() } else { None };
    let quotients = involution.map(|involution| Quotients::new(curve, involution)).transpose()?;
    while let Some(quotients) = &quotients
        && !generators.reaches(g)?
    {
        if let Some(outcome) = by_quotient(generators, local, quotients)? {
            return Ok(Plan::Done(outcome.into()));
        }
        if !generators.search(u64::MAX)? {
            break;
        }
    }
    let endomorphism: Box<dyn Endomorphism> = match (identity, quotients) {
        (Some(identity), _) => Box::new(identity),
        (_, Some(quotients)) => Box::new(Bielliptic::new(quotients)?),
        _ => Box::new(real_multiplication(generators)?),
    };
    generators.reach(g)?;
    Ok(Plan::Solve(Quadratic::new(endomorphism, generators)?))
}

/// Whether the rank, stated or that of the given generators, is at least the genus.
fn is_quadratic(curve: &Hyperelliptic, local: &AtPrime, problem: &Problem<Hyperelliptic>) -> Result<bool> {
    if problem.rank.is_some() || problem.generators.len() < curve.genus() {
        return Ok(problem.rank >= Some(curve.genus()));
    }
    let mut generators = Generators::new(curve, local.clone(), problem.digits, 0);
    generators.take(problem.generators.clone(), None)?;
    Ok(generators.subgroup.rank() == curve.genus())
}

fn quadratic(
    curve: &Hyperelliptic,
    local: &AtPrime,
    problem: &Problem<Hyperelliptic>,
    sought: Sought,
) -> Result<Outcome<Hyperelliptic>> {
    let mut generators = known_points(curve, local, problem.digits, problem)?;
    if let Some(outcome) = insoluble(&mut generators, local)? {
        return Ok(outcome);
    }
    let method = match plan(&mut generators, local, problem, sought)? {
        Plan::Solve(method) => method,
        Plan::Done(outcome) => return Ok(*outcome),
    };
    let mut outcome = prove(&method, generators, method.prime_after(curve, 2)?, true, problem)?;
    outcome.assumptions.extend(method.endomorphism.assumptions());
    outcome.argument.push(method.endomorphism.argument());
    Ok(Outcome { gap: method.endomorphism.gap(), ..outcome })
}

/// The rational or the integral points, by the method that fits the rank, at the library's choice of primes.
pub(crate) fn solve(
    curve: &Hyperelliptic,
    problem: &Problem<Hyperelliptic>,
    sought: Sought,
) -> Result<Outcome<Hyperelliptic>> {
    let local = first_good_prime(curve, 2)?;
    let mut outcome = match is_quadratic(curve, &local, problem)? {
        true => quadratic(curve, &local, problem, sought)?,
        false => chabauty(curve, None, problem)?,
    };
    outcome.integral = sought == Sought::Integral;
    let is_integral = |point: &Point| {
        let y = &point.y - curve.model().y_offset(point.x.as_ref());
        point.x.as_ref().is_some_and(|x| x.fraction().is_integer() && y.fraction().is_integer())
    };
    for zero in outcome.locus.zeros.iter_mut().filter(|_| sought == Sought::Integral) {
        zero.verdict = match zero.verdict {
            Verdict::Rational if !is_integral(&zero.point) => Verdict::NotIntegral,
            Verdict::Unknown if zero.sieved => Verdict::Excluded,
            verdict => verdict,
        };
    }
    Ok(outcome)
}

/// The zeros at the curve's own prime, with the cases that they belong to and what is assumed.
pub(crate) fn zeros_at_prime(
    curve: &Hyperelliptic,
    problem: &Problem<Hyperelliptic>,
    sought: Sought,
) -> Result<(Locus<Point>, Vec<Case>, Vec<String>)> {
    let (local, g) = (curve.local(), curve.genus());
    let mut generators = known_points(curve, &local, problem.digits, problem)?;
    let mut assumptions = vec![format!("J(Q) has rank {g}")];
    let method = match plan(&mut generators, &local, problem, sought)? {
        Plan::Solve(method) => method,
        Plan::Done(outcome) if outcome.obstruction.is_some() => {
            return Ok((outcome.locus, Vec::new(), Vec::new()));
        }
        Plan::Done(_) => fail!(
            Rank,
            "an elliptic quotient has rank 0, so the logarithms do not determine the height; ask for the rational \
             points instead"
        ),
    };
    if let Some(objection) = method.objection(&local)? {
        let next = method.prime_after(curve, local.prime())?.prime();
        fail!(
            Prime,
            "quadratic Chabauty cannot use p = {}, as {objection}; the next that it can is {next}",
            local.prime()
        );
    }
    if let Some(gap) = method.endomorphism.gap() {
        fail!(Unsupported, "{gap}; ask for the rational points, for an incomplete list");
    }
    let first = problem.digits + method.precision(local.prime(), 0).0;
    let locus = locus(&method, &mut generators, &local, (first, problem.digits))?;
    if locus.outsider.is_some() {
        fail!(Rank, "the points that were found have rank above the genus {g}");
    }
    assumptions.extend(method.endomorphism.assumptions());
    Ok((locus, method.endomorphism.cases().to_vec(), assumptions))
}
