//! The output file of a batch, and taking up a run where that file ends.

use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader};
use std::path::Path;

use serde_json::Value as Json;

use super::digest::Digest;
use super::entries::{Entries, Form};
use super::lines::Line;
use crate::error::{Error, Result};
use crate::job::check_version;

const RECORD_START: &[u8] = b"{\"version\":";

/// Opens the file for appending, locked against a second run.
pub fn open(path: &Path, resume: bool) -> Result<File> {
    let fail = |problem: &dyn std::fmt::Display| Error::new("io", format!("{}: {problem}", path.display()));
    let file =
        File::options().read(true).append(true).create(true).open(path).map_err(|error| fail(&error))?;
    // Some network file systems have no locks; the run goes ahead there.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(fail(&"another run is writing to this file"));
    }
    if !resume && file.metadata()?.len() > 0 {
        return Err(fail(&"the file has contents; add --resume to go on with it, or remove it"));
    }
    Ok(file)
}

/// Passes over the jobs that `output` answers, and drops a record that was cut short.
pub fn skip_finished(output: &File, entries: &mut Entries, digest: &mut Digest) -> Result<()> {
    let (mut reader, mut bytes, mut length) = (BufReader::new(output), Vec::new(), 0);
    for index in 1u64.. {
        let foreign = || {
            Error::argument(format!(
                "cannot resume: line {index} of the output does not come from this input with these settings; \
                 give the ones of the first run, or a new output file"
            ))
        };
        bytes.clear();
        reader.read_until(b'\n', &mut bytes)?;
        if !bytes.ends_with(b"\n") {
            if bytes.starts_with(RECORD_START) || RECORD_START.starts_with(&bytes) {
                break;
            }
            return Err(foreign());
        }
        let record: Json = serde_json::from_slice(&bytes).map_err(|_| foreign())?;
        check_version(record.get("version").ok_or_else(foreign)?)?;
        // Version 0.1 answered fences and the brackets of arrays with errors, and its output stays valid.
        let failed_line = record.get("error").and(record["line"].as_u64());
        let answers =
            |line: &Line| record["line"] == line.number && record["digest"] == digest.then(line).to_string();
        let mut entry = entries.next_job_or_line(failed_line)?.ok_or_else(foreign)?;
        if matches!(entry.form, Form::Skipped) && !answers(&entry.line) {
            entry = entries.next_job()?.ok_or_else(foreign)?;
        }
        if !answers(&entry.line) {
            return Err(foreign());
        }
        *digest = digest.then(&entry.line);
        length += bytes.len() as u64;
    }
    Ok(output.set_len(length)?)
}
