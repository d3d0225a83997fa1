//! Coleman integrals on hyperelliptic curves of good reduction, with every p-adic digit proven.
//!
//! ```
//! use coleman::{Curve, Value};
//!
//! let curve = Curve::new("y^2 = x(x-1)(x-2)(x-5)(x-6)", 7, 6)?;
//! let integrals = curve.integrals(&curve.point("oo")?, &curve.point("(3, 6)")?)?;
//! assert_eq!(integrals.items()[0].to_string(), "6*7 + 6*7^2 + 3*7^3 + 3*7^4 + 2*7^5 + O(7^6)");
//!
//! // Every operation of the manual is available by name.
//! assert_eq!(curve.call("jacobian_order", &[])?.to_string(), "48");
//! assert!(curve.point(Value::from("(3, 7)")).is_err());
//! # Ok::<(), coleman::Error>(())
//! ```

mod api;
mod applications;
mod arithmetic;
mod cohomology;
mod control;
mod curve;
mod error;
mod ffi;
mod integration;
mod limits;
mod options;
mod per_thread;
mod threads;

pub use api::{Curve, Number, Point, Value, call, operations};
pub use control::set_progress;
pub use error::{Error, ErrorKind, Result};
pub use options::Options;
