//! The shapes of one relation: pairs, or a list for each element, by name or by position.

use std::collections::HashSet;

use rank3_core::DiagramError;

use super::columns::{columns, ends_of_arc};
use super::elements::{Declared, element_of_node};
use super::literal::{Entry, Literal};
use super::relation::{Read, Relation, fault, only_reading};
use super::remarks::Remarks;

/// So many entries of a list or an object show what kind it is.
pub(super) const SAMPLE: usize = 16;
pub(super) const SHAPES: &str = "Expected a list of pairs [lower, upper], or the upper covers of each element, by name or by \
     position. Either may stand in an object, under a key such as \"covers\" or \"upper_covers\".";

fn keys(object: &Literal) -> Vec<&str> {
    object.entries().iter().map(|(key, _)| key.text().unwrap_or_default()).collect()
}

/// The two ends of a pair. networkx may put its attributes third, and Sage a `None` for the label.
fn ends_of_pair(arc: &Literal) -> Option<[&Literal; 2]> {
    let Literal::List(entries) = arc else { return None };
    match &entries[..] {
        [from, to] | [from, to, Literal::Map(_)] => Some([from, to]),
        [from, to, label] if label.is("null") => Some([from, to]),
        _ => None,
    }
}

/// Whether `value` is a pair, or an object that names the two ends of an arc.
fn is_arc(value: &Literal) -> bool {
    let Literal::Map(entries) = value else { return ends_of_pair(value).is_some() };
    let keys = keys(value);
    // Under other keys than source and target, what is nested is more likely a whole relation.
    let is_flat = |ends: [usize; 2]| ends.iter().all(|&end| !entries[end].1.is_nested());
    ends_of_arc(&keys).is_some() || columns(&keys).is_some_and(|(ends, _)| is_flat(ends))
}

/// Whether `entries` map each element to others, and are no object with keys of its own.
pub(super) fn is_map_of_elements(entries: &[Entry]) -> bool {
    // One key alone is more likely a wrapper, as in {"lattices": []}.
    if matches!(entries, [(key, _)] if key.as_number().is_none()) {
        return false;
    }
    let values = || entries.iter().map(|(_, value)| value);
    let is_flat_list = |value: &Literal| value.listed().is_some() && !value.is_nested();
    // networkx maps each of the others to the attributes of its arc, and Sage to a label.
    let is_collection = |value: &Literal| {
        !value.is_word() && value.entries().iter().all(|(_, label)| label.listed().is_none())
    };
    let has_key_as_member = || {
        let keys = HashSet::<&Literal>::from_iter(entries.iter().map(|(key, _)| key));
        values().flat_map(Literal::members).any(|member| keys.contains(member))
    };
    values().all(is_flat_list) || values().all(is_collection) && has_key_as_member()
}

/// FindStat's (pairs, size), or the (elements, pairs) that Sage's `Poset` takes.
pub(super) fn with_elements(value: &Literal) -> Option<(&Literal, Declared<'_>)> {
    let Literal::List(both) = value else { return None };
    let [first, second] = &both[..] else { return None };
    let (pairs, elements) = if second.is_word() { (first, second) } else { (second, first) };
    let arcs = pairs.listed().filter(|arcs| arcs.iter().take(SAMPLE).all(is_arc))?;
    // Otherwise it is two lattices, or one arc between elements with nested names.
    let has_element = |arc: &Literal| {
        let mut ends = arc.values().take(SAMPLE);
        ends.any(|end| elements.members().any(|node| element_of_node(node) == end))
    };
    let is_single = arcs.is_empty() && matches!(first.listed(), Some([Literal::Word(_)]));
    let is_one = second.is_word() || is_single || arcs.len() > 2 && has_element(&arcs[0]);
    is_one.then_some((pairs, Declared::of(elements)?))
}

/// Whether `entries` are lattices, and not the pairs or the lists of one.
pub(super) fn holds_several(entries: &[Literal]) -> bool {
    // networkx lists the neighbours of an element as objects with an id.
    let is_element =
        |inner: &Literal| inner.is_word() || inner.get("id").is_some() && !is_arc(inner);
    let is_lattice = |entry: &&Literal| match is_arc(entry) {
        true => with_elements(entry).is_some(),
        false => !entry.values().all(is_element),
    };
    // A damaged one among them is then named as such.
    2 * entries.iter().take(SAMPLE).filter(is_lattice).count() > entries.len().min(SAMPLE)
}

