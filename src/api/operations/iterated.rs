//! Iterated integrals.

use crate::api::argument::{Argument, Bounds, Context};
use crate::api::operation::Run::OnCurve;
use crate::api::operation::{Kind, Operation, P, Parameter, Q, Returns, SERIES_TERMS, TERMS};
use crate::api::output::Output;
use crate::api::reader::Item;
use crate::api::{Curve, Matrix, Number, Point, Series};
use crate::arithmetic::{Num, Words};
use crate::error::Result;

/// One form of an iterated integral.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Letter {
    /// The basis form with this index, from 0.
    Basis(usize),
}

const INDEX: &str = "the index of a form";

impl Argument for Letter {
    const PLURAL: &str = "indices of forms";

    fn read(context: &Context, item: &Item) -> Result<Self> {
        Ok(Letter::Basis(Bounds::new(INDEX, 0, 999).read(context, item)? as usize))
    }
}

/// Longer words could not fit in any memory.
const DEPTHS: Bounds = Bounds::new("depth", 1, 32);

impl Curve {
    fn path(&self, from: &Point, to: &Point, depth: usize) -> Result<(Words, Vec<Num>, Output)> {
        let (integrator, from, to) = (self.integrator()?, from.0.on(self)?, to.0.on(self)?);
        let (output, words) = (Output::at(integrator, &[from, to])?, integrator.words(depth)?);
        let values = integrator.iterated(&words, from, to)?;
        Ok((words, values, output))
    }

    /// The matrix of double integrals; entry (i, j) has ω_i as the inner form and ω_j as the outer.
    pub fn double(&self, from: &Point, to: &Point) -> Result<Matrix> {
        let (words, values, output) = self.path(from, to, 2)?;
        Matrix::from_rows(
            values[words.of_length(2)].chunks(words.of_length(1).len()).map(|row| output.vector(row)),
        )
    }

    /// One iterated integral. The word lists its forms innermost first.
    ///
    /// ```
    /// use coleman::{Curve, Letter::Basis};
    ///
    /// let curve = Curve::new("y^2 + y = x^3 - x", 7, 5)?;
    /// let (from, to) = (curve.point((0, 0))?, curve.point((1, 0))?);
    /// assert_eq!(curve.iterated(&from, &to, &[Basis(0), Basis(1)])?, curve.double(&from, &to)?[(0, 1)]);
    /// assert!(curve.iterated(&from, &to, &[Basis(2)]).is_err());
    /// # Ok::<(), coleman::Error>(())
    /// ```
    pub fn iterated(&self, from: &Point, to: &Point, word: &[Letter]) -> Result<Number> {
        let indices = Bounds::new(INDEX, 0, self.integrator()?.model.degree() as i64 - 2);
        let word =
            word.iter().map(|&Letter::Basis(i)| Ok(indices.check(i)? as u16)).collect::<Result<Vec<_>>>()?;
        let (words, values, output) = self.path(from, to, word.len().max(1))?;
        Ok(output.number(&values[words.index(&word)]))
    }

    /// For each length from 1 to `depth`, the iterated integrals of all words, in alphabetical order.
    pub fn iterated_all(&self, from: &Point, to: &Point, depth: usize) -> Result<Vec<Vec<Number>>> {
        let (words, values, output) = self.path(from, to, DEPTHS.check(depth)?)?;
        Ok((1..=depth).map(|length| output.vector(&values[words.of_length(length)])).collect())
    }

    /// Like [`Curve::iterated_all`], to the points around `near`: series to O(t^terms) in its local coordinate t.
    pub fn iterated_series(
        &self,
        from: &Point,
        near: &Point,
        depth: usize,
        terms: usize,
    ) -> Result<Vec<Vec<Series>>> {
        let (integrator, from, near) = (self.integrator()?, from.0.on(self)?, near.0.on(self)?);
        let (output, words) =
            (Output::at(integrator, &[from, near])?, integrator.words(DEPTHS.check(depth)?)?);
        let series = integrator.iterated_series(&words, from, near, SERIES_TERMS.check(terms)?)?;
        let of_length = |length| series[words.of_length(length)].iter().map(|it| output.series(it)).collect();
        Ok((1..=depth).map(of_length).collect())
    }
}

const DEPTH: Parameter = Parameter::new("depth", Kind::Count(DEPTHS));

pub(super) const TABLE: &[Operation] = &[
    Operation {
        name: "double",
        parameters: &[P, Q],
        returns: Returns::Matrix,
        help: "The matrix of double integrals from `P` to `Q`; entry (i, j) has w_i as the inner form and \
               w_j as the outer. Infinity is a tangential base point.",
        gp: "colemandouble",
        magma: "ColemanDouble",
        settings: None,
        run: OnCurve(|curve, a| Ok(curve.double(&a.get("P")?, &a.get("Q")?)?.into())),
    },
    Operation {
        name: "iterated",
        parameters: &[P, Q, Parameter::new("word", Kind::Other("Vec<Letter>"))],
        returns: Returns::Number,
        help: "One iterated integral from `P` to `Q`; `word` lists the indices i of its forms x^i dx/2y, \
               innermost first.",
        gp: "colemaniterated",
        magma: "ColemanIterated",
        settings: None,
        run: OnCurve(|curve, a| {
            Ok(curve.iterated(&a.get("P")?, &a.get("Q")?, &a.get::<Vec<_>>("word")?)?.into())
        }),
    },
    Operation {
        name: "iterated_all",
        parameters: &[P, Q, DEPTH],
        returns: Returns::Lists,
        help: "For each length from 1 to `depth`, the list of the iterated integrals of all words from `P` \
               to `Q`, in alphabetical order.",
        gp: "colemaniteratedall",
        magma: "ColemanIteratedAll",
        settings: None,
        run: OnCurve(|curve, a| {
            Ok(curve.iterated_all(&a.get("P")?, &a.get("Q")?, a.count("depth")?)?.into())
        }),
    },
    Operation {
        name: "iterated_series",
        parameters: &[P, Q, DEPTH, TERMS],
        returns: Returns::SeriesLists,
        help: "For each length from 1 to `depth`, the iterated integrals of all words from `P` to the \
               points near `Q`: series to O(t^`terms`) in the local coordinate t at `Q`.",
        gp: "colemaniteratedseries",
        magma: "ColemanIteratedSeries",
        settings: None,
        run: OnCurve(|curve, a| {
            Ok(curve
                .iterated_series(&a.get("P")?, &a.get("Q")?, a.count("depth")?, a.count("terms")?)?
                .into())
        }),
    },
];
