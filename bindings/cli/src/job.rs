//! A job: a curve, if one is needed, and an operation with its arguments.

use serde_json::Value as Json;

use crate::error::{Error, Result};
use crate::format::json;
use crate::library::{Curve, Options, Tree, Value};

pub const DEFAULT_DIGITS: i64 = 10;

/// The most bytes in a line of a batch, or in a request.
pub const MOST_BYTES: usize = 1 << 24;

#[derive(Clone, Debug, Default)]
pub struct Job {
    pub curve: Option<Tree>,
    pub field: Option<Tree>,
    pub p: Option<u64>,
    pub n: Option<i64>,
    pub options: Vec<(String, String)>,
    pub operation: Option<String>,
    pub arguments: Vec<Tree>,
    pub rank: Option<Tree>,
}

/// The operations that take a rank, each with the place of that argument.
const RANKED: [(&str, usize); 3] = [("rational_points", 2), ("integral_points", 2), ("chabauty", 1)];
/// The operations whose first argument is an equation.
const ON_EQUATIONS: [&str; 3] = ["rational_points", "integral_points", "local_heights"];

/// What operations run on. A curve keeps its work from one call to the next.
pub enum Target {
    Curve(Curve),
    Alone(Options),
}

impl Target {
    pub fn call(&self, job: &Job) -> Result<Value> {
        let operation = job
            .operation
            .as_ref()
            .ok_or_else(|| Error::argument("no operation is named; give \"operation\", or --operation"))?;
        let arguments = job.arguments.iter().map(Value::of).collect::<Result<Vec<_>>>()?;
        match self {
            Target::Curve(curve) => curve.call(operation, &arguments),
            Target::Alone(options) => options.call(operation, &arguments),
        }
    }
}

pub fn check_version(version: &Json) -> Result<()> {
    if version.is_number()
        && json::integer(version, "the version").is_ok_and(|found: u64| found == json::VERSION)
    {
        return Ok(());
    }
    let message = format!(
        "this program knows version {} of the format, not {}; update coleman",
        json::VERSION,
        json::excerpt(version)
    );
    Err(Error::new("unsupported", message))
}

impl Job {
    /// Takes over the keys of a JSON object, but for `own_keys`, which are the caller's.
    pub fn update(&mut self, object: &Json, own_keys: &[&str]) -> Result<()> {
        let expected =
            |what: &str, found| Error::argument(format!("expected {what}, not {}", json::excerpt(found)));
        object.get("version").map_or(Ok(()), check_version)?;
        for (key, value) in object.as_object().ok_or_else(|| expected("a JSON object", object))? {
            let optional = || (!value.is_null()).then(|| json::read(value)).transpose();
            match key.as_str() {
                "curve" | "equation" | "eqn" => self.curve = optional()?,
                "rank" | "mw_rank" => self.rank = optional()?,
                "field" => self.field = optional()?,
                "p" => self.p = Some(json::integer(value, "p")?),
                "n" => self.n = Some(json::integer(value, "n")?),
                "operation" => {
                    self.operation = Some(
                        value.as_str().ok_or_else(|| expected("the name of an operation", value))?.into(),
                    )
                }
                "arguments" => self.arguments = json::read_list(value)?,
                "options" => {
                    for (name, setting) in
                        value.as_object().ok_or_else(|| expected("an object of options", value))?
                    {
                        let text =
                            json::scalar(setting).ok_or_else(|| expected("text or a number", setting))?;
                        let whole = json::integer(setting, name).map(|n: i64| n.to_string());
                        self.options.push((name.clone(), whole.unwrap_or_else(|_| text.into())));
                    }
                }
                _ if key == "version" || own_keys.contains(&key.as_str()) => {}
                _ => {
                    return Err(Error::argument(format!(
                        "unknown key {key:?}; use curve, field, p, n, rank, options, operation or arguments"
                    )));
                }
            }
        }
        Ok(())
    }

    /// Whether a rank would be used. With no operation, it asks for the rational points.
    pub fn takes_rank(&self) -> bool {
        self.operation.as_ref().is_none_or(|name| RANKED.iter().any(|entry| entry.0 == name))
    }

    /// The same job with its rank among the arguments, and its curve too if the operation takes an equation.
    pub fn arranged(mut self) -> Result<Job> {
        self.operation = self.operation.or(self.rank.as_ref().map(|_| RANKED[0].0.into()));
        let name = self.operation.clone().unwrap_or_default();
        if ON_EQUATIONS.contains(&name.as_str()) && (self.p.is_none() || self.arguments.is_empty()) {
            if self.field.is_some() {
                return Err(Error::argument(format!("{name} works over Q; leave out the field")));
            }
            self.arguments.splice(..0, self.curve.take());
        }
        if let Some(rank) = self.rank.take() {
            let place = RANKED.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
            let place =
                place.ok_or_else(|| Error::argument(format!("{name} takes no rank; leave it out")))?;
            let omitted = json::read(&Json::Null)?;
            self.arguments.resize(self.arguments.len().max(place + 1), omitted.clone());
            if json::write(&std::mem::replace(&mut self.arguments[place], rank)) != json::write(&omitted) {
                return Err(Error::argument("the rank is also among the arguments; give it once"));
            }
        }
        Ok(self)
    }

    pub fn target(&self) -> Result<Target> {
        let options = Options::new(&self.options)?;
        let Some(equation) = &self.curve else { return Ok(Target::Alone(options)) };
        let p = self.p.ok_or_else(|| Error::argument("the curve needs a prime; give \"p\", or -p"))?;
        let field = self.field.as_ref().map(Value::of).transpose()?;
        Curve::new(&Value::of(equation)?, field.as_ref(), p, self.n.unwrap_or(DEFAULT_DIGITS), &options)
            .map(Target::Curve)
    }

    pub fn run(&self) -> Result<Value> {
        self.target()?.call(self)
    }
}
