//! From pairs, or from a list for each element, to an order.

use rank3_core::Error;
use rank3_stream::unknown_form;

use super::keys::Header;
use super::kinds::{ends, is_pair};
use super::literal::{Literal, shown};
use super::relation::{Notes, Read, Relation, only_reading};

/// Where the pairs are objects, the keys of the first are their header.
pub(super) fn of_pairs(pairs: &[Literal], mut notes: Notes<'_>) -> Read {
    let mut keys = None;
    if let Some(first @ Literal::Map(entries)) = pairs.first()
        && let Some([from, to]) = ends(first).map(|ends| ends.map(|end| entries[end].0.text()))
    {
        Header::tell(Header::of_members(first), &format!("{from},{to}"), &mut notes.direction)?;
        keys = Some((from, to));
    }
    let mut relation = Relation::default();
    for pair in pairs {
        let ends = match (keys, pair) {
            (Some((from, to)), _) => pair.get(from).zip(pair.get(to)),
            (None, Literal::List(entries)) if is_pair(pair) => Some((&entries[0], &entries[1])),
            (None, Literal::Set(_)) => {
                let cause =
                    format!("{} is a set, so nothing says which element is the lower", shown(pair));
                return Err(Error::refusal(cause, "Write each pair as a tuple (lower, upper)."));
            }
            _ => None,
        };
        let (from, to) =
            ends.ok_or_else(|| unknown_form(&format!("{} is no pair", shown(pair))))?;
        relation.add_pair(from, to);
    }
    relation.order(&notes)
}

/// Each of `names` has a list of the names to which its arcs go.
pub(super) fn by_name<'a>(
    names: &[&Literal],
    lists: impl Iterator<Item = &'a Literal>,
) -> Relation {
    let mut relation = Relation::default();
    let places = Vec::from_iter(names.iter().map(|name| relation.place(name)));
    for (from, list) in places.into_iter().zip(lists) {
        for name in list.members().map(Literal::element) {
            let to = relation.find(name).unwrap_or_else(|| relation.place(name));
            relation.arcs.push((from, to));
        }
    }
    relation
}

/// The same with positions, which count from `first`. `None` if `lists` have anything else.
fn by_position(names: &[&Literal], lists: &[Literal], first: usize) -> Option<Relation> {
    let positions = Vec::from_iter((first..first + lists.len()).map(Literal::number));
    let mut relation =
        Relation::on(names.iter().copied().chain(positions.iter().skip(names.len())))?;
    for (from, list) in lists.iter().enumerate() {
        for member in list.members() {
            let to = member.as_number()?.checked_sub(first).filter(|&to| to < lists.len())?;
            relation.arcs.push((from, to));
        }
    }
    Some(relation)
}

/// The i-th of `lists` belongs to the i-th element. They are read in each way that they allow, if any.
pub(super) fn of_lists(lists: &[Literal], notes: &Notes<'_>) -> Option<Read> {
    let names = notes.names();
    let named = (names.len() == lists.len()).then(|| by_name(&names, lists.iter()));
    let relations = [
        ("as a list of names for each element", named),
        ("as lists of positions from 0", by_position(&names, lists, 0)),
        ("as lists of positions from 1", by_position(&names, lists, 1)),
    ];
    let read = |(how, relation): (&'static str, Option<Relation>)| {
        Some((how, relation?.order(notes).map_err(|error| error.at(format!("read {how}")))))
    };
    let readings = Vec::from_iter(relations.into_iter().filter_map(read));
    (!readings.is_empty()).then(|| only_reading(readings))
}
