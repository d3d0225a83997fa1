//! The safe interface: values in and out, text, and operations by name.

mod curve;
mod equation;
mod evaluate;
mod operations;
mod output;
mod reader;
mod report;
mod syntax;
mod value;

pub use curve::{Curve, Point};
pub use operations::{call, operations};
pub use value::{Number, Value};
