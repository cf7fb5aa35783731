//! Finding the orders in a value, which is one or holds several.

use rank3_core::{Error, Result};
use rank3_stream::unknown_form;
use rustc_hash::FxHashSet;

use super::direction::Arcs;
use super::keys::{self, ELEMENTS, ENDS, Header, Key, entry, known_orders};
use super::kinds::{are_orders, is_map_of_elements, is_pair, may_be_lists, with_elements};
use super::literal::{Entry, Literal, shown};
use super::operations::{of_table, refuse_bare_table};
use super::relation::{Notes, Order, Read, is_lattice};
use super::shapes::{by_name, of_lists, of_pairs};

fn no_order(value: &Literal) -> Error {
    unknown_form(&format!("{} is no order", shown(value)))
}

/// Those of each in turn, up to the first that is no lattice.
fn in_turn(each: impl Iterator<Item = Vec<Read>>) -> Vec<Read> {
    let mut is_sound = true;
    each.flatten().take_while(|read| std::mem::replace(&mut is_sound, is_lattice(read))).collect()
}

/// What the objects around a value say of it.
#[derive(Clone, Default)]
pub(super) struct Context<'a> {
    /// What the key says under which it stands, and that key for a message.
    kind: Key,
    key: String,
    notes: Notes<'a>,
}

impl<'a> Context<'a> {
    /// Each order in `value`, up to the first that is no lattice.
    pub(super) fn orders(self, value: &'a Literal) -> Vec<Read> {
        let has_names = self.notes.elements.is_some_and(|elements| !elements.is_word());
        match value {
            _ if matches!(self.kind, Key::Table(_)) || with_elements(value).is_some() => {}
            Literal::Map(_) if !is_map_of_elements(value) => {
                return self.object(value).unwrap_or_else(|error| vec![Err(error)]);
            }
            Literal::List(several) if !has_names && are_orders(several) => {
                return in_turn(several.iter().map(|one| self.clone().orders(one)));
            }
            _ => {}
        }
        vec![self.order(value)]
    }

    fn order(mut self, value: &'a Literal) -> Read {
        if let Key::Table(way) = self.kind {
            self.notes.direction.say(Arcs::Up, self.key)?;
            return of_table(value, way, &self.notes);
        }
        if let Some((pairs, elements)) = with_elements(value) {
            self.notes.elements = Some(elements);
            return of_pairs(pairs, self.with_key(true)?);
        }
        if let Literal::Map(_) = value {
            refuse_bare_table(value)?;
            return by_name(&Vec::from_iter(value.members()), value.values())
                .order(&self.with_key(false)?);
        }
        let entries = value.listed().filter(|entries| entries.is_empty() || value.is_nested());
        let entries = entries.ok_or_else(|| no_order(value))?;
        if matches!(value, Literal::List(_)) && !entries.iter().all(is_pair) {
            refuse_bare_table(value)?;
            if may_be_lists(entries)
                && let Some(read) = of_lists(entries, &self.clone().with_key(false)?)
            {
                return read;
            }
        }
        of_pairs(entries, self.with_key(true)?)
    }

