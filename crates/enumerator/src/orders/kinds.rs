//! What kind of thing a value is, by its brackets: a pair, one order in some shape, or several.

use std::collections::HashSet;

use super::elements::{Declared, element_of_node};
use super::keys::{Header, known_orders};
use super::literal::Literal;

/// Which two entries of `value` are the ends of an arc, if it is a pair.
pub(super) fn ends(value: &Literal<'_>) -> Option<[usize; 2]> {
    match value {
        // networkx may put its attributes third, and Sage a `None` for the label.
        Literal::List(entries) => match &entries[..] {
            [_, _] | [_, _, Literal::Map(_)] => Some([0, 1]),
            [_, _, third] if third.is_null() => Some([0, 1]),
            _ => None,
        },
        Literal::Map(entries) => match Header::of_members(value) {
            // `lower` and `upper` may be the keys of whole orders too.
            Some(Header { ends, arcs: Some(_), .. })
                if ends.iter().all(|&end| entries[end].1.is_nested()) =>
            {
                None
            }
            Some(header) => Some(header.ends),
            // Two keys that are not known are a header that is not. networkx gives a neighbour an `id`.
            None if entries.len() == 2 && !value.is_nested() && value.get("id").is_none() => {
                Some([0, 1])
            }
            None => None,
        },
        _ => None,
    }
}

pub(super) fn is_pair(value: &Literal<'_>) -> bool {
    ends(value).is_some()
}

/// Whether `map` has a list for each element, and is no object. Then its keys are only names.
pub(super) fn is_map_of_elements<'a>(map: &'a Literal<'a>) -> bool {
    // networkx maps each member of a list to the attributes of its arc, and Sage to a label.
    let is_list = |list: &Literal<'_>| {
        !list.is_word() && list.entries().iter().all(|(_, label)| label.listed().is_none())
    };
    if !map.values().all(is_list) {
        return false;
    }
    // A key of JSON is a string even where the element is a number.
    let name = |element: &'a Literal<'a>| {
        if element.is_word() { Ok(element.text()) } else { Err(element) }
    };
    let keys: HashSet<_> = map.members().map(name).collect();
    let members: HashSet<_> = map.values().flat_map(Literal::members).map(name).collect();
    let shared = members.intersection(&keys).count();
    match known_orders(map).next() {
        // In a lattice, only the last element can do without a list.
        Some(_) => shared > 0 && shared + 1 >= members.len() && shared + 1 >= keys.len(),
        // So the chains of one and two elements need only one key.
        None => {
            shared > 0
                || matches!(map.entries(), [(key, list)] if key.as_number().is_some() && !list.is_nested())
        }
    }
}

/// FindStat's (pairs, size), or the (elements, pairs) that Sage's `Poset` takes.
pub(super) fn with_elements<'a>(
    value: &'a Literal<'a>,
) -> Option<(&'a [Literal<'a>], Declared<'a>)> {
    let Literal::List(both) = value else { return None };
    let [first, second] = &both[..] else { return None };
    let (pairs, elements) = if second.is_word() { (first, second) } else { (second, first) };
    let pairs = pairs.listed().filter(|pairs| pairs.iter().all(is_pair))?;
    let declared = Declared::of(elements)?;
    let is_declared =
        |end: &Literal<'_>| declared.nodes().iter().any(|node| element_of_node(node) == end);
    let fits = match (pairs.first(), declared.nodes()) {
        _ if second.is_word() => true,
        (Some(pair), _) => pair.values().take(4).filter(|end| is_declared(end)).count() > 1,
        // `[[1], []]` and `[[2], []]` are the chain of two, as lists by position.
        (None, nodes) => matches!(nodes, [only] if !matches!(only.as_number(), Some(1 | 2))),
    };
    fits.then_some((pairs, declared))
}

/// Whether `entries` are orders, and not the pairs or the lists of one.
pub(super) fn are_orders(entries: &[Literal<'_>]) -> bool {
    // networkx lists the neighbours of an element as objects with an id.
    let is_name = |member: &Literal<'_>| {
        member.is_word() || member.get("id").is_some() && member.get("source").is_none()
    };
    match entries.iter().all(is_pair) {
        true => !entries.is_empty() && entries.iter().all(|entry| with_elements(entry).is_some()),
        false => entries.iter().any(|entry| !is_pair(entry) && !entry.values().all(is_name)),
    }
}

/// Whether `entries` could be a list for each element. That of the last element has at most itself.
pub(super) fn may_be_lists(entries: &[Literal<'_>]) -> bool {
    let may_be_last = |list: &Literal<'_>| {
        list.members().map(element_of_node).is_sorted_by(|one, next| one == next)
    };
    !entries.iter().any(Literal::is_word) && entries.iter().any(may_be_last)
}
