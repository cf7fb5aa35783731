//! Tables that have no graphs, and so may have the pairs of one order.

use std::collections::HashMap;

use crate::chunk::lines;
use crate::rows::{SEPARATORS, fields, is_empty_or_totals, row_text, unquoted};
use crate::syntax::{may_be_graph, split_comment};

/// The cells of such a table, without their quotes.
#[derive(Default)]
pub struct Cells {
    /// Each with its line.
    pub rows: Vec<(u64, Vec<Vec<u8>>)>,
    /// Each with its line, and without its mark.
    pub comments: Vec<(u64, Vec<u8>)>,
}

/// The separator that cuts most of `rows` into one number of fields, two or more.
pub(crate) fn separator(rows: &[&[u8]]) -> Option<u8> {
    let is_most = |count: usize| count > 1 && 2 * count > rows.len();
    SEPARATORS.into_iter().find(|&separator| {
        let mut rows_by_width = HashMap::new();
        for row in rows.iter().filter(|row| !may_be_graph(row)) {
            *rows_by_width.entry(fields(row, separator).len()).or_insert(0) += 1;
        }
        rows_by_width.into_iter().any(|(width, count)| width > 1 && is_most(count))
    })
}

impl Cells {
    /// Adds the lines of `text`, the first of which has this number.
    pub(crate) fn add(&mut self, text: &[u8], first_line: u64, separator: u8) {
        for (number, line) in (first_line..).zip(lines(text)) {
            let (line, comment) = match line.strip_prefix(b"//") {
                Some(comment) => (&[][..], Some(comment)),
                None => (line, split_comment(line).1.get(1..)),
            };
            self.comments.extend(comment.map(|comment| (number, comment.trim_ascii().to_vec())));
            let mut row = fields(row_text(line).unwrap_or_default(), separator);
            // An empty field at the end says nothing.
            while row.pop_if(|field| field.is_empty()).is_some() {}
            if !is_empty_or_totals(&row) {
                let cell = |field: &&[u8]| unquoted(field).trim_ascii().to_vec();
                self.rows.push((number, row.iter().map(cell).collect()));
            }
        }
    }
}
