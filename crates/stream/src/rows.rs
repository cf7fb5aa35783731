//! The rows of a table, and their fields.

use crate::syntax::{graph_text, is_any_graph};

/// Where several fit, the first is the likeliest: a tab seldom stands within a field, and a space often.
pub(crate) const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b' '];

/// The row in `line`, unless it is empty, a rule, or the line in which Excel names its separator.
pub(crate) fn row_text(line: &[u8]) -> Option<&[u8]> {
    let is_made_of = |text: &[u8], bytes: &[u8]| text.iter().all(|byte| bytes.contains(byte));
    let is_rule =
        |text: &[u8]| text.len() > 2 && is_made_of(text, b"-=+:| \t") && !is_made_of(text, b":|");
    graph_text(line).filter(|&text| {
        !is_made_of(text, b", \t") && !is_rule(text) && !matches!(text, b"|" | b"sep=," | b"sep=;")
    })
}

/// The fields of `row`, with their quotes. A separator does not count inside quotes, nor a space
/// inside the brackets of a list.
pub(crate) fn fields(row: &[u8], separator: u8) -> Vec<&[u8]> {
    // Most rows are so plain, and every row of a table passes here.
    if separator != b' ' && memchr::memchr(b'"', row).is_none() {
        return row.split(|&byte| byte == separator).map(<[u8]>::trim_ascii).collect();
    }
    let mut fields = Vec::new();
    let mut start = 0;
    let mut quoted = false;
    let mut depth = 0usize;
    for (at, &byte) in row.iter().enumerate() {
        // graph6 has brackets too, but it has a `?` early and no digit.
        let opens_list =
            || depth > 0 || at == start && !row[at..].iter().take(4).any(|&byte| byte == b'?');
        let may_be_list = !quoted && separator == b' ';
        match byte {
            b'"' => quoted = !quoted,
            b'(' | b'[' | b'{' if may_be_list && opens_list() => depth += 1,
            b')' | b']' | b'}' if may_be_list => depth = depth.saturating_sub(1),
            _ if byte == separator && !quoted && depth == 0 => {
                fields.push(row[start..at].trim_ascii());
                start = at + 1;
            }
            _ => {}
        }
    }
    fields.push(row[start..].trim_ascii());
    // Markdown has a bar between the spaces.
    fields.retain(|&field| separator != b' ' || !matches!(field, b"" | b"|"));
    fields
}

pub(crate) fn unquoted(field: &[u8]) -> &[u8] {
    field.strip_prefix(b"\"").and_then(|field| field.strip_suffix(b"\"")).unwrap_or(field)
}

pub(crate) fn holds_graph(field: &[u8]) -> bool {
    graph_text(unquoted(field)).is_some_and(is_any_graph)
}

/// Whether these are the fields of a row with nothing in it, or with the sums of the columns.
pub(crate) fn is_empty_or_totals(fields: &[&[u8]]) -> bool {
    let first = fields.iter().map(|field| unquoted(field)).find(|field| !field.is_empty());
    first.is_none_or(|first| {
        // The sum may follow in the same field, and Markdown may make it bold.
        let is_dress = |c: char| c.is_ascii_digit() || " :*".contains(c);
        let first = String::from_utf8_lossy(first).to_lowercase();
        matches!(first.trim_matches(is_dress), "total" | "totals" | "grand total" | "sum")
    })
}
