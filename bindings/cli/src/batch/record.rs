//! From one line of input to its record of output.

use serde_json::{Value as Json, json};

use super::digest::Digest;
use super::entries::{Entry, Form, without_comment};
use super::table::{bare_rank, bare_row, trim_cell};
use crate::error::{Error, Result};
use crate::format::json::{self, VERSION, add_outcome};
use crate::job::{Job, MOST_BYTES};
use crate::library::Tree;

/// JSON with a space for each comma that only a closing bracket follows.
fn without_trailing_commas(text: &str) -> String {
    let (mut in_string, mut escaped) = (false, false);
    let replace = |(at, c): (usize, char)| {
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        if c == ',' && !in_string && text[at + 1..].trim_start().starts_with([']', '}']) { ' ' } else { c }
    };
    text.char_indices().map(replace).collect()
}

fn read_job(entry: &Entry, defaults: &Job, record: &mut Json) -> Result<Job> {
    let bytes = &entry.line.bytes;
    if bytes.len() > MOST_BYTES {
        return Err(Error::new("limit", format!("the line has more than {MOST_BYTES} bytes")));
    }
    let text = str::from_utf8(bytes).map_err(|error| {
        Error::new(
            "parse",
            format!(
                "byte {} of the line is not UTF-8; save the file as UTF-8 or UTF-16",
                error.valid_up_to() + 1
            ),
        )
    })?;
    // A leading tab is an empty cell.
    let (row, mut job) = (text, defaults.clone());
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if text.starts_with('{') {
        let text = &without_trailing_commas(text);
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<Json>();
        let object = values.next().expect("the text is not empty")?;
        if let Some(id) = object.get("id").or(object.get("label")) {
            record["id"] = id.clone();
        }
        if !trim_cell(without_comment(&text[values.byte_offset()..])).is_empty() {
            return Err(Error::new("parse", "text follows the JSON object; put each job on its own line"));
        }
        job.update(&object, &["id", "label"])?;
    } else if let Form::Item = entry.form {
        job.curve = Some(json::read(&serde_json::from_str(text)?)?);
    } else if let Form::Row(table) = &entry.form {
        let mut id = None;
        let outcome = table.read(without_comment(row), &mut job, &mut id);
        if let Some(id) = id {
            record["id"] = id.into();
        }
        outcome?;
    } else {
        let text = without_comment(text);
        let (label, curve, _) = bare_row(text).unwrap_or(("", trim_cell(text), false));
        if !label.is_empty() {
            record["id"] = label.into();
        }
        job.curve = Some(Tree::Text(curve.into()));
        job.rank = bare_rank(text).filter(|_| job.takes_rank() && job.arguments.is_empty());
    }
    job.arranged()
}

/// Runs the job of a line. The record ends with a newline.
pub fn record(entry: &Entry, digest: Digest, defaults: &Job) -> String {
    let mut record = json!({"version": VERSION, "line": entry.line.number});
    let outcome = read_job(entry, defaults, &mut record).and_then(|job| job.run()?.tree());
    add_outcome(&mut record, &outcome);
    record["digest"] = digest.to_string().into();
    record.to_string() + "\n"
}
