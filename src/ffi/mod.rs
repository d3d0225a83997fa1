//! The C interface. Its doc comments become include/coleman.h, whose preamble is in cbindgen.toml.
//!
//! Every function here is unsafe for one reason: the caller promises that each pointer is NULL or valid as
//! the header describes. The helpers in `boundary` turn such pointers into references.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod arguments;
mod boundary;
mod by_name;
mod curve;
mod divisor;
mod numbers;
#[rustfmt::skip]
mod operations;
mod progress;
mod status;
mod value;
