//! One relation that has proved to generate a graded lattice of rank 3.

use std::borrow::Cow;
use std::collections::HashSet;

use rank3_core::{Diagram, DiagramError, Lattice};

use super::direction::{Arcs, Direction};
use super::elements::{Declared, Elements, element_of_node};
use super::literal::Literal;

pub(super) type Read<'a> = Result<Relation<'a>, DiagramError>;

pub(super) fn fault<T>(cause: impl Into<String>, mend: &'static str) -> Result<T, DiagramError> {
    Err(DiagramError::new(cause.into(), mend))
}

pub(super) struct Relation<'a> {
    elements: Elements<'a>,
    diagram: Diagram,
    /// By place. These and the lattice are as if the arcs pointed up.
    ranks: Vec<usize>,
    pub(super) lattice: Lattice,
    pub(super) direction: Direction,
    /// Whether it was given as pairs, and not as a list for each element.
    pub(super) is_pairs: bool,
}

impl<'a> Relation<'a> {
    fn new(
        mut elements: Elements<'a>,
        arcs: Vec<(usize, usize)>,
        declared: Option<Declared<'_>>,
    ) -> Read<'a> {
        // The lattice of one element has no cover to show it.
        if elements.names.is_empty() && declared.is_some_and(|declared| declared.count() == 1) {
            elements.place(Cow::Owned(Literal::number(0)));
        }
        if let Some(difference) = declared.and_then(|declared| elements.difference(declared)) {
            return fault(difference, "");
        }
        let diagram = Diagram::new(elements.names.iter().map(|name| name.shown()).collect(), arcs);
        let (lattice, ranks) = diagram.lattice_and_ranks()?;
        let direction = Direction::default();
        Ok(Self { elements, diagram, ranks, lattice, direction, is_pairs: false })
    }

    pub(super) fn of_pairs(
        pairs: Vec<[&'a Literal; 2]>,
        direction: Direction,
        declared: Option<Declared<'_>>,
    ) -> Read<'a> {
        let mut elements = Elements::default();
        let mut place = |name| elements.place(Cow::Borrowed(name));
        let arcs = pairs.into_iter().map(|[from, to]| (place(from), place(to))).collect();
        Ok(Self { direction, is_pairs: true, ..Self::new(elements, arcs, declared)? })
    }

    /// Each element with the names of those to which its arcs go.
    pub(super) fn of_lists(
        lists: Vec<(&'a Literal, &'a Literal)>,
        declared: Option<Declared<'_>>,
    ) -> Read<'a> {
        let mut elements = Elements::default();
        let places =
            Vec::from_iter(lists.iter().map(|&(name, _)| elements.place(Cow::Borrowed(name))));
        let mut arcs = Vec::new();
        for (from, (_, list)) in places.into_iter().zip(lists) {
            for name in list.members().map(element_of_node) {
                let to = elements.find(name).unwrap_or_else(|| elements.place(Cow::Borrowed(name)));
                arcs.push((from, to));
            }
        }
        Self::new(elements, arcs, declared)
    }

    /// The same with positions, which count from `first`. `None` if `lists` have anything else.
    pub(super) fn by_position(
        lists: &[Literal],
        first: usize,
        declared: Option<Declared<'a>>,
    ) -> Option<Read<'a>> {
        let mut elements = Elements::default();
        let mut arcs = Vec::new();
        for (from, list) in lists.iter().enumerate() {
            let name = match declared.and_then(|declared| declared.element(from)) {
                Some(name) => Cow::Borrowed(name),
                None => Cow::Owned(Literal::number(first + from)),
            };
            if elements.place(name) != from {
                return Some(fault("two elements have the same name", ""));
            }
            for member in list.members() {
                let to = member.as_number()?.checked_sub(first).filter(|&to| to < lists.len())?;
                arcs.push((from, to));
            }
        }
        Some(Self::new(elements, arcs, declared))
    }

    /// The rank of the element `name`, if the arcs point in this way.
    pub(super) fn rank(&self, name: &Literal, arcs: Arcs) -> Option<usize> {
        let rank = self.ranks[self.elements.find(name)?];
        Some(if arcs == Arcs::Up { rank } else { 3 - rank })
    }

    /// The elements of this rank, if the arcs point in this way.
    pub(super) fn level(&self, rank: usize, arcs: Arcs) -> impl Iterator<Item = &Literal> {
        let rank = if arcs == Arcs::Up { rank } else { 3 - rank };
        let ranked = self.elements.names.iter().zip(&self.ranks);
        ranked.filter(move |&(_, &each)| each == rank).map(|(name, _)| &**name)
    }

    fn covers(&self) -> impl Iterator<Item = (usize, usize)> {
        self.diagram.arcs().filter(|&(from, to)| self.ranks[to] == self.ranks[from] + 1)
    }

    /// The covers of `other` between our places, if we have all its elements.
    fn covers_of(&self, other: &Relation<'_>) -> Option<HashSet<(usize, usize)>> {
        let places = other.elements.names.iter().map(|name| self.elements.find(name));
        let places: Vec<usize> = places.collect::<Option<_>>()?;
        Some(other.covers().map(|(from, to)| (places[from], places[to])).collect())
    }

    /// If `other` has the same covers between the same names, whether its arcs go the other way.
    pub(super) fn is_reverse_of(&self, other: &Relation<'_>) -> Option<bool> {
        let theirs = self.covers_of(other)?;
        let is_reversed = theirs == self.covers().map(|(from, to)| (to, from)).collect();
        (is_reversed || theirs == self.covers().collect()).then_some(is_reversed)
    }

    /// Whether all covers of `other` are ours too, as those of a chain in it are.
    pub(super) fn has_part(&self, other: &Relation<'_>) -> bool {
        self.covers_of(other).is_some_and(|theirs| theirs.is_subset(&self.covers().collect()))
    }
}

/// Whether it is one, of any rank.
pub(super) fn is_lattice(read: &Read<'_>) -> bool {
    read.as_ref().err().is_none_or(|error| error.is_other_lattice)
}

/// The one lattice that the `readings` of a text give, or else the fault of the first reading.
/// Each has a few words that tell it from the others.
pub(super) fn only_reading<'a>(mut readings: Vec<(&str, Read<'a>)>) -> Read<'a> {
    readings.sort_by_key(|(_, read)| !is_lattice(read));
    let (how, read) = readings.remove(0);
    let differs = |other: &Read<'_>| match (&read, other) {
        (Ok(one), Ok(other)) => one.lattice != other.lattice,
        _ => read.is_ok() != other.is_ok(),
    };
    match readings.iter().find(|(_, other)| is_lattice(other) && differs(other)) {
        Some((other, _)) => fault(
            format!("this gives one lattice if it is read {how}, and another {other}"),
            "Write it as pairs, with the names \"lower\" and \"upper\" as their keys or as a header.",
        ),
        None => read,
    }
}
