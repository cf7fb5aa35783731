//! Finding the relations in a value, which is one lattice or holds several.

use std::iter::once;

use rank3_core::{DiagramError, Lattice};

use super::direction::Direction;
use super::elements::Declared;
use super::literal::{Entry, Literal};
use super::notes::{Notes, is_note, not_understood};
use super::relation::{Read, Relation, fault, is_lattice};
use super::shapes::{SAMPLE, SHAPES, holds_several, is_map_of_elements, of_list, with_elements};
use super::text::{Document, Literals};
use super::words::{Manner, Phrase};

/// Each object around a relation may double the work, since some entries are read twice.
const MOST_KEYS_ABOVE: usize = 8;

type Reads<'a> = Box<dyn Iterator<Item = Read<'a>> + 'a>;

/// Each lattice in `document`, as if its arcs pointed up, and what `document` says of that.
pub fn orders(
    document: &Document,
) -> impl Iterator<Item = Result<(Lattice, Direction), DiagramError>> {
    let notes = Notes::with(document.comments.clone());
    relations(&document.value, notes).map(|read| read.map(|one| (one.lattice, one.direction)))
}

/// The same for a `text` that has just one.
pub fn only_order(text: &[u8]) -> Result<(Lattice, Direction), DiagramError> {
    let mut literals = Literals::default();
    let values: Result<Vec<_>, _> = literals.values(text).collect();
    let values = values.and_then(|values| literals.finish().map(|()| values));
    let values = values.or_else(|error| fault(error.to_string(), ""))?;
    let mut all = values.iter().flat_map(orders);
    match (all.next().transpose()?, all.next()) {
        (Some(only), None) => Ok(only),
        _ => fault("expected exactly one lattice", ""),
    }
}

fn relations<'a>(value: &'a Literal, mut notes: Notes<'a>) -> Reads<'a> {
    let read = match (value, with_elements(value)) {
        _ if notes.above.len() > MOST_KEYS_ABOVE => {
            fault(format!("no order is looked for under more than {MOST_KEYS_ABOVE} keys"), "")
        }
        (_, Some((pairs, declared))) => {
            notes.declared = Some(declared);
            of_list(pairs, notes.declared)
        }
        (Literal::Map(entries), _) if is_map_of_elements(entries) => {
            let lists = entries.iter().map(|(element, list)| (element, list));
            Relation::of_lists(lists.collect(), notes.declared)
        }
        (Literal::List(pairs), _)
            if pairs.is_empty()
                && notes.above.last().is_none_or(|key| Phrase::of_key(key).names_relation) =>
        {
            of_list(value, notes.declared.or(Some(Declared::Count(1))))
        }
        (Literal::Map(_), _) => return of_object(value, notes),
        (Literal::List(several), _) if holds_several(several) => {
            return Box::new(several.iter().flat_map(move |one| relations(one, notes.clone())));
        }
        _ if may_be_relation(value) => of_list(value, notes.declared),
        _ => no_order(value),
    };
    Box::new(once(notes.heed(read)))
}

/// The lattice of one element has no pairs.
fn may_be_relation(value: &Literal) -> bool {
    value.is_nested() || value.listed().is_some_and(<[_]>::is_empty)
}

fn no_order<'a>(value: &Literal) -> Read<'a> {
    fault(format!("{} is no order", value.shown()), SHAPES)
}

/// Whether `entry` has the relation of one lattice. A key with a number is the name of a whole lattice.
fn has_relation((key, value): &Entry) -> bool {
    let is_of_relation =
        |phrase: Phrase| !phrase.is_foreign && (phrase.names_relation || phrase.may_point());
    let has_no_number = key.text().is_some_and(|text| !text.contains(char::is_numeric));
    may_be_relation(value) && has_no_number && is_of_relation(Phrase::of_key(key)) && !is_note(key)
}

/// Whether `entry` has whole lattices. A flat list may be a damaged one, which must not be passed over.
fn has_lattices((key, value): &Entry) -> bool {
    let is_flat_list = || value.listed().is_some() && !Phrase::of_key(key).may_point();
    (value.is_nested() || is_flat_list()) && !is_note(key)
}

/// An object is one lattice if it has the key of a relation. Otherwise what it holds are lattices.
fn of_object<'a>(object: &'a Literal, mut notes: Notes<'a>) -> Reads<'a> {
    let is_one = object.entries().iter().any(has_relation);
    let is_inner = if is_one { has_relation } else { has_lattices };
    let (inner, others): (Vec<_>, Vec<_>) =
        object.entries().iter().partition(|entry| is_inner(entry));
    others.iter().for_each(|entry| notes.add(entry));
    match inner.is_empty() {
        true => Box::new(once(no_order(object))),
        false if is_one => of_one_lattice(inner, others, notes),
        false => of_named_lattices(inner, notes),
    }
}

