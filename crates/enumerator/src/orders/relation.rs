//! From arcs between named elements to a graded lattice.

use std::borrow::Borrow;
use std::collections::BTreeSet;

use rank3_core::{Diagram, NamedLattice};
use rank3_stream::Error;

use super::direction::{Arcs, Direction};
use super::elements::{Declared, Elements, element_of_node};
use super::keys::Header;
use super::literal::{Entry, Literal};

/// A lattice as if its arcs pointed up, and what its file says of that.
pub(super) struct Order {
    pub(super) lattice: NamedLattice,
    pub(super) direction: Direction,
}

pub(super) type Read = Result<Order, Error>;

/// What the known keys beside a relation say of it.
#[derive(Clone, Default)]
pub(super) struct Notes<'a> {
    pub(super) declared: Option<Declared<'a>>,
    /// The top, for `Up`, or the bottom.
    pub(super) ends: Vec<(Arcs, &'a Entry<'a>)>,
    pub(super) direction: Direction,
}

impl Notes<'_> {
    /// Takes what a `header` says, if it is a known one.
    pub(super) fn add_header(
        &mut self,
        header: Option<Header>,
        shown: impl Fn() -> String,
    ) -> Result<(), Error> {
        match header.map(|header| header.arcs) {
            Some(Some(arcs)) => self.direction.say(arcs, format!("the header {}", shown()))?,
            Some(None) => {}
            None => {
                self.direction.doubt(format!("the header {} does not say which way is up", shown()))
            }
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Relation<'a> {
    pub(super) elements: Elements<'a>,
    /// Between places.
    pub(super) arcs: Vec<(usize, usize)>,
}

impl<'a> Relation<'a> {
    pub(super) fn of_pairs(pairs: impl Iterator<Item = [impl Borrow<Literal<'a>>; 2]>) -> Self {
        let mut elements = Elements::default();
        let arcs =
            pairs.map(|[from, to]| (elements.place(from.borrow()), elements.place(to.borrow())));
        Self { arcs: arcs.collect(), elements }
    }

    /// The place of the element that `value` names. Where the arcs give positions, it may give a
    /// declared name, and the other way round.
    fn place_of(&self, value: &Literal<'_>, declared: Option<Declared<'_>>) -> Option<usize> {
        let nodes = || declared.into_iter().flat_map(Declared::nodes).map(element_of_node);
        let by_name =
            || self.elements.find(&Literal::number(nodes().position(|node| node == value)?));
        let by_position = || self.elements.find(nodes().nth(value.as_number()?)?);
        self.elements.find(value).or_else(by_name).or_else(by_position)
    }

    /// Whether the arcs end at `place`, and whether they begin there.
    fn is_last_and_first(&self, place: usize) -> (bool, bool) {
        let arcs = || self.arcs.iter().filter(|(from, to)| from != to);
        (arcs().all(|arc| arc.0 != place), arcs().all(|arc| arc.1 != place))
    }

    pub(super) fn order(mut self, notes: &Notes<'_>) -> Read {
        // The lattice of one element has no cover to show it.
        if self.elements.names.is_empty() {
            self.elements.place(&Literal::number(0));
        }
        if let Some(difference) =
            notes.declared.and_then(|declared| self.elements.difference(declared))
        {
            return Err(Error::new(difference, ""));
        }
        let names = self.elements.names.iter().map(Literal::shown).collect();
        let lattice = Diagram::new(names, self.arcs.clone()).lattice()?;
        let mut direction = notes.direction.clone();
        for &(way, (key, value)) in notes.ends.iter().filter(|_| lattice.lattice.rank() > 0) {
            let source = format!("the key {}", key.shown());
            match self.place_of(value, notes.declared).map(|place| self.is_last_and_first(place)) {
                Some((true, _)) => direction.say(way, source)?,
                Some((_, true)) => direction.say(way.reversed(), source)?,
                _ => {
                    let cause =
                        format!("{source} has {}, which is neither top nor bottom", value.shown());
                    return Err(Error::new(cause, "Mend it, or leave it out."));
                }
            }
        }
        Ok(Order { lattice, direction })
    }
}

impl Order {
    /// Its covers by the names of their elements, as (lower, upper) if the arcs point in this way.
    pub(super) fn covers(&self, arcs: Arcs) -> BTreeSet<[String; 2]> {
        let name = |element| self.lattice.name(element).trim_matches(['"', '\'']).to_owned();
        let pair = |(from, to)| if arcs == Arcs::Up { [from, to] } else { [to, from] }.map(name);
        self.lattice.lattice.hasse_diagram().map(pair).collect()
    }
}

/// Whether it is one, graded or not.
pub(super) fn is_lattice(read: &Read) -> bool {
    read.as_ref().err().is_none_or(Error::is_ungraded)
}

/// The one lattice that the `readings` of a text give, or else the fault of the first reading.
/// Each has a few words that tell it from the others.
pub(super) fn only_reading(mut readings: Vec<(&str, Read)>) -> Read {
    readings.sort_by_key(|(_, read)| !is_lattice(read));
    let (how, read) = readings.remove(0);
    let differs = |other: &Read| match (&read, other) {
        (Ok(one), Ok(other)) => {
            // The elements may come in another order.
            one.lattice.lattice != other.lattice.lattice
                && one.covers(Arcs::Up) != other.covers(Arcs::Up)
        }
        _ => read.is_ok() != other.is_ok(),
    };
    match readings.iter().find(|(_, other)| is_lattice(other) && differs(other)) {
        Some((other, _)) => Err(Error::new(
            format!("this gives one lattice if it is read {how}, and another {other}"),
            "Write it as pairs, with the names \"lower\" and \"upper\" as their keys or as a header.",
        )),
        None => read,
    }
}
