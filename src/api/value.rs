//! The data that cross the interface.

use std::fmt::{self, Display, Formatter};

use rug::integer::Order;
use rug::{Integer, Rational};

use crate::arithmetic::{Algebra, Num, Padic, Poly};
use crate::curve::check_prime;
use crate::error::{Result, fail};
use crate::limits;

/// A rational, a p-adic number with its precision, or a polmod with such coefficients.
#[derive(Clone, Debug)]
pub struct Number(pub(crate) Num);

/// Numbers are equal if they have the same digits and the same precision.
impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.0.is_written_as(&other.0)
    }
}

/// An argument or a result. It prints as PARI/GP would print it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(Number),
    /// The point `oo`.
    Infinity,
    /// The point `-oo`.
    MinusInfinity,
    /// A list, such as a vector of integrals or a point `[x, y]`.
    List(Vec<Value>),
    /// The coefficients of a polynomial in x, from the constant up.
    Polynomial(Vec<Value>),
    /// The rows of a matrix, each a list.
    Matrix(Vec<Value>),
    /// In an argument, text that is parsed as whatever is expected there; empty text is an omitted argument.
    /// In a result, text for people.
    Text(String),
    /// Named fields. Later releases may append fields, and never reorder them.
    Record(Vec<(String, Value)>),
}

impl Value {
    /// The items of a list, polynomial or matrix; otherwise none.
    pub fn items(&self) -> &[Value] {
        match self {
            Value::List(items) | Value::Polynomial(items) | Value::Matrix(items) => items,
            _ => &[],
        }
    }

    /// A field of a record.
    pub fn field(&self, name: &str) -> Option<&Value> {
        let Value::Record(fields) = self else { return None };
        fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }

    /// The number, if this is one.
    pub fn number(&self) -> Option<&Number> {
        if let Value::Number(number) = self { Some(number) } else { None }
    }

    pub(crate) fn of(x: Num) -> Value {
        Value::Number(Number(x))
    }

    pub(crate) fn record<const N: usize>(fields: [(&str, Value); N]) -> Value {
        Value::Record(fields.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }

    pub(crate) fn polynomial(f: &Poly) -> Value {
        Value::Polynomial(f.iter().cloned().map(Value::of).collect())
    }

    pub(crate) fn depth(&self) -> usize {
        let fields = if let Value::Record(fields) = self { &fields[..] } else { &[] };
        self.items()
            .iter()
            .chain(fields.iter().map(|field| &field.1))
            .map(|item| item.depth() + 1)
            .max()
            .unwrap_or(0)
    }
}

fn integer(negative: bool, words: &[u64]) -> Result<Integer> {
    if words.len() as u64 > limits::NUMBER_BITS / 64 {
        fail!(Limit, "a number has more than {} bits", limits::NUMBER_BITS);
    }
    let size = Integer::from_digits(words, Order::Lsf);
    Ok(if negative { -size } else { size })
}

/// Refuses a ball too large to store.
pub(super) fn check_exponent(p: u64, exponent: i64) -> Result<()> {
    if exponent.unsigned_abs() > limits::NUMBER_BITS / u64::from(p.ilog2() + 1) {
        fail!(Limit, "{p}^{exponent} has more than {} bits", limits::NUMBER_BITS);
    }
    Ok(())
}

/// The class of `lift` modulo a polynomial in the generator `name`.
pub(super) fn polmod(name: &str, lift: &Poly, modulus: &Poly) -> Result<Num> {
    if modulus.degree() == 0 || modulus.leading().zero_test().may_be_zero() {
        fail!(Argument, "the modulus of a polmod must be a polynomial of positive degree");
    }
    let rings = Num::rings_of(modulus.iter().chain(lift.iter()));
    let others = rings.iter().filter(|ring| ring.name() != name).map(|ring| ring.degree());
    if others.fold(modulus.degree(), usize::saturating_mul) > limits::FIELD_DEGREE {
        fail!(Limit, "a polmod has degree above {}", limits::FIELD_DEGREE);
    }
    Ok(Algebra::named(name, &modulus.monic()?).element(lift))
}

impl Number {
    /// ±numerator/denominator, from 64-bit words with the least significant first.
    pub fn rational(negative: bool, numerator: &[u64], denominator: &[u64]) -> Result<Number> {
        if let (&[word], [1]) = (numerator, denominator)
            && let Ok(n) = i64::try_from(word)
        {
            return Ok(Number(Num::Int(if negative { -n } else { n })));
        }
        let denominator = integer(false, denominator)?;
        if denominator.is_zero() {
            fail!(Argument, "a denominator is 0");
        }
        Ok(Number(Rational::from((integer(negative, numerator)?, denominator)).into()))
    }

