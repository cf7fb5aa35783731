//! All the keys and headers that mean anything. `docs/reading.md` lists them.

use rank3_core::Result;

use super::direction::Arcs::{self, Down, Up};
use super::direction::Direction;
use super::literal::{Entry, Literal, shown};

/// What a key says of the order under it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Key {
    /// Each element has a list of some that are above it, for `Up`, or below it.
    Covers(Arcs),
    /// A table of joins, for `Up`, or of meets.
    Table(Arcs),
    /// Nothing of its direction.
    #[default]
    Plain,
    /// The same, and an empty list is no order.
    Wrapper,
    Unknown,
}

/// Of several in one object, the first is read.
const ORDERS: [(Key, &[&str]); 7] = [
    (Key::Covers(Up), &["upper_covers", "upper_neighbours", "upper_neighbors", "upper", "up"]),
    (Key::Covers(Down), &["lower_covers", "lower_neighbours", "lower_neighbors", "lower", "down"]),
    (Key::Table(Up), &["join", "joins", "join_table", "join_matrix"]),
    (Key::Table(Down), &["meet", "meets", "meet_table", "meet_matrix"]),
    (
        Key::Plain,
        &["covers", "cover_relations", "hasse", "hasse_diagram", "edges", "links", "arcs"],
    ),
    (Key::Plain, &["adjacency", "successors", "pairs", "relations", "order", "leq"]),
    (Key::Wrapper, &["lattice", "lattices", "data"]),
];
pub(super) const ELEMENTS: [&str; 3] = ["elements", "nodes", "vertices"];
/// Each end, with the way to it.
pub(super) const ENDS: [(Arcs, [&str; 2]); 2] =
    [(Up, ["top", "top_node"]), (Down, ["bottom", "bottom_node"])];

/// The start and the end of an arc, of which either may be the higher.
const SOURCE_AND_TARGET: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];
/// Names that only count the columns, and may as well be elements. pandas writes the first, and R the last.
const COLUMNS: [[&str; 2]; 6] =
    [["0", "1"], ["a", "b"], ["i", "j"], ["u", "v"], ["x", "y"], ["V1", "V2"]];
/// What may stand between the two elements of a pair.
pub(super) const SIGNS: [&str; 10] = ["", "<", "<=", "≤", "≺", "⋖", "⊂", "⊆", "->", "→"];

/// Whether `text` is `word`, but for capitals and what joins its parts: `lowerCovers` is `lower_covers`.
pub(super) fn is(text: &str, word: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        text.bytes().filter(|byte| !b"_- ".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    }
    letters(text).eq(letters(word))
}

/// What the names of some columns say, or the keys of a pair that is an object.
#[derive(Clone, Copy)]
pub(super) struct Header {
    /// The columns from which and to which the arcs go.
    pub(super) ends: [usize; 2],
    pub(super) arcs: Option<Arcs>,
    /// Whether the names are among [`COLUMNS`].
    pub(super) only_counts: bool,
}

impl Header {
    /// That of the keys of an object, or of the names in a list.
    pub(super) fn of_members(value: &Literal) -> Option<Self> {
        Self::of(&Vec::from_iter(value.members().map(Literal::text)))
    }

    /// Adds what a `header` with these `names` says, or the doubt if it is not a known one.
    pub(super) fn tell(header: Option<Self>, names: &str, direction: &mut Direction) -> Result<()> {
        let source = format!("the header {}", shown(names));
        match header.map(|header| header.arcs) {
            Some(Some(arcs)) => direction.say(arcs, source)?,
            Some(None) => {}
            None => direction.doubt(source + " does not say which way is up"),
        }
        Ok(())
    }

    pub(super) fn of(names: &[impl AsRef<str>]) -> Option<Self> {
        let find = |[one, other]: [&str; 2], is: fn(&str, &str) -> bool| {
            // A name that stands twice is that of two tables side by side.
            let column = |word| {
                let mut columns =
                    (0..names.len()).filter(|&column| is(names[column].as_ref(), word));
                columns.next().filter(|_| columns.next().is_none())
            };
            Some([column(one)?, column(other)?])
        };
        if let Some([lower, upper]) = find(["lower", "upper"], is) {
            let arcs = if lower < upper { Up } else { Down };
            let ends = [lower.min(upper), lower.max(upper)];
            return Some(Self { ends, arcs: Some(arcs), only_counts: false });
        }
        let named = SOURCE_AND_TARGET.into_iter().find_map(|pair| find(pair, is));
        let is_all = |pair: &[&str; 2]| {
            names.iter().map(AsRef::as_ref).filter(|name| !name.is_empty()).eq(*pair)
        };
        let counted = || find(COLUMNS.into_iter().find(is_all)?, str::eq);
        Some(Self { ends: named.or_else(counted)?, arcs: None, only_counts: named.is_none() })
    }
}

/// The first entry of `object` whose key is one of these `words`, and whose value `fits`.
pub(super) fn entry<'a>(
    object: &'a Literal,
    words: &[&str],
    fits: &dyn Fn(&Literal) -> bool,
) -> Option<&'a Entry> {
    let has =
        |word| object.entries().iter().find(|(key, value)| is(key.text(), word) && fits(value));
    words.iter().copied().find_map(has)
}

/// The entries of `object` that have an order under a known key, the foremost first.
pub(super) fn known_orders(object: &Literal) -> impl Iterator<Item = (Key, &Entry)> {
    // The lattice of one element has no pairs. Beside any other order, an empty list is none.
    let is_alone =
        ORDERS.iter().all(|(_, words)| entry(object, words, &Literal::is_nested).is_none());
    ORDERS.into_iter().filter_map(move |(key, words)| {
        let may_be_empty = is_alone && key != Key::Wrapper;
        let fits =
            |value: &Literal| value.is_nested() || may_be_empty && value.listed() == Some(&[]);
        Some((key, entry(object, words, &fits)?))
    })
}
