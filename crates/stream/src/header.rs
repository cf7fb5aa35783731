//! Telling the header and the titles of a table from its rows of graphs.

use std::cmp::Reverse;

use crate::rows::{SEPARATORS, fields, holds_graph, unquoted};
use crate::syntax::may_be_graph;

/// Found in the name of the graphs' column, these show a header by themselves.
const TELLING_WORDS: [&str; 12] = [
    "graph", "g6", "s6", "d6", "dig6", "sparse", "lattice", "poset", "string", "code", "name",
    "column",
];
/// What R calls a column that has no name.
const NAMES_IN_R: [&[u8]; 2] = [b"\"x\"", b"\"V1\""];

fn is_number(field: &[u8]) -> bool {
    let field = unquoted(field);
    field.iter().any(u8::is_ascii_digit)
        && field.iter().all(|byte| b"0123456789+-.,e".contains(byte))
}

fn lower_case(field: &[u8]) -> String {
    String::from_utf8_lossy(unquoted(field)).to_lowercase()
}

fn is_telling(name: &[u8]) -> bool {
    let name = lower_case(name);
    !may_be_graph(name.as_bytes()) && TELLING_WORDS.iter().any(|word| name.contains(word))
}

/// Which of the `rows` above `first` is the header. A title may look like one, and so may a row such as
/// `NA,NA`. So the most telling is taken, and of equals the first: then the next is refused, and not lost.
pub(crate) fn header(
    rows: &[&[u8]],
    first: &[&[u8]],
    separator: u8,
    column: usize,
) -> Option<usize> {
    let merits = |&at: &usize| {
        let names = fields(rows[at], separator);
        (names.len() == first.len()).then(|| {
            let is_full = names.last().is_some_and(|name| !name.is_empty());
            let is_one_word = !names[column].contains(&b' ');
            let is_prose = rows[at].windows(2).any(|two| two == b", ");
            (is_telling(names[column]), is_full, is_one_word, !is_prose, Reverse(at))
        })
    };
    (0..rows.len()).filter(|&at| is_header(rows[at], first, separator, column)).max_by_key(merits)
}

/// Whether `row` names the columns of `first`, which has a graph in `column`, and is no row that has
/// come to harm.
fn is_header(row: &[u8], first: &[&[u8]], separator: u8, column: usize) -> bool {
    let names = fields(row, separator);
    // Where spaces separate, a name of two words counts twice. R gives its row numbers no name.
    if names.len() != first.len() {
        let is_quoted_name = |name: &&[u8]| name.starts_with(b"\"") && !is_number(name);
        let is_of_r = names.len() + 1 == first.len()
            && is_number(first[0])
            && names.iter().all(is_quoted_name);
        return is_of_r || is_telling(row) || names.iter().any(|name| NAMES_IN_R.contains(name));
    }
    let name = names[column];
    let is_word = !name.is_empty()
        && lower_case(name).chars().all(|c| c.is_alphanumeric() || " _-.()".contains(c));
    let is_beside_name = |(name, value): (&&[u8], &&[u8])| {
        let is_over_number = is_number(value) && !is_number(name) && !name.is_empty();
        is_over_number || TELLING_WORDS.contains(&&*lower_case(name))
    };
    // pandas numbers the columns that have no name.
    let named = names.iter().skip_while(|name| name.is_empty());
    let is_numbered = named.enumerate().all(|(i, name)| unquoted(name) == i.to_string().as_bytes());
    is_telling(name)
        || NAMES_IN_R.contains(&name)
        || is_word && (is_numbered || names.iter().zip(first).any(is_beside_name))
}

/// Whether `row`, at or above the header, may be passed over. It may not if it is of another table.
pub(crate) fn is_title(row: &[u8]) -> bool {
    // Some words are graphs too.
    let is_word = |field: &[u8]| {
        field.iter().all(|byte| byte.is_ascii_alphabetic() || b"\";_".contains(byte))
    };
    let mut all = SEPARATORS.into_iter().flat_map(|separator| fields(row, separator));
    !may_be_graph(row) && all.all(|field| is_word(field) || !holds_graph(field))
}
