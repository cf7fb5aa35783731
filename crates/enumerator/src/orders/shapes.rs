//! From pairs, or from a list for each element, to an order.

use rank3_stream::Error;

use super::elements::{Declared, element_of_node};
use super::keys::Header;
use super::kinds::{ends, is_pair};
use super::literal::Literal;
use super::relation::{Notes, Read, Relation, only_reading};

/// Where the pairs are objects, the keys of the first are their header.
pub(super) fn of_pairs<'a>(pairs: &'a [Literal<'a>], mut notes: Notes<'a>) -> Read {
    let mut named = None;
    if let Some(first @ Literal::Map(entries)) = pairs.first()
        && let Some(ends) = ends(first)
    {
        let [from, to] = ends.map(|end| &entries[end].0);
        notes.add_header(Header::of_members(first), || {
            format!("{}, {}", from.shown(), to.shown())
        })?;
        named = Some([from, to]);
    }
    let ends = |pair: &'a Literal<'a>| match (named, pair) {
        (Some([from, to]), _) => Some([pair.get(from.text())?, pair.get(to.text())?]),
        (None, Literal::List(entries)) if is_pair(pair) => Some([&entries[0], &entries[1]]),
        _ => None,
    };
    let fault = |pair: &Literal<'_>| match pair {
        Literal::Set(_) => Error::new(
            format!("{} is a set, so nothing says which element is the lower", pair.shown()),
            "Write each pair as a tuple (lower, upper).",
        ),
        _ => Error::unknown_form(format!("{} is no pair of elements", pair.shown())),
    };
    let pairs = pairs.iter().map(|pair| ends(pair).ok_or_else(|| fault(pair)));
    Relation::of_pairs(pairs.collect::<Result<Vec<_>, _>>()?.into_iter()).order(&notes)
}

/// Each element with the names of those to which its arcs go.
pub(super) fn by_name<'a>(
    lists: impl Iterator<Item = (&'a Literal<'a>, &'a Literal<'a>)> + Clone,
) -> Relation<'a> {
    let mut relation = Relation::default();
    let places = Vec::from_iter(lists.clone().map(|(name, _)| relation.elements.place(name)));
    for (from, (_, list)) in places.into_iter().zip(lists) {
        for name in list.members().map(element_of_node) {
            let to = relation.elements.find(name).unwrap_or_else(|| relation.elements.place(name));
            relation.arcs.push((from, to));
        }
    }
    relation
}

/// The same with positions, which count from `first`. `None` if `lists` have anything else.
fn by_position<'a>(
    lists: &[Literal<'a>],
    first: usize,
    nodes: &'a [Literal<'a>],
) -> Option<Relation<'a>> {
    let mut relation = Relation::default();
    for (from, list) in lists.iter().enumerate() {
        let name = nodes.get(from).map(element_of_node).cloned();
        if relation.elements.place(&name.unwrap_or(Literal::number(first + from))) != from {
            return None;
        }
        for member in list.members() {
            let to = member.as_number()?.checked_sub(first).filter(|&to| to < lists.len())?;
            relation.arcs.push((from, to));
        }
    }
    Some(relation)
}

/// The i-th of `lists` belongs to the i-th element. It is read in each way that it allows.
pub(super) fn of_lists<'a>(lists: &'a [Literal<'a>], notes: &Notes<'a>) -> Option<Read> {
    let nodes = notes.declared.map(Declared::nodes).unwrap_or_default();
    let named =
        (nodes.len() == lists.len()).then(|| by_name(nodes.iter().map(element_of_node).zip(lists)));
    let relations = [
        ("as a list of names for each element", named),
        ("as lists of positions from 0", by_position(lists, 0, nodes)),
        ("as lists of positions from 1", by_position(lists, 1, nodes)),
    ];
    let read = |(how, relation): (&'static str, Option<Relation<'a>>)| {
        let read = relation?.order(notes);
        Some((how, read.map_err(|error| error.within(format!("read {how}")))))
    };
    let readings = Vec::from_iter(relations.into_iter().filter_map(read));
    (!readings.is_empty()).then(|| only_reading(readings))
}
