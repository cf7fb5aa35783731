//! What kind of thing a value is, by its brackets: a pair, one order in some shape, or several.

use rustc_hash::FxHashSet;

use super::keys::{Header, known_orders};
use super::literal::Literal;

/// Which two entries of `value` are the ends of an arc, if it is a pair.
pub(super) fn ends(value: &Literal) -> Option<[usize; 2]> {
    let entries = value.entries();
    let is_pair = match (value, entries.first().and_then(|_| Header::of_members(value))) {
        // `lower` and `upper` may be the keys of whole orders too.
        (_, Some(Header { ends, arcs, .. })) => {
            let are_orders = arcs.is_some() && ends.iter().all(|&end| entries[end].1.is_nested());
            return (!are_orders).then_some(ends);
        }
        // networkx may put its attributes third, and Sage a `None` for the label.
        (Literal::List(list), _) if list.len() == 3 => {
            matches!(list[2], Literal::Map(_)) || list[2].is_null()
        }
        (Literal::List(list), _) => list.len() == 2,
        // Two keys that are not known are a header that is not.
        _ => entries.len() == 2 && !value.is_nested() && value.get("id").is_none(),
    };
    is_pair.then_some([0, 1])
}

pub(super) fn is_pair(value: &Literal) -> bool {
    ends(value).is_some()
}

/// Whether `map` has a list for each element, and is no object. Then its keys are only names.
pub(super) fn is_map_of_elements<'a>(map: &'a Literal) -> bool {
    // networkx maps each member of a list to the attributes of its arc, and Sage to a label.
    let is_list = |list: &Literal| {
        !list.is_word() && list.entries().iter().all(|(_, label)| label.listed().is_none())
    };
    if !map.values().all(is_list) {
        return false;
    }
    // A key of JSON is a string even where the element is a number.
    let name = |name: &'a Literal| if name.is_word() { Ok(name.text()) } else { Err(name) };
    let keys: FxHashSet<_> = map.members().map(name).collect();
    let members: FxHashSet<_> = map.values().flat_map(Literal::members).map(name).collect();
    let shared = members.intersection(&keys).count();
    match map.entries() {
        // The chains of one and two elements need only one key.
        [(key, list)] if key.as_number().is_some() && !list.is_nested() => true,
        // In a lattice, only the first element is in no list, and only the last can do without one.
        _ if known_orders(map).next().is_some() => {
            shared > 0 && shared + 1 >= members.len().max(keys.len())
        }
        _ => shared > 0,
    }
}

/// The pairs and the elements of FindStat's (pairs, size), or of the (elements, pairs) that Sage's `Poset` takes.
pub(super) fn with_elements(value: &Literal) -> Option<(&[Literal], &Literal)> {
    let Literal::List(both) = value else { return None };
    let [first, second] = &both[..] else { return None };
    let (pairs, elements) = if second.is_word() { (first, second) } else { (second, first) };
    let pairs = pairs.listed().filter(|pairs| pairs.iter().all(is_pair))?;
    let is_declared = |end: &&Literal| elements.members().any(|node| node.element() == *end);
    let fits = match (pairs.first(), elements.listed()) {
        (_, None) => second.as_number().is_some(),
        (Some(pair), _) => pair.values().take(4).filter(is_declared).count() > 1,
        // `[[1], []]` and `[[2], []]` are the chain of two, as lists by position.
        (None, nodes) => matches!(nodes, Some([only]) if !matches!(only.as_number(), Some(1 | 2))),
    };
    fits.then_some((pairs, elements))
}

/// Whether `entries` are orders, and not the pairs or the lists of one.
pub(super) fn are_orders(entries: &[Literal]) -> bool {
    let is_name =
        |member: &Literal| member.is_word() || member.get("id").is_some() && !is_pair(member);
    match entries.iter().all(is_pair) {
        true => !entries.is_empty() && entries.iter().all(|entry| with_elements(entry).is_some()),
        false => entries.iter().any(|entry| !is_pair(entry) && !entry.values().all(is_name)),
    }
}

/// Whether `entries` could be a list for each element. That of the last element has at most itself.
pub(super) fn may_be_lists(entries: &[Literal]) -> bool {
    let may_be_last =
        |list: &Literal| list.members().map(Literal::element).is_sorted_by(|one, next| one == next);
    !entries.iter().any(Literal::is_word) && entries.iter().any(may_be_last)
}
