//! Finding the orders in a value, which is one or holds several.

use std::collections::{BTreeSet, HashSet};

use rank3_stream::Error;

use super::direction::Arcs;
use super::elements::Declared;
use super::keys::{self, ELEMENTS, ENDS, Header, Key, entry, known_orders};
use super::kinds::{are_orders, is_map_of_elements, is_pair, may_be_lists, with_elements};
use super::literal::{Entry, Literal};
use super::operations::{of_table, refuse_bare_table};
use super::relation::{Notes, Order, Read, is_lattice};
use super::shapes::{by_name, of_lists, of_pairs};

/// Each order in `value`, up to the first that is no lattice.
pub(super) fn orders(value: &Literal<'_>) -> Vec<Read> {
    Context::default().orders(value)
}

fn the_key(key: &Literal<'_>) -> String {
    format!("the key {}", key.shown())
}

fn no_order(value: &Literal<'_>) -> Error {
    Error::unknown_form(format!("{} is no order", value.shown()))
}

/// Those of each in turn, up to the first that is no lattice.
fn in_turn(each: impl Iterator<Item = Vec<Read>>) -> Vec<Read> {
    let mut all = Vec::new();
    for read in each.flatten() {
        all.push(read);
        if !all.last().is_some_and(is_lattice) {
            break;
        }
    }
    all
}

/// What the objects around a value say of it.
#[derive(Clone, Default)]
struct Context<'a> {
    /// The key under which it stands.
    key: Option<(Key, &'a Literal<'a>)>,
    notes: Notes<'a>,
}

impl<'a> Context<'a> {
    fn orders(mut self, value: &'a Literal<'a>) -> Vec<Read> {
        if let Some((Key::Table(way), key)) = self.key {
            let said = self.notes.direction.say(Arcs::Up, the_key(key));
            return vec![said.and_then(|()| of_table(value, way, &self.notes))];
        }
        if let Some((pairs, declared)) = with_elements(value) {
            self.notes.declared = Some(declared);
            return vec![self.for_pairs().and_then(|notes| of_pairs(pairs, notes))];
        }
        let has_nodes = matches!(self.notes.declared, Some(Declared::Nodes(_)));
        match value {
            Literal::Map(entries) if is_map_of_elements(value) => {
                let lists = entries.iter().map(|(element, list)| (element, list));
                let notes = refuse_bare_table(value).and(self.for_lists());
                vec![notes.and_then(|notes| by_name(lists).order(&notes))]
            }
            Literal::Map(_) => self.object(value).unwrap_or_else(|error| vec![Err(error)]),
            Literal::List(several) if !has_nodes && are_orders(several) => {
                in_turn(several.iter().map(|one| self.clone().orders(one)))
            }
            _ => vec![self.list(value)],
        }
    }

    /// Pairs, or a list for each element.
    fn list(self, list: &'a Literal<'a>) -> Read {
        let entries = list.listed().filter(|entries| entries.is_empty() || list.is_nested());
        let entries = entries.ok_or_else(|| no_order(list))?;
        if !entries.iter().all(is_pair) && matches!(list, Literal::List(_)) {
            refuse_bare_table(list)?;
            if may_be_lists(entries)
                && let Some(read) = of_lists(entries, &self.clone().for_lists()?)
            {
                return read;
            }
        }
        of_pairs(entries, self.for_pairs()?)
    }

