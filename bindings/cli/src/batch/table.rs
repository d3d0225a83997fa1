//! Tables: what the header says that each column holds.

use crate::error::{Error, Result};
use crate::format::json::integer;
use crate::job::Job;
use crate::library::Tree;

const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];
const LMFDB_SEPARATOR: char = ':';

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Id,
    Curve,
    H,
    Invariants,
    Prime,
    Digits,
    Rank,
    Ignored,
}

/// The names of columns. Where several could fill a role, the first listed does.
const NAMES: [(Role, &[&str]); 7] = [
    (Role::Curve, &["equation", "eqn", "eq", "curve", "model", "polynomial", "coefficients", "coeffs", "f"]),
    (Role::Invariants, &["ainvs", "ainvariants", "weierstrasscoefficients"]),
    (Role::Id, &["id", "label", "lmfdblabel", "name", "curve"]),
    (Role::H, &["h"]),
    (Role::Prime, &["p", "prime"]),
    (Role::Digits, &["n", "precision"]),
    (Role::Rank, &["rank", "mwrank", "mordellweilrank", "algebraicrank", "analyticrank"]),
];

pub fn trim_cell(text: &str) -> &str {
    let is_margin = |c: char| c.is_whitespace() || "\"'\u{feff}".contains(c);
    text.trim_matches(|c: char| is_margin(c) || SEPARATORS.contains(&c) || c == LMFDB_SEPARATOR)
}