fn under_key<'a>((key, value): &'a Entry, mut notes: Notes<'a>) -> Reads<'a> {
    notes.above.push(key);
    relations(value, notes)
}

/// An unknown key may say, in any language, "lower covers". But if an object has several relations,
/// and none is the reverse of another, then its keys are their names.
fn of_named_lattices<'a>(entries: Vec<&'a Entry>, notes: Notes<'a>) -> Reads<'a> {
    let is_foreign = |key: &Literal| Phrase::of_key(key).is_foreign;
    let are_names = entries.len() > 1 && {
        let first = |entry: &&'a Entry| under_key(entry, notes.clone()).next();
        let sample = Vec::from_iter(entries.iter().take(SAMPLE).filter_map(first));
        let sample = || sample.iter().flatten();
        sample().all(|one| sample().all(|other| one.is_reverse_of(other) != Some(true)))
    };
    Box::new(entries.into_iter().flat_map(move |entry| {
        let mut notes = notes.clone();
        notes.foreign =
            Some(&entry.0).filter(|key| !are_names && is_foreign(key)).or(notes.foreign);
        under_key(entry, notes)
    }))
}

fn is_stated(key: &Literal) -> bool {
    Phrase::of_key(key).points(Manner::Plainly).is_some()
}

fn is_doubtful(key: &Literal) -> bool {
    Phrase::of_key(key).may_point() && !is_stated(key)
}

/// One lattice may have several relations, such as upper and lower covers. The clearest is read, and
/// the others are held against it. So is any lattice in the `rest`, which must not be passed over.
fn of_one_lattice<'a>(
    mut entries: Vec<&'a Entry>,
    rest: Vec<&'a Entry>,
    mut notes: Notes<'a>,
) -> Reads<'a> {
    let has_covers = |key: &Literal| key.text().is_some_and(|text| text.contains("cover"));
    entries.sort_by_key(|(key, _)| (!is_stated(key), is_doubtful(key), !has_covers(key)));
    let has_lattice = |entry: &&'a Entry| {
        let first = || under_key(entry, notes.clone()).next();
        entry.1.is_nested() && !is_note(&entry.0) && first().as_ref().is_some_and(is_lattice)
    };
    entries.extend(rest.into_iter().filter(has_lattice));
    let clearest = entries.remove(0);
    let key = &clearest.0;
    if let Some((other, _)) = entries.first().filter(|_| is_doubtful(key)) {
        let keys = format!("the keys {} and {}", key.shown(), other.shown());
        let cause = format!("{keys} are not understood, and may give opposite directions");
        let mend = "Keep one, and call it \"upper_covers\" or \"lower_covers\".";
        return Box::new(once(fault(cause, mend)));
    }
    let (doubtful, clear): (Vec<_>, Vec<_>) =
        entries.into_iter().partition(|(key, _)| is_doubtful(key));
    if !is_stated(key) {
        doubtful.into_iter().for_each(|entry| notes.add(entry));
    }
    notes.foreign = None;

    let others = clear.into_iter().map(|entry| (&entry.0, under_key(entry, notes.clone())));
    let mut others = Vec::from_iter(others);
    Box::new(under_key(clearest, notes).map(move |mut read| {
        for (other_key, reads) in &mut others {
            read = match reads.next() {
                Some(Ok(other)) => read.and_then(|one| agreeing(one, other, [key, other_key])),
                Some(Err(error)) if is_stated(other_key) => read.and(Err(error)),
                // Under "order" or "adjacency" there may be other things, such as a matrix.
                _ => read,
            };
        }
        read
    }))
}

/// `one`, if `other` has the same order. `keys` are theirs.
fn agreeing<'a>(mut one: Relation<'a>, other: Relation<'_>, keys: [&Literal; 2]) -> Read<'a> {
    let seems_reversed = one.direction.presumed() != other.direction.presumed();
    match (one.is_reverse_of(&other), keys.map(is_stated)) {
        (Some(is_reversed), _) if is_reversed == seems_reversed => {}
        // A key that gives no direction may have its arcs either way.
        (Some(_), [true, false]) => {}
        (Some(_), [false, _]) => one.direction.add(not_understood(keys[1])),
        (None, _) if Phrase::of_key(keys[1]).is_foreign && one.has_part(&other) => {}
        _ => {
            let [one, other] = keys.map(Literal::shown);
            let cause = format!("the keys {one} and {other} have different orders");
            return fault(cause, "Mend one of them, or leave it out.");
        }
    }
    Ok(one)
}