    fn for_lists(mut self) -> Result<Notes<'a>, Error> {
        match self.key {
            Some((Key::Covers(arcs), key)) => self.notes.direction.say(arcs, the_key(key))?,
            Some((Key::Unknown, key)) => {
                self.notes.direction.doubt(format!("{} is not a known one", the_key(key)))
            }
            _ => {}
        }
        Ok(self.notes)
    }

    /// The lower cover could stand first in a pair, as it does under any other key, or second, as in a list.
    fn for_pairs(mut self) -> Result<Notes<'a>, Error> {
        let Some((Key::Covers(Arcs::Down), key)) = self.key else { return self.for_lists() };
        let doubt = format!("{} does not say which element of a pair comes first", the_key(key));
        self.notes.direction.doubt(doubt);
        Ok(self.notes)
    }

    fn under(&self, kind: Key, (key, value): &'a Entry<'a>) -> Vec<Read> {
        // A key that says nothing does not undo what an outer one says, and a wrapper not even a doubt.
        let key = match (self.key, kind) {
            (Some(outer @ (Key::Covers(_), _)), Key::Plain) | (Some(outer), Key::Wrapper) => {
                Some(outer)
            }
            _ => Some((kind, key)),
        };
        Self { key, notes: self.notes.clone() }.orders(value)
    }

    /// Takes the known keys of `object` that have no order.
    fn take_notes(&mut self, object: &'a Literal<'a>) -> Result<(), Error> {
        let notes = &mut self.notes;
        let note = |words: &[&str]| entry(object, words, |value| !value.is_null());
        if note(&["directed"]).is_some_and(|(_, value)| keys::is(value.text(), "false")) {
            let cause = "the graph is not directed, so nothing says which end is the top";
            return Err(Error::new(cause, "Export a DiGraph."));
        }
        notes.declared =
            note(&ELEMENTS).and_then(|(_, value)| Declared::of(value)).or(notes.declared);
        notes.ends.extend(ENDS.iter().filter_map(|(way, words)| Some((*way, note(words)?))));
        if let Some((key, value)) = note(&["direction"]) {
            let source = the_key(key);
            let is_named = |arcs: &Arcs| keys::is(value.text(), arcs.word());
            match [Arcs::Up, Arcs::Down].into_iter().find(is_named) {
                Some(arcs) => notes.direction.say(arcs, source)?,
                None => notes.direction.doubt(format!("{source} has neither \"up\" nor \"down\"")),
            }
        }
        if let Some((_, names)) = note(&["columns"]).filter(|(_, names)| names.listed().is_some()) {
            let header = Header::of_members(names);
            notes.add_header(header.filter(|header| header.ends == [0, 1]), || names.shown())?;
        }
        Ok(())
    }

    fn object(mut self, object: &'a Literal<'a>) -> Result<Vec<Read>, Error> {
        self.take_notes(object)?;
        // networkx keeps the attributes of a graph under this key.
        object.get("graph").map_or(Ok(()), |attributes| self.take_notes(attributes))?;
        let mut known = known_orders(object);
        let Some((kind, first)) = known.next() else { return self.unknown_keys(object) };
        let reads = self.under(kind, first);
        // Lower covers must agree with upper ones, and meets with joins.
        let opposite = match kind {
            Key::Covers(Arcs::Up) => Key::Covers(Arcs::Down),
            Key::Table(Arcs::Up) => Key::Table(Arcs::Down),
            _ => return Ok(reads),
        };
        if let Some((kind, other)) = known.find(|(kind, _)| *kind == opposite) {
            let keys = format!("the keys {} and {}", first.0.shown(), other.0.shown());
            for (one, read) in reads.iter().zip(self.under(kind, other)) {
                let Ok(one) = one else { continue };
                if differ(one, &read.map_err(|error| error.within(the_key(&other.0)))?) {
                    let mend = "Mend one of them, or leave it out.";
                    return Err(Error::new(format!("{keys} have different orders"), mend));
                }
            }
        }
        Ok(reads)
    }

    /// Without a known key, whatever could be an order is taken for one.
    fn unknown_keys(&self, object: &'a Literal<'a>) -> Result<Vec<Read>, Error> {
        let notes = || ELEMENTS.iter().chain(ENDS.iter().flat_map(|(_, words)| words));
        let could_be = |(key, value): &&Entry<'_>| {
            (value.is_nested() || value.listed().is_some_and(|list| !list.is_empty()))
                && !notes().any(|word| keys::is(key.text(), word))
        };
        let entries = Vec::from_iter(object.entries().iter().filter(could_be));
        let reads = in_turn(entries.iter().map(|entry| self.under(Key::Unknown, entry)));
        if reads.is_empty() {
            return Err(no_order(object));
        }
        // No --arcs could be right for both of `parents` and `children`.
        let mut seen = HashSet::new();
        let is_in_doubt = |order: &&Order| entries.len() > 1 && order.direction.is_in_doubt();
        for order in reads.iter().flatten().filter(is_in_doubt) {
            if seen.contains(&order.covers(Arcs::Down)) && order.lattice.lattice.rank() > 0 {
                let cause = "two keys that are not known have one order, in opposite directions";
                let mend = "Keep one, and call it \"upper_covers\" or \"lower_covers\".";
                return Err(Error::new(cause, mend));
            }
            seen.insert(order.covers(Arcs::Up));
        }
        Ok(reads)
    }
}

/// Whether two orders that say which way is up have the same elements, and other covers.
fn differ(one: &Order, other: &Order) -> bool {
    let covers = [one, other].map(|order| order.direction.said().map(|arcs| order.covers(arcs)));
    let [Some(one), Some(other)] = covers else { return false };
    one != other
        && BTreeSet::from_iter(one.iter().flatten()) == BTreeSet::from_iter(other.iter().flatten())
}