/// A list has pairs, or a list for each element. It is read in each way, and only one may succeed.
pub(super) fn of_list<'a>(list: &'a Literal, declared: Option<Declared<'a>>) -> Read<'a> {
    let entries = list.listed().unwrap_or_default();
    let is_bit =
        |entry: &Literal| entry.is("0") || entry.is("1") || entry.is("true") || entry.is("false");
    let is_row =
        |row: &Literal| row.members().count() == entries.len() && row.members().all(is_bit);
    if entries.len() > 3 && entries.iter().all(is_row) {
        return fault(
            "this is a matrix, which is not read",
            "Give the pairs [lower, upper], or digraph6.",
        );
    }
    let mut readings = match list {
        Literal::List(lists) => as_lists(lists, declared),
        _ => Vec::new(),
    };
    // If all readings fail, the first says why, so that should be the likeliest.
    let is_mostly_pairs = 4 * entries.iter().take(SAMPLE).filter(|entry| is_arc(entry)).count()
        > 3 * entries.len().min(SAMPLE);
    let at = if is_mostly_pairs || entries.is_empty() { 0 } else { readings.len() };
    readings.insert(at, ("as pairs", as_pairs(entries, declared)));
    only_reading(readings)
}

/// Where the `arcs` are objects, the first shows which keys have their ends.
fn as_pairs<'a>(arcs: &'a [Literal], declared: Option<Declared<'a>>) -> Read<'a> {
    let keys = arcs.first().map(keys).unwrap_or_default();
    let (named, direction) = columns(&keys).unzip();
    let ends = |arc: &'a Literal| match named {
        Some([from, to]) => Some([arc.get(keys[from])?, arc.get(keys[to])?]),
        None => ends_of_pair(arc),
    };
    let pair = |arc: &'a Literal| match (ends(arc), arc) {
        (Some(ends), _) => Ok(ends),
        (None, Literal::Set(_)) => fault(
            format!("{} is a set, so nothing says which element is the lower", arc.shown()),
            "Write each pair as a tuple (lower, upper).",
        ),
        (None, _) => fault(format!("{} is no pair of elements", arc.shown()), SHAPES),
    };
    let pairs = arcs.iter().map(pair).collect::<Result<_, _>>()?;
    let mut direction = direction.unwrap_or_default();
    labels(arcs, named.map(|ends| ends.map(|end| keys[end]))).weigh(&mut direction);
    Relation::of_pairs(pairs, direction, declared)
}

/// The attributes of the first `arcs`, but for those that are their `ends`.
fn labels(arcs: &[Literal], ends: Option<[&str; 2]>) -> Remarks {
    let mut labels = Remarks::default();
    for arc in arcs.iter().take(SAMPLE) {
        let attributes = arc.listed().and_then(|triple| triple.get(2)).unwrap_or(arc).entries();
        let others =
            attributes.iter().filter(|(key, _)| !ends.iter().flatten().any(|end| key.is(end)));
        let words = others.flat_map(|(key, value)| [key, value]).filter_map(Literal::text);
        words.for_each(|word| labels.add_label(word));
    }
    labels
}

/// Each reading that is possible, if the i-th of `lists` belongs to the i-th element.
fn as_lists<'a>(
    lists: &'a [Literal],
    declared: Option<Declared<'a>>,
) -> Vec<(&'static str, Read<'a>)> {
    let mut readings = Vec::new();
    // An empty set is written as an empty map.
    let is_list = |list: &Literal| !list.is_word() && list.entries().is_empty();
    // All paths end at one element, whose list has at most itself. So plain pairs are read only once.
    let may_be_last = |list: &Literal| list.members().is_sorted_by(|one, next| one == next);
    if !lists.iter().all(is_list) || !lists.iter().any(may_be_last) {
        return readings;
    }
    let mut add = |how, read: Option<Read<'a>>| {
        let told = |error: DiagramError| match error.is_other_lattice {
            true => error,
            false => DiagramError::new(format!("read {how}: {error}"), error.mend),
        };
        readings.extend(read.map(|read| (how, read.map_err(told))));
    };
    let nodes = declared.map(Declared::nodes).filter(|nodes| nodes.len() == lists.len());
    let named = nodes.map(|nodes| nodes.iter().map(element_of_node).zip(lists).collect());
    add(
        "as a list of names for each element",
        named.map(|named| Relation::of_lists(named, declared)),
    );
    add("as lists of positions from 0", Relation::by_position(lists, 0, declared));
    add("as lists of positions from 1", Relation::by_position(lists, 1, declared));
    readings
}
