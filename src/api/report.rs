//! The results of the Chabauty–Coleman method, as records and as reports for people.

use std::fmt::Write;

use rug::Integer;

use super::Value;
use super::output::{self, Output};
use crate::applications::chabauty::{Outcome, Verdict, Zero};
use crate::error::Result;
use crate::integration::Integrator;

fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Rational => "rational",
        Verdict::Weierstrass => "irrational Weierstrass point",
        Verdict::Torsion => "irrational torsion point",
        Verdict::Sieved => "irrational by the sieve",
        Verdict::Unknown => "not recognised",
    }
}

fn flag(value: bool) -> Value {
    i64::from(value).into()
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The zeros with their points as values.
struct Listing<'a>(Vec<(&'a Zero, Value)>);

impl<'a> Listing<'a> {
    fn new(integrator: &Integrator, outcome: &'a Outcome) -> Result<Self> {
        outcome
            .zeros
            .iter()
            .map(|zero| Ok((zero, output::point(integrator, &zero.point)?)))
            .collect::<Result<_>>()
            .map(Listing)
    }

    fn points(&self, wanted: impl Fn(&Zero) -> bool) -> Value {
        self.0.iter().filter(|entry| wanted(entry.0)).map(|entry| entry.1.clone()).collect()
    }

    /// The balls that may hold more zeros than are listed.
    fn undecided(&self) -> Value {
        self.points(|zero| zero.bound != Some(1))
    }

    fn details(&self) -> Value {
        let record = |(zero, point): &(&Zero, Value)| {
            Value::record([
                ("point", point.clone()),
                ("disc", zero.disc.iter().cloned().map(Value::of).collect()),
                ("multiplicity", zero.bound.map_or(-1, |bound| bound as i64).into()),
                ("verdict", verdict_name(zero.verdict).into()),
                ("weierstrass", flag(zero.weierstrass)),
                ("seems_torsion", flag(zero.seems_torsion)),
                ("order", zero.order.clone().map_or(0.into(), Value::of)),
                ("minimal_polynomial", Value::polynomial(&zero.polynomial.clone().unwrap_or_default())),
            ])
        };
        self.0.iter().map(record).collect()
    }

    /// One line for each zero.
    fn describe(&self, text: &mut String, wanted: impl Fn(&Zero) -> bool) {
        for (zero, point) in self.0.iter().filter(|entry| wanted(entry.0)) {
            let mut notes = vec![verdict_name(zero.verdict).to_string()];
            match (&zero.order, zero.seems_torsion) {
                (Some(order), _) => notes.push(format!("order {order}")),
                (None, true) => notes.push("appears to be torsion".into()),
                (None, false) => {}
            }
            if let Some(f) = &zero.polynomial {
                let verb = if zero.weierstrass || zero.order.is_some() { "is" } else { "appears to be" };
                notes.push(format!("x {verb} a root of {}", f.in_variable("x")));
            }
            match zero.bound {
                Some(1) => {}
                Some(bound) => {
                    notes.push(format!("undecided: up to {bound} zeros that the precision does not separate"))
                }
                None => notes.push("undecided: the integrals vanish on the whole ball".into()),
            }
            _ = writeln!(text, "  {point}: {}", notes.join("; "));
        }
    }
}

/// What the sieve needs of the generators.
///
/// It needs of each rational P a multiple of P − ιP, prime to `primes`, in their span. That follows from an index
/// prime to them, but at 2 such an index is too much to ask: in odd degree P − ιP is twice P − ∞.
fn index_assumption(integrator: &Integrator, outcome: &Outcome, primes: &[Integer]) -> Result<String> {
    let found =
        outcome.found.iter().map(|point| output::point(integrator, point)).collect::<Result<Vec<_>>>()?;
    let halved = !found.is_empty() && !integrator.model.is_even();
    let group = match found.is_empty() {
        true if outcome.doubled => "the generators, with those that have halves at infinity doubled,".into(),
        true => "the generators".into(),
        false => format!("the P - {} for P in {}", if halved { "oo" } else { "iota(P)" }, list(found)),
    };
    let (two, odd): (Vec<_>, Vec<_>) = primes.iter().partition(|&prime| *prime == 2 && !halved);
    let index = format!("index prime to {}", list(&odd));
    let multiples = "an odd multiple of Q - iota(Q) for each rational point Q";
    Ok(match (odd.is_empty(), two.is_empty()) {
        (_, true) => format!("modulo torsion, {group} span a subgroup of {index}"),
        (true, false) => format!("modulo torsion, {group} span a subgroup that contains {multiples}"),
        (false, false) => {
            format!("modulo torsion, {group} span a subgroup of {index}, and it contains {multiples}")
        }
    })
}

