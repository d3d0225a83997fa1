//! Values that are computed once.

use std::sync::OnceLock;

use crate::error::Result;

/// The value in a cell, computed if need be. Two threads may both compute it, but neither ever waits.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}