    /// ±unit·p^valuation + O(p^precision). The unit may be 0, or divisible by p.
    pub fn padic(p: u64, negative: bool, unit: &[u64], valuation: i64, precision: i64) -> Result<Number> {
        check_prime(p)?;
        check_exponent(p, valuation)?;
        check_exponent(p, precision)?;
        Ok(Number(Padic::from_integer(p, valuation, integer(negative, unit)?, precision).into()))
    }

    /// The class of one polynomial in the generator `name` modulo another. Both list coefficients from the
    /// constant up. Polmods with the same name and modulus lie in the same field.
    pub fn polmod(name: &str, lift: &[Number], modulus: &[Number]) -> Result<Number> {
        let mut letters = name.chars();
        if !letters.next().is_some_and(|c| c.is_ascii_alphabetic())
            || !letters.all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            fail!(Argument, "{name:?} cannot name a generator; use a letter, then letters and digits");
        }
        let polynomial = |numbers: &[Number]| numbers.iter().map(|number| number.0.clone()).collect::<Poly>();
        let all = || lift.iter().chain(modulus).map(|number| &number.0);
        if let Some(p) = all().find_map(|x| other_prime(x, 0))
            && let Some(q) = all().find_map(|x| other_prime(x, p))
        {
            fail!(Prime, "a polmod mixes {p}-adic and {q}-adic numbers");
        }
        polmod(name, &polynomial(lift), &polynomial(modulus)).map(Number)
    }

    /// The sign (true if negative), numerator and denominator of a rational, as words.
    pub fn rational_parts(&self) -> Option<(bool, Vec<u64>, Vec<u64>)> {
        let value = self.0.rational()?;
        Some((value.is_negative(), value.numer().to_digits(Order::Lsf), value.denom().to_digits(Order::Lsf)))
    }

    /// The (p, unit, valuation, precision) of unit·p^valuation + O(p^precision). For O(p^k) the unit has no
    /// words, and the valuation is k.
    pub fn padic_parts(&self) -> Option<(u64, Vec<u64>, i64, i64)> {
        let Num::Padic(ball) = &self.0 else { return None };
        Some((ball.prime(), ball.unit_words(), ball.valuation(), ball.precision()))
    }

    /// The generator's name, the coefficients, and those of the monic modulus, of a polmod.
    pub fn polmod_parts(&self) -> Option<(&str, Vec<Number>, Vec<Number>)> {
        let Num::Element(element) = &self.0 else { return None };
        let numbers = |list: &[Num]| list.iter().cloned().map(Number).collect();
        Some((element.ring.name(), numbers(&element.coefficients), numbers(element.ring.modulus())))
    }
}

/// A prime other than p to which a ball in x, or in a modulus of x, belongs.
pub(super) fn other_prime(x: &Num, p: u64) -> Option<u64> {
    match x {
        Num::Padic(ball) => Some(ball.prime()).filter(|&q| q != p),
        Num::Element(e) => {
            e.coefficients.iter().chain(e.ring.modulus().iter()).find_map(|c| other_prime(c, p))
        }
        _ => None,
    }
}

impl From<i64> for Value {
    fn from(n: i64) -> Self {
        Value::of(n.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Value::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Value::Text(text)
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Value::Number(number)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Value::List(items.into_iter().map(Into::into).collect())
    }
}

impl Display for Number {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

fn join<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\t', "\\t")
    )
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let row = |items: &[Value]| join(items, ", ", Value::to_string);
        match self {
            Value::Number(number) => number.fmt(out),
            Value::Infinity => out.write_str("+oo"),
            Value::MinusInfinity => out.write_str("-oo"),
            Value::List(items) => write!(out, "[{}]", row(items)),
            Value::Polynomial(items) => {
                match items.iter().map(|c| Some(c.number()?.0.clone())).collect::<Option<Poly>>() {
                    Some(f) => out.write_str(&f.in_variable("x")),
                    None => write!(out, "Polrev([{}])", row(items)),
                }
            }
            Value::Matrix(rows) => match &rows[..] {
                [] => out.write_str("[;]"),
                [only] => write!(out, "Mat([{}])", row(only.items())),
                _ => write!(out, "[{}]", join(rows, "; ", |each| row(each.items()))),
            },
            Value::Text(text) => out.write_str(&quote(text)),
            Value::Record(fields) => {
                write!(
                    out,
                    "Map(Mat([{}]))",
                    join(fields, "; ", |(name, value)| format!("{}, {value}", quote(name)))
                )
            }
        }
    }
}
