//! Text formats that are not read, and are named so as not to be taken for damaged graph6.

use crate::error::Error;

const OF_GRAPHS: &str =
    "Write graph6. For `rank3 index`, a list of pairs [lower, upper] serves too.";

/// Refuses an input that begins with these `rows`, if they show such a format.
pub(crate) fn refuse(rows: &[&[u8]]) -> Result<(), Error> {
    let first = rows[0];
    let opens_dot = |keyword: &&[u8]| first.starts_with(keyword) && first.ends_with(b"{");
    let is_number = |row: &&[u8]| row.iter().all(u8::is_ascii_digit);
    // Two strings of bits are the names in a pair.
    let is_bits = |row: &&[u8]| {
        let separators = row.iter().filter(|byte| !b"01".contains(byte)).count();
        row.len() > 6 && separators != 1 && row.iter().all(|byte| b"01 ,\t".contains(byte))
    };
    let (format, mend) = match first {
        b"graph [" => ("GML", OF_GRAPHS),
        _ if first.starts_with(b"<?xml") || first.starts_with(b"<graphml") => ("XML", OF_GRAPHS),
        _ if [&b"graph "[..], b"digraph ", b"strict "].iter().any(opens_dot) => {
            ("the dot of Graphviz", OF_GRAPHS)
        }
        // The numbers of objects and of attributes follow, perhaps after a name.
        b"B" if rows.iter().take(4).any(is_number) => (
            "a formal context in Burmeister's format (.cxt)",
            "A context is not a lattice. Build its concept lattice first. `rank3 index` reads the covers of that.",
        ),
        _ if rows.len() > 3 && rows.iter().all(is_bits) => ("a matrix", OF_GRAPHS),
        _ => return Ok(()),
    };
    Err(Error::new(format!("this is {format}, which is not read"), mend))
}
