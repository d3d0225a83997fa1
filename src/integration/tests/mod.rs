//! Seeded property tests, through the calls that users make. The comparisons with PARI are in bindings/gp/tests.

mod forms;
mod frobenius;
mod functions;
mod integrals;
mod iterated;
mod polylogarithms;
mod random;
mod regulators;
mod series;
mod support;
mod words;
