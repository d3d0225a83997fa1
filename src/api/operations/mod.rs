//! Operations by name. The bindings reach every capability through this one table.

mod cohomology;
mod heights;
mod integrals;
mod iterated;
mod points;
mod rational_points;

use super::Value;
use super::curve::Shared;
use super::reader::{Item, Reader};
use crate::arithmetic::Qp;
use crate::curve::{Divisor, Point};
use crate::error::{Result, fail};
use crate::options::Options;

enum Run {
    OnCurve(fn(&Shared, &Arguments) -> Result<Value>),

    Alone(fn(&Options, &Arguments) -> Result<Value>),
}

struct Operation {
    /// `name(required, …, [optional], …)`.
    usage: &'static str,
    help: &'static str,
    run: Run,
}

const TABLES: &[&[Operation]] = &[
    points::TABLE,
    cohomology::TABLE,
    integrals::TABLE,
    rational_points::TABLE,
    iterated::TABLE,
    heights::TABLE,
];

impl Operation {
    fn name(&self) -> &'static str {
        self.usage.split_once('(').expect("a usage line").0
    }

    fn parameters(&self) -> impl Iterator<Item = &'static str> {
        self.usage[self.name().len() + 1..self.usage.len() - 1].split(", ").filter(|name| !name.is_empty())
    }

    fn find(name: &str) -> Result<&'static Operation> {
        match TABLES.iter().copied().flatten().find(|operation| operation.name() == name) {
            Some(operation) => Ok(operation),
            None => fail!(Argument, "there is no operation {name:?}; docs/operations.md lists them"),
        }
    }

    fn bind<'a>(&self, values: &'a [Value]) -> Result<Arguments<'a>> {
        let arguments = Arguments(values);
        let missing = self
            .parameters()
            .enumerate()
            .any(|(i, name)| !name.starts_with('[') && arguments.get(i).is_none());
        if missing || values.len() > self.parameters().count() {
            fail!(Argument, "wrong number of arguments; the usage is {}", self.usage);
        }
        Ok(arguments)
    }
}

/// Arguments of which the required ones are known to be present.
struct Arguments<'a>(&'a [Value]);

impl Arguments<'_> {
    fn get(&self, index: usize) -> Option<&Value> {
        self.0.get(index).filter(|value| !matches!(value, Value::Text(text) if text.is_empty()))
    }

    fn item(&self, reader: &Reader, index: usize) -> Result<Item> {
        reader.item(&self.0[index])
    }

    fn optional(&self, reader: &Reader, index: usize) -> Result<Option<Item>> {
        self.get(index).map(|value| reader.item(value)).transpose()
    }

    fn point(&self, curve: &Shared, index: usize) -> Result<Point> {
        curve.reader.point(&curve.integrator.model, &self.item(&curve.reader, index)?)
    }

    fn divisor(&self, curve: &Shared, index: usize) -> Result<Divisor> {
        curve.reader.divisor(&curve.integrator.model, &self.item(&curve.reader, index)?)
    }

    fn integer(
        &self,
        reader: &Reader,
        index: usize,
        name: &str,
        range: std::ops::RangeInclusive<i64>,
    ) -> Result<Option<i64>> {
        self.optional(reader, index)?.map(|item| reader.integer(&item, name, range)).transpose()
    }

    /// A number of terms of a series.
    fn terms(&self, reader: &Reader, index: usize) -> Result<usize> {
        Ok(reader.integer(&self.item(reader, index)?, "terms", 1..=crate::limits::SERIES_TERMS)? as usize)
    }

    /// The first two arguments, p and n, of an operation that needs no curve.
    fn precision(&self) -> Result<(Reader, Qp)> {
        // Integers read the same at every prime.
        let any = Reader::new(3)?;
        let integer = |index, name| any.integer(&self.item(&any, index)?, name, 1..=i64::MAX);
        let qp = Qp { p: integer(0, "p")? as u64, digits: integer(1, "n")? };
        super::curve::check_digits(qp.digits)?;
        Ok((Reader::new(qp.p)?, qp))
    }

    /// One of several words; the first is the default.
    fn choice<T: Copy>(&self, index: usize, choices: &[(&str, T)]) -> Result<T> {
        let Some(value) = self.get(index) else { return Ok(choices[0].1) };
        match choices.iter().find(|choice| matches!(value, Value::Text(text) if text == choice.0)) {
            Some(choice) => Ok(choice.1),
            None => fail!(
                Argument,
                "{value} is not one of {:?}",
                choices.iter().map(|choice| choice.0).collect::<Vec<_>>()
            ),
        }
    }
}

pub(super) fn call_on(curve: &Shared, name: &str, arguments: &[Value]) -> Result<Value> {
    let operation = Operation::find(name)?;
    match operation.run {
        Run::OnCurve(run) => {
            if !["describe", "charpoly", "point_count", "jacobian_order"].contains(&name) {
                curve.check_lifted()?;
            }
            run(curve, &operation.bind(arguments)?)
        }
        Run::Alone(run) => run(&curve.integrator.options, &operation.bind(arguments)?),
    }
}

/// Runs an operation of docs/operations.md that needs no curve, such as `polylog`.
pub fn call(operation: &str, arguments: &[Value], options: &Options) -> Result<Value> {
    let found = Operation::find(operation)?;
    match found.run {
        Run::Alone(run) => run(options, &found.bind(arguments)?),
        Run::OnCurve(_) => fail!(Argument, "{operation} needs a curve"),
    }
}

/// All operations: a list of records with the fields `name`, `usage`, `help` and `needs_curve` (0 or 1).
pub fn operations() -> Value {
    let describe = |operation: &Operation| {
        Value::record([
            ("name", operation.name().into()),
            ("usage", operation.usage.into()),
            ("help", operation.help.into()),
            ("needs_curve", i64::from(matches!(operation.run, Run::OnCurve(_))).into()),
        ])
    };
    TABLES.iter().copied().flatten().map(describe).collect()
}
