//! One job from the command line.

use serde_json::json;

use crate::error::Result;
use crate::format::{self, Format};
use crate::job::Job;
use crate::library::{Tree, with_progress};
use crate::progress::Progress;

/// A line with the equation, if it was given by numbers alone: five of them may have been meant as a-invariants.
fn equation_read(job: &Job, result: &Tree) -> Result<Option<String>> {
    let mut job = job.clone();
    // An operation that picks its own prime takes the equation first, and names the prime in its result.
    if let (None, Some(Tree::Rational(p))) = (&job.curve, result.field("p")) {
        (job.curve, job.p) = (job.arguments.first().cloned(), p.numer().to_u64());
    }
    if !job.curve.as_ref().and_then(Tree::text).is_some_and(|text| text.contains(',') && !text.contains('^'))
    {
        return Ok(None);
    }
    let record = Job { operation: Some("describe".into()), arguments: Vec::new(), ..job }.run()?.tree()?;
    Ok(record.field("equation").and_then(Tree::text).map(|equation| format!("On {equation}:\n")))
}

pub fn run(job: &Job, format: Format) -> Result<String> {
    let progress = Progress::of_stage();
    let report = move |fraction| {
        progress.set_fraction(fraction);
        true
    };
    let value = with_progress(report, || job.run())?;
    match format {
        Format::People => {
            let tree = value.tree()?;
            Ok(equation_read(job, &tree)?.unwrap_or_default() + &format::people::write(&tree)?)
        }
        Format::Gp => value.string(),
        Format::Magma => Ok(format::magma::standalone(&value.tree()?)),
        Format::Json => {
            Ok(json!({"version": format::json::VERSION, "result": format::json::write(&value.tree()?)})
                .to_string())
        }
    }
}
