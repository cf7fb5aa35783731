//! Lines that GAP has wrapped: it ends each piece but the last with a backslash.
//!
//! A backslash is also a byte of graph6, so it counts as a wrap only where the pieces make a graph.

use crate::chunk::lines;
use crate::syntax::{graph_length, is_any_graph};

pub(crate) fn may_be_wrapped(text: &[u8]) -> bool {
    memchr::memmem::find(text, b"\\\n").is_some()
}

/// Whether `next` goes on with the graph `joined`, which ends in a backslash.
fn goes_on(joined: &[u8], next: &[u8]) -> bool {
    let is_data = !next.is_empty() && graph_length(next) == next.len() && next[0] >= b'?';
    match joined {
        // sparse6 has no length by which its end could be known.
        [b':' | b';', ..] => is_data && (next.len() == 1 || !is_any_graph(next)),
        // The backslash may stand just where the last byte belongs.
        _ => is_data && joined.len() > 1 && (next.len() == 1 || !is_any_graph(joined)),
    }
}

/// Joins the wrapped lines of `text`. Empty lines follow each, so that all lines keep their numbers.
///
/// Unless the input ends here, the last line may go on in the next text. Then it is taken out, and given
/// back as it was.
pub(crate) fn unwrap(text: &mut Vec<u8>, is_document: bool, is_last: bool) -> Vec<u8> {
    let mut unwrapped = Vec::with_capacity(text.len());
    let mut rest = &text[..];
    while !rest.is_empty() {
        let mut pieces = lines(rest).peekable();
        let mut joined = Vec::new();
        let mut used = 0;
        let mut count = 0;
        while let Some(piece) = pieces.next() {
            joined.extend(if is_document { &piece[..piece.len() - 1] } else { piece.trim_ascii() });
            used += piece.len();
            count += 1;
            let goes_on = |next: &&[u8]| is_document || goes_on(&joined, next.trim_ascii());
            let is_comment = piece.contains(&b'#');
            if !piece.ends_with(b"\\\n") || is_comment || !pieces.peek().is_some_and(goes_on) {
                break;
            }
            joined.pop();
        }
        if used == rest.len() && rest.ends_with(b"\\\n") && !is_last {
            break;
        }
        if count > 1 && (is_document || is_any_graph(&joined)) {
            unwrapped.append(&mut joined);
            unwrapped.extend(std::iter::repeat_n(b'\n', count));
        } else {
            unwrapped.extend(&rest[..used]);
        }
        rest = &rest[used..];
    }
    let unfinished = rest.to_vec();
    *text = unwrapped;
    unfinished
}

#[cfg(test)]
mod tests {
    use super::unwrap;

    /// `/` stands for a backslash, and a space for the end of a line.
    fn unwrapped(text: &str, is_last: bool) -> [String; 2] {
        let mut text = text.replace('/', "\\").replace(' ', "\n").into_bytes();
        let unfinished = unwrap(&mut text, false, is_last);
        [text, unfinished]
            .map(|text| String::from_utf8(text).unwrap().replace('\\', "/").replace('\n', " "))
    }

    #[test]
    fn a_backslash_that_completes_a_graph_is_kept() {
        // By nauty's formats.txt, graph6 has one byte of data for 4 vertices, and six for 9.
        assert_eq!(unwrapped("C/ C/ H???/ ??/ C? ", true), ["C/ C/ H?????/  C? ", ""]);
        assert_eq!(unwrapped("H?????/ ? ", true), ["H??????  ", ""]);
        assert_eq!(unwrapped(":Fa/ :Fa/ C? :Fa/ xyz ", true), [":Fa/ :Fa/ C? :Faxyz  ", ""]);
    }

    #[test]
    fn pieces_that_make_no_graph_stay_apart() {
        assert_eq!(unwrapped("H??/ H?????? ", true), ["H??/ H?????? ", ""]);
        assert_eq!(unwrapped("C? H??/ ??/ ", false), ["C? ", "H??/ ??/ "]);
    }
}
