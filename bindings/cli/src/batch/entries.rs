//! Which lines of a file are jobs, and how each is to be read.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;

use super::document::Document;
use super::lines::{Line, Lines};
use super::table::{Table, bare_rank, bare_row};
use crate::job::Job;

const COMMENT_MARKS: [&str; 3] = ["#", "//", "\\\\"];
const FENCES: [&str; 2] = ["```", "~~~"];

pub fn without_comment(text: &str) -> &str {
    &text[..COMMENT_MARKS.iter().filter_map(|mark| text.find(mark)).min().unwrap_or(text.len())]
}

/// Whether a line may be a title or the names of columns: it has no formula.
fn is_prose(text: &str) -> bool {
    text.starts_with("sep=") || !text.contains(['[', '{', '^', '=', '*', '+'])
}

fn has_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 3)
}

pub enum Form {
    /// No job. A stored output may still have a record for such a line.
    Skipped,
    /// A JSON object, a curve, or a row of a table with no header.
    Free,
    /// An item of a JSON array.
    Item,
    Row(Arc<Table>),
}

pub struct Entry {
    pub line: Line,
    pub form: Form,
}

pub struct Entries {
    lines: Lines,
    defaults: Job,
    in_header: bool,
    table: Option<Arc<Table>>,
    document: Option<Document>,
    ready: VecDeque<Entry>,
    warned: bool,
}

impl Entries {
    pub fn new(lines: Lines, defaults: &Job) -> Self {
        let (defaults, ready) = (defaults.clone(), VecDeque::new());
        Entries { lines, defaults, in_header: true, table: None, document: None, ready, warned: false }
    }

    pub fn next_job(&mut self) -> io::Result<Option<Entry>> {
        self.next_job_or_line(None)
    }

    /// The next job, or the line with this number if that comes first.
    pub fn next_job_or_line(&mut self, number: Option<u64>) -> io::Result<Option<Entry>> {
        loop {
            match self.next_entry()? {
                Some(Entry { line, form: Form::Skipped }) if Some(line.number) != number => {}
                entry => return Ok(entry),
            }
        }
    }

    fn next_entry(&mut self) -> io::Result<Option<Entry>> {
        while self.ready.is_empty() {
            let Some(line) = self.lines.next_line()? else {
                let Some(document) = self.document.take() else { return Ok(None) };
                eprintln!("coleman: warning: the input ends inside a JSON value, so jobs may be missing");
                return Ok(document.finish().map(|line| Entry { line, form: Form::Item }));
            };
            self.take(line);
        }
        Ok(self.ready.pop_front())
    }

    fn take(&mut self, line: Line) {
        let row = String::from_utf8_lossy(&line.bytes).into_owned();
        let text = row.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let Some(mut document) = self.document.take().or_else(|| Document::starting_with(text)) else {
            let form = self.form(&row, line.number);
            return self.ready.push_back(Entry { line, form });
        };
        self.in_header = false;
        let jobs = document.read(&line);
        self.document = document.is_open().then_some(document);
        // An object with a line to itself has the digest of that line, as it has outside an array.
        match &jobs[..] {
            [job]
                if job.number == line.number
                    && text.starts_with('{')
                    && without_comment(text).trim_end().ends_with(['}', ',']) =>
            {
                self.ready.push_back(Entry { line, form: Form::Free })
            }
            [] => self.ready.push_back(Entry { line, form: Form::Skipped }),
            _ => self.ready.extend(jobs.into_iter().map(|line| Entry { line, form: Form::Item })),
        }
    }

    fn form(&mut self, text: &str, number: u64) -> Form {
        // A spreadsheet saves an empty row as its separators.
        let content = text.trim_start_matches(|c: char| c.is_whitespace() || ",;\"\u{feff}".contains(c));
        let marked = COMMENT_MARKS.iter().chain(&FENCES).any(|mark| content.starts_with(mark));
        if self.in_header && self.table.is_none() {
            self.table = Table::from_comment(content, &self.defaults).map(Arc::new);
        }
        if content.is_empty() || marked || Table::is_rule(content) {
            return Form::Skipped;
        }
        if self.in_header && is_prose(content) {
            let table = Table::new(text, &self.defaults);
            if table.is_some() || has_word(content) {
                eprintln!("coleman: line {number} is taken as a header");
                self.table = table.map(Arc::new).or(self.table.take());
                return Form::Skipped;
            }
        }
        self.in_header = false;
        if content.starts_with('{') {
            return Form::Free;
        }
        self.warn(text);
        self.table.clone().map_or(Form::Free, Form::Row)
    }

    /// Says once which columns play no part.
    fn warn(&mut self, row: &str) {
        let warning = match &self.table {
            _ if self.warned => return,
            Some(table) if table.ignored().is_empty() => match table.has_extra_cells(without_comment(row)) {
                true => "the cells past the last column of the header are ignored".into(),
                false => return,
            },
            Some(table) if table.lacks_curves() => format!(
                "no column is named equation, so the first [[f],[h]] of a row is its curve; the rest of {:?} is ignored",
                table.ignored()
            ),
            Some(table) => format!("these columns are ignored: {:?}", table.ignored()),
            None if self.defaults.takes_rank() && self.defaults.arguments.is_empty() && bare_rank(row).is_some() => {
                "no header names the columns, so they are taken as label, equation and rank".into()
            }
            None if bare_row(without_comment(row)).is_some_and(|row| row.2) => {
                "no header names the columns, so the first is the id, and all others but the curve are ignored; \
                 add a header such as label,equation".into()
            }
            None => return,
        };
        eprintln!("coleman: warning: {warning}");
        self.warned = true;
    }
}