fn assumptions(integrator: &Integrator, outcome: &Outcome) -> Result<Vec<String>> {
    let mut assumptions = vec![format!("J(Q) has rank {}", outcome.rank)];
    if outcome.redundant {
        assumptions[0] += ", which is the rank of the generators' logarithms to the working precision";
    }
    if let Some(sieve) = outcome.sieve.as_ref().filter(|sieve| !sieve.saturated_at.is_empty()) {
        assumptions.push(index_assumption(integrator, outcome, &sieve.saturated_at)?);
    }
    Ok(assumptions)
}

fn conclusion(integrator: &Integrator, outcome: &Outcome) -> Result<String> {
    Ok(match (&outcome.contradiction, &outcome.sieve) {
        (Some(point), _) => format!(
            "NOT complete: the rational point {} is not a zero, so the rank is higher than assumed",
            output::point(integrator, point)?
        ),
        _ if !outcome.is_complete() => {
            "Not proven complete: some zeros are neither recognised nor excluded; try another prime".into()
        }
        (_, Some(sieve)) if sieve.primes.is_empty() => {
            "Complete: every other zero is irrational, by its logarithm".into()
        }
        (_, Some(sieve)) => {
            format!("Complete: every other zero is irrational, using the sieve at {}", list(&sieve.primes))
        }
        _ if outcome.zeros.iter().all(|zero| zero.verdict == Verdict::Rational) => {
            "Complete: every zero is a rational point".into()
        }
        _ => "Complete: every other zero is an irrational Weierstrass or torsion point".into(),
    })
}

pub(super) fn chabauty(integrator: &Integrator, outcome: &Outcome) -> Result<Value> {
    let (listing, p, assumptions) =
        (Listing::new(integrator, outcome)?, integrator.model.field.p, assumptions(integrator, outcome)?);
    let rational = listing.points(|zero| zero.verdict == Verdict::Rational);
    let mut text = format!(
        "Chabauty-Coleman at p = {p}, working to {} digits\nAssumed: {}\n",
        outcome.digits,
        assumptions.join("; ")
    );
    _ = writeln!(text, "{} rational points: {}", rational.items().len(), list(rational.items()));
    let remarkable = |zero: &Zero| zero.verdict != Verdict::Rational || zero.bound != Some(1);
    if outcome.zeros.iter().any(remarkable) {
        text += "Other zeros:\n";
        listing.describe(&mut text, remarkable);
    }
    text += &conclusion(integrator, outcome)?;
    Ok(Value::record([
        ("rational_points", rational),
        ("other_zeros", listing.points(|zero| zero.verdict != Verdict::Rational && zero.is_located())),
        ("undecided", listing.undecided()),
        ("complete", flag(outcome.is_complete())),
        ("report", text.into()),
        ("assumptions", assumptions.into_iter().collect()),
        ("differentials", Output::new(integrator, []).matrix(&outcome.differentials.transpose())),
        ("zeros", listing.details()),
        ("p", (p as i64).into()),
        ("precision", outcome.digits.into()),
    ]))
}

pub(super) fn torsion(integrator: &Integrator, outcome: &Outcome) -> Result<Value> {
    let listing = Listing::new(integrator, outcome)?;
    let mut text =
        format!("Torsion packet over Q_{}, working to {} digits\n", integrator.model.field.p, outcome.digits);
    listing.describe(&mut text, |_| true);
    let orders = outcome
        .zeros
        .iter()
        .filter(|zero| zero.is_located())
        .map(|zero| zero.order.clone().map_or(0.into(), Value::of));
    Ok(Value::record([
        ("points", listing.points(Zero::is_located)),
        ("orders", orders.collect()),
        ("undecided", listing.undecided()),
        ("report", text.trim_end().into()),
        ("zeros", listing.details()),
    ]))
}