    /// The notes, with what the key says of pairs, or else of lists.
    fn with_key(self, of_pairs: bool) -> Result<Notes<'a>> {
        let Self { kind, key, mut notes } = self;
        match kind {
            Key::Covers(Arcs::Down) if of_pairs => {
                let doubt = format!("{key} does not say which element of a pair comes first");
                notes.direction.doubt(doubt);
            }
            Key::Covers(arcs) => notes.direction.say(arcs, key)?,
            Key::Unknown => notes.direction.doubt(format!("{key} is not a known one")),
            _ => {}
        }
        Ok(notes)
    }

    fn under(&self, kind: Key, (key, value): &'a Entry) -> Vec<Read> {
        let mut inner = self.clone();
        // A key that says nothing does not undo what an outer one says, and a wrapper not even a doubt.
        if !matches!((self.kind, kind), (Key::Covers(_), Key::Plain) | (_, Key::Wrapper)) {
            inner.kind = kind;
            inner.key = format!("the key {}", shown(key));
        }
        inner.orders(value)
    }

    /// Takes the known keys of `object` that have no order.
    fn take_notes(&mut self, object: &'a Literal) -> Result<()> {
        let Notes { elements, ends, direction } = &mut self.notes;
        let note = |words: &[&str]| entry(object, words, &|value| !value.is_null());
        if note(&["directed"]).is_some_and(|(_, value)| keys::is(value.text(), "false")) {
            let cause = "the graph is not directed, so nothing says which end is the top";
            return Err(Error::refusal(cause, "Export a DiGraph."));
        }
        *elements = note(&ELEMENTS).map(|(_, value)| value).or(*elements);
        ends.extend(ENDS.iter().filter_map(|(way, words)| Some((*way, note(words)?))));
        let key = "the key \"direction\"".to_owned();
        match note(&["direction"]).map(|(_, value)| value.text().to_lowercase()).as_deref() {
            Some("up") => direction.say(Arcs::Up, key)?,
            Some("down") => direction.say(Arcs::Down, key)?,
            Some(_) => direction.doubt(key + " has neither \"up\" nor \"down\""),
            None => {}
        }
        let Some((_, names @ Literal::List(_))) = note(&["columns"]) else { return Ok(()) };
        let header = Header::of_members(names).filter(|header| header.ends == [0, 1]);
        Header::tell(header, &names.to_string(), direction)
    }

    fn object(mut self, object: &'a Literal) -> Result<Vec<Read>> {
        self.take_notes(object)?;
        // networkx keeps the attributes of a graph under this key.
        object.get("graph").map_or(Ok(()), |attributes| self.take_notes(attributes))?;
        let mut known = known_orders(object);
        let Some((kind, first)) = known.next() else { return self.unknown_keys(object) };
        let reads = self.under(kind, first);
        // Lower covers must agree with upper ones, and meets with joins.
        let (second, others, arcs) = match (kind, known.next()) {
            (Key::Covers(_), Some((kind @ Key::Covers(_), second))) => {
                (second, self.under(kind, second), Arcs::Down)
            }
            (Key::Table(_), Some((kind @ Key::Table(_), second))) => {
                (second, self.under(kind, second), Arcs::Up)
            }
            _ => return Ok(reads),
        };
        let [first, second] = [first, second].map(|(key, _)| shown(key));
        for (one, other) in reads.iter().zip(others) {
            let Ok(one) = one else { continue };
            let other = other.map_err(|error| error.at(format!("the key {second}")))?;
            if !other.direction.is_in_doubt() && one.covers(Arcs::Up) != other.covers(arcs) {
                let cause = format!("the keys {first} and {second} have different orders");
                return Err(Error::refusal(cause, "Mend one of them, or leave it out."));
            }
        }
        Ok(reads)
    }

    /// Without a known key, whatever could be an order is taken for one.
    fn unknown_keys(&self, object: &'a Literal) -> Result<Vec<Read>> {
        let notes = || ELEMENTS.iter().chain(ENDS.iter().flat_map(|(_, words)| words));
        let could_be = |(key, value): &&Entry| {
            let has_members = value.listed().is_some_and(|list| !list.is_empty());
            (value.is_nested() || has_members) && !notes().any(|word| keys::is(key.text(), word))
        };
        let entries = object.entries().iter().filter(could_be);
        let reads = in_turn(entries.map(|entry| self.under(Key::Unknown, entry)));
        // No --arcs could be right for both of `parents` and `children`.
        let is_in_doubt =
            |order: &&Order| order.direction.is_in_doubt() && order.named.lattice.rank() > 0;
        let in_doubt = || reads.iter().flatten().filter(is_in_doubt);
        let upwards: FxHashSet<_> = in_doubt().map(|order| order.covers(Arcs::Up)).collect();
        if in_doubt().any(|order| upwards.contains(&order.covers(Arcs::Down))) {
            let cause = "keys that are not known have one order in opposite directions";
            let mend = "Keep one, and call it \"upper_covers\" or \"lower_covers\".";
            return Err(Error::refusal(cause, mend));
        }
        if reads.is_empty() { Err(no_order(object)) } else { Ok(reads) }
    }
}
