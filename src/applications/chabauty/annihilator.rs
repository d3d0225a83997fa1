//! The holomorphic differentials whose integrals vanish on the generators.

use crate::arithmetic::{Matrix, Num, recognize};
use crate::curve::Divisor;
use crate::error::{Error, Result, fail};
use crate::integration::Level;

pub(super) struct Annihilator {
    pub differentials: Matrix,
    /// Rows are the logarithms of the generators.
    pub logs: Matrix,
    /// Whether there are more generators than the rank.
    pub redundant: bool,
}

/// The rank that the balls prove, with the rows reduced so that those past the rank may be 0.
pub(super) fn eliminate(logs: &Matrix) -> Result<(Vec<usize>, Matrix)> {
    let (count, g) = (logs.height(), logs.width());
    // The identity on the right records which combination of the generators each row is.
    let mut rows = Matrix::from_fn(count, g + count, |i, j| {
        if j < g { logs[(i, j)].clone() } else { Num::Int((j == g + i).into()) }
    });
    Ok((rows.eliminate(g, g)?, rows))
}

impl Annihilator {
    /// Unless this is the `last` attempt, doubt about the rank asks for more precision.
    pub fn new(
        level: &Level,
        generators: &[Divisor],
        stated: Option<usize>,
        last: bool,
    ) -> Result<Annihilator> {
        let (g, p) = (level.model.genus(), level.qp.p);
        let logs =
            generators.iter().map(|divisor| level.divisor_integrals(divisor)).collect::<Result<Vec<_>>>()?;
        let logs = Matrix::from_fn(logs.len(), g, |i, j| logs[i][j].clone());
        let (pivots, rows) = eliminate(&logs)?;
        let rank = pivots.len();
        if rank == g {
            fail!(
                Rank,
                "the logarithms of the generators have rank {g}, the genus, so no differential annihilates them"
            );
        }
        if stated.is_some_and(|stated| stated < rank) {
            fail!(Rank, "the logarithms of the generators have rank {rank}, above the stated rank");
        }
        // A relation among the generators has rational coefficients; one of small height shows in half the digits.
        let is_small = |c: &Num| match c {
            Num::Padic(ball) => {
                recognize::rational(&ball.truncate((ball.precision() + ball.valuation().min(0)) / 2))
                    .is_some_and(|guess| (c - guess).zero_test().may_be_zero())
            }
            _ => true,
        };
        let explained = || last && rows.rows().skip(rank).flat_map(|row| &row[g..]).all(is_small);
        if stated.map_or(rank < generators.len() && !explained(), |stated| stated > rank) {
            if !last {
                return Err(Error::imprecise("the rank of the logarithms is in doubt"));
            }
            fail!(
                Rank,
                "to O({p}^{}) the logarithms have rank {rank}, and the precision cannot certify that as the rank of the group; \
                 raise n, or give independent generators and state the rank",
                level.target
            );
        }
        // Each column without a pivot gives one differential, by back substitution.
        let differential = |free: usize| {
            let mut form: Vec<_> = (0..g).map(|j| Num::Int((j == free).into())).collect();
            for (step, &column) in pivots.iter().enumerate().rev() {
                form[column] = -crate::arithmetic::dot(rows.row(step), &form);
            }
            form
        };
        let differentials =
            Matrix::from_rows((0..g).filter(|j| !pivots.contains(j)).map(differential).collect());
        Ok(Annihilator { differentials, logs, redundant: rank < generators.len() })
    }
}
