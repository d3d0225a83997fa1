//! Polylogarithms, against their series and functional equations.

use super::random::for_seeds;
use super::support::*;
use crate::arithmetic::Num;
use crate::{Options, Value};

fn polylog(p: u64, n: i64, weights: &[i64], z: &Num) -> Num {
    let k = if let [k] = weights { Value::from(*k) } else { weights.iter().copied().collect() };
    let arguments = list(&[&(p as i64), &n, &k, z]);
    numbers(&crate::call("polylog", arguments.items(), &Options::default()).unwrap()).remove(0)
}

#[test]
fn series_distribution_and_inversion() {
    for_seeds(40, |seed, random| {
        let (p, k) = (random.pick(&[3, 5, 7, 13]), 1 + seed as i64 % 5);
        let z = match seed % 4 {
            0 => power(p, 1) * random.i64(1..=20) + 1,
            _ => power(p, random.pick(&[0, 0, 1, -1])) * random.i64(2..502),
        };
        let (z, li) = (if z == Num::ONE { Num::Int(2) } else { z }, |k, z: &Num| polylog(p, 8, &[k], z));
        agree(&[li(1, &z)], &[-log(&(Num::ONE - &z), p)], p, 8);
        agree(&[li(k, &z.pow(2))], &[(li(k, &z) + li(k, &-&z)) * (1 << (k - 1))], p, 8);
        let both = li(k, &z) + li(k, &z.inverse().unwrap()) * (-1i64).pow(k as u32);
        agree(&[both], &[-log(&z, p).pow(k as u64) / (1..=k).product::<i64>()], p, 8);
        agree(&[li(k, &power(p, 1))], &[(1..=80).map(|m| power(p, m) / m.pow(k as u32)).sum()], p, 8);
    });
}

#[test]
fn multiple_polylogarithms_obey_their_series_and_shuffles() {
    for_seeds(12, |_, random| {
        let p = random.pick(&[3, 5, 7]);
        let z = power(p, random.pick(&[0, 0, -1])) * random.i64(2..502);
        let li = |weights: &[i64]| polylog(p, 16, weights, &z);
        agree(&[li(&[1]) * li(&[2])], &[li(&[2, 1]) + li(&[1, 2]) * 2], p, 8);
        let term = |m: i64| power(p, m) / (m * m) * (1..m).map(|j| Num::ONE / j).sum::<Num>();
        agree(&[polylog(p, 8, &[1, 2], &power(p, 1))], &[(2..=60).map(term).sum()], p, 8);
    });
}