/// Splits a row outside quotes and brackets: lists are often pasted into tables unquoted.
fn cells(row: &str, separator: char) -> Vec<&str> {
    let (mut quoted, mut depth) = (false, 0usize);
    let splits = |c: char| {
        match c {
            '"' => quoted = !quoted,
            '(' | '[' | '{' if !quoted => depth += 1,
            ')' | ']' | '}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        !quoted && depth == 0 && if separator == ' ' { c.is_whitespace() } else { c == separator }
    };
    let mut cells: Vec<_> = row.split(splits).collect();
    cells.retain(|cell| separator != ' ' || !cell.is_empty());
    cells.into_iter().map(trim_cell).collect()
}

/// The first column, the `[[f],[h]]`, and whether there is more, of a row of a table with no header.
pub fn bare_row(text: &str) -> Option<(&str, &str, bool)> {
    let separates = |c: char| SEPARATORS.contains(&c) || c == LMFDB_SEPARATOR;
    let (start, end) = (text.find("[[")?, text.find("]]")? + 2);
    let (before, curve, after) = (&text[..start], text.get(start..end)?, &text[end..]);
    let apart = |c: Option<char>| c.is_none_or(|c| c.is_whitespace() || c == '"' || separates(c));
    let alone = !before.contains('[') && !after.contains("[[");
    let (label, between) = before.split_once(separates).unwrap_or((before, ""));
    let more = !trim_cell(between).is_empty() || !trim_cell(after).is_empty();
    (alone && apart(before.chars().next_back()) && apart(after.chars().next())).then_some((
        trim_cell(label),
        curve,
        more,
    ))
}

/// The rank of a row with no header, if that is a label, a curve and a whole number, and no more.
pub fn bare_rank(text: &str) -> Option<Tree> {
    let (label, curve, _) = bare_row(text)?;
    let (before, after) = text.split_once(curve)?;
    let is_rank = trim_cell(before) == label && trim_cell(after).parse::<u8>().is_ok();
    is_rank.then(|| Tree::Text(trim_cell(after).into()))
}

pub struct Table {
    separator: char,
    columns: Vec<(String, Role)>,
}

impl Table {
    /// The table with this header, if it has several columns and names one that holds curves or labels.
    /// A flag of the command line takes the place of a column.
    pub fn new(header: &str, defaults: &Job) -> Option<Table> {
        let separator =
            SEPARATORS.into_iter().chain([LMFDB_SEPARATOR]).find(|&c| header.contains(c)).unwrap_or(' ');
        let mut columns: Vec<_> =
            cells(header, separator).into_iter().map(|name| (name.to_string(), Role::Ignored)).collect();
        // N is a conductor, and P a point.
        let plain = |name: &str| match name {
            "N" | "P" => String::new(),
            _ => name.trim_end_matches("(x)").to_lowercase().replace([' ', '_', '-'], ""),
        };
        let mut table_has = Vec::new();
        for (role, names) in NAMES {
            let free = |name: &&str| {
                columns.iter().position(|column| column.1 == Role::Ignored && plain(&column.0) == *name)
            };
            let wanted = match role {
                Role::Invariants => !table_has.contains(&Role::Curve),
                Role::H => columns.iter().any(|column| column.1 == Role::Curve && plain(&column.0) == "f"),
                Role::Prime => defaults.p.is_none(),
                Role::Digits => defaults.n.is_none(),
                Role::Rank => defaults.takes_rank() && defaults.arguments.is_empty(),
                _ => true,
            };
            if let Some(index) = names.iter().find_map(free).filter(|_| wanted) {
                columns[index].1 = role;
                table_has.push(role);
            }
        }
        let known = table_has.iter().any(|role| [Role::Curve, Role::Invariants, Role::Id].contains(role));
        // Words with spaces between them may be a title.
        let is_title = separator == ' ' && !(table_has.contains(&Role::Id) && table_has.len() > 1);
        (table_has == [Role::Invariants] || known && columns.len() > 1 && !is_title)
            .then_some(Table { separator, columns })
    }

    /// The table whose columns a comment lists in brackets, as in the LMFDB's text files. Tabs part its cells.
    pub fn from_comment(comment: &str, defaults: &Job) -> Option<Table> {
        let names = comment.strip_prefix('#')?.trim().strip_prefix('[')?.strip_suffix(']')?;
        Table::new(&names.replace(',', "\t").replace(['*', '$'], ""), defaults)
            .filter(|table| !table.lacks_curves())
    }

    /// The names of the columns that no job reads.
    pub fn ignored(&self) -> Vec<&str> {
        let columns = self.columns.iter().filter(|column| column.1 == Role::Ignored && !column.0.is_empty());
        columns.map(|column| column.0.as_str()).collect()
    }

    pub fn lacks_curves(&self) -> bool {
        self.columns.iter().all(|column| ![Role::Curve, Role::Invariants].contains(&column.1))
    }

    pub fn has_extra_cells(&self, row: &str) -> bool {
        cells(row, self.separator).iter().skip(self.columns.len()).any(|cell| !cell.is_empty())
    }

    /// Whether a row rules off the header, as in Markdown.
    pub fn is_rule(row: &str) -> bool {
        row.contains("---") && row.chars().all(|c| "-|:+ ".contains(c))
    }

    /// Fills in a job from a row, and its `id` even if the rest is wrong.
    pub fn read(&self, row: &str, job: &mut Job, id: &mut Option<String>) -> Result<()> {
        let cells = cells(row, self.separator);
        if cells.len() == 1 && self.columns.len() > 1 {
            let (label, curve, _) = bare_row(row).unwrap_or(("", cells[0], false));
            (job.curve, *id) = (Some(Tree::Text(curve.into())), (!label.is_empty()).then(|| label.into()));
            return Ok(());
        }
        let cell = |role| {
            let index = self.columns.iter().position(|column| column.1 == role)?;
            cells.get(index).copied().filter(|cell| !cell.is_empty())
        };
        *id = cell(Role::Id).map(String::from);
        let listed = cells.iter().copied().find(|cell| cell.starts_with("[["));
        // Only brackets show that a stray separator has not cut the curve short.
        if listed.is_none() && self.has_extra_cells(row) {
            let message =
                "the row has more cells than the header; put quotes around a cell that holds the separator";
            return Err(Error::new("parse", message));
        }
        // A column named curve may hold labels.
        let named = cell(Role::Curve).filter(|cell| listed.is_none() || cell.contains(['[', '^', '*', '(']));
        *id = id.take().or(cell(Role::Curve).filter(|_| named.is_none()).map(String::from));
        let text = |text: &str| Tree::Text(text.into());
        job.curve = Some(match (named.or(listed), cell(Role::H), cell(Role::Invariants)) {
            (Some(f), Some(h), _) => Tree::List(vec![text(f), text(h)]),
            (Some(curve), ..) => text(curve),
            (None, _, Some(invariants)) => text(&format!("ellinit({invariants})")),
            _ => {
                return Err(Error::argument(
                    "the row has no curve; put one in a column named equation, or remove the row",
                ));
            }
        });
        job.p = cell(Role::Prime).map(|cell| integer(&cell.into(), "p")).transpose()?.or(job.p);
        job.n = cell(Role::Digits).map(|cell| integer(&cell.into(), "n")).transpose()?.or(job.n);
        job.rank = cell(Role::Rank).map(text);
        Ok(())
    }
}
