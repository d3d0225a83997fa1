//! Batch mode: jobs run on all cores, and their records come out in the order of the input.

mod digest;
mod document;
mod entries;
mod lines;
mod record;
mod resume;
mod table;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

pub use digest::Digest;
pub use entries::{Entries, Entry};
pub use lines::Lines;
pub use record::record;

use crate::error::{Error, Result};
use crate::job::Job;
use crate::progress::Progress;

/// How many results per worker may wait behind a slow job. This bounds the memory.
const BACKLOG: usize = 256;
/// How many lines per worker are read ahead.
const READ_AHEAD: usize = 16;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

pub struct Batch {
    /// What a line leaves out.
    pub defaults: Job,
    pub input: Option<PathBuf>,
    pub output: Option<PathBuf>,
    pub resume: bool,
    pub workers: usize,
}

type Task = (Entry, Digest, SyncSender<String>);

fn start_workers(batch: &Batch) -> Result<SyncSender<Task>> {
    let (sender, tasks) = mpsc::sync_channel::<Task>(READ_AHEAD * batch.workers);
    let tasks = Arc::new(Mutex::new(tasks));
    for _ in 0..batch.workers {
        let (tasks, defaults) = (tasks.clone(), batch.defaults.clone());
        let next = move || tasks.lock().ok()?.recv().ok();
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            while let Some((entry, digest, reply)) = next() {
                _ = reply.send(record(&entry, digest, &defaults));
            }
        })?;
    }
    Ok(sender)
}

/// Hands each job to the workers, and the channel for its record to the writer.
fn feed(
    mut entries: Entries,
    mut digest: Digest,
    tasks: SyncSender<Task>,
    order: SyncSender<Receiver<String>>,
) -> Result<()> {
    while let Some(entry) = entries.next_job()? {
        digest = digest.then(&entry.line);
        let (reply, result) = mpsc::sync_channel(1);
        if order.send(result).is_err() || tasks.send((entry, digest, reply)).is_err() {
            break;
        }
    }
    Ok(())
}

/// The next item. The output is flushed before any wait, so a finished record is never held back.
fn receive<T>(channel: &Receiver<T>, output: &mut impl Write) -> Result<Option<T>> {
    if let Ok(item) = channel.try_recv() {
        return Ok(Some(item));
    }
    output.flush()?;
    Ok(channel.recv().ok())
}

pub fn run(batch: &Batch) -> Result<()> {
    let lines = match &batch.input {
        Some(path) => File::open(path)
            .and_then(Lines::new)
            .map_err(|error| Error::new("io", format!("{}: {error}", path.display())))?,
        None => Lines::new(io::stdin())?,
    };
    let mut entries = Entries::new(lines, &batch.defaults);
    let mut digest = Digest::of_settings(&batch.defaults);
    let mut output: BufWriter<Box<dyn Write>> = BufWriter::new(match &batch.output {
        Some(path) => {
            let file = resume::open(path, batch.resume)?;
            if batch.resume {
                resume::skip_finished(&file, &mut entries, &mut digest)?;
            }
            Box::new(file)
        }
        None => Box::new(io::stdout()),
    });
    let tasks = start_workers(batch)?;
    let (order, results) = mpsc::sync_channel(BACKLOG * batch.workers);
    // No thread is joined after a failure: the reader may be waiting for input that never comes.
    let reader = thread::Builder::new().spawn(move || feed(entries, digest, tasks, order))?;
    let stopped = || Error::new("internal", "a thread stopped; this is a bug in coleman, please report it");
    let (progress, mut done) = (Progress::of_jobs(batch.output.is_some() || !io::stdout().is_terminal()), 0);
    while let Some(result) = receive(&results, &mut output)? {
        let record = receive(&result, &mut output)?.ok_or_else(stopped)?;
        output.write_all(record.as_bytes())?;
        done += 1;
        progress.set_count(done);
    }
    reader.join().map_err(|_| stopped())??;
    if done == 0 && !batch.resume {
        eprintln!("coleman: the input has no jobs");
    }
    Ok(())
}
