//! From arcs between named elements to a graded lattice.

use rank3_core::{Diagram, Error, NamedLattice, Result};
use rustc_hash::FxHashMap;

use super::direction::{Arcs, Direction};
use super::literal::{Entry, Literal, shown};

/// A lattice as if its arcs pointed up, and what its file says of that.
pub(super) struct Order {
    pub(super) named: NamedLattice,
    pub(super) direction: Direction,
}

pub(super) type Read = Result<Order>;

/// What the known keys beside a relation say of it.
#[derive(Clone, Default)]
pub(super) struct Notes<'a> {
    /// A list of them, or their number.
    pub(super) elements: Option<&'a Literal>,
    /// The top, for `Up`, or the bottom.
    pub(super) ends: Vec<(Arcs, &'a Entry)>,
    pub(super) direction: Direction,
}

impl<'a> Notes<'a> {
    pub(super) fn names(&self) -> Vec<&'a Literal> {
        self.elements.into_iter().flat_map(Literal::members).map(Literal::element).collect()
    }
}

/// Each element has a *place*. Places count from 0, as the elements come.
#[derive(Default)]
pub(super) struct Relation {
    pub(super) names: Vec<Literal>,
    places: FxHashMap<Literal, usize>,
    /// Between places.
    pub(super) arcs: Vec<(usize, usize)>,
}

impl Relation {
    /// With no arcs yet, unless two of `names` are the same.
    pub(super) fn on<'a>(names: impl IntoIterator<Item = &'a Literal>) -> Option<Self> {
        let mut relation = Self::default();
        names.into_iter().enumerate().all(|(i, name)| relation.place(name) == i).then_some(relation)
    }

    pub(super) fn add_pair(&mut self, from: &Literal, to: &Literal) {
        let arc = (self.place(from), self.place(to));
        self.arcs.push(arc);
    }

    /// Adds `name` if it is new.
    pub(super) fn place(&mut self, name: &Literal) -> usize {
        *self.places.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            self.names.len() - 1
        })
    }

    /// A key of JSON is a string even where the element is a number, so `1` may stand for `"1"`.
    pub(super) fn find(&self, name: &Literal) -> Option<usize> {
        let respelt = || {
            let text = name.is_word().then(|| name.text())?;
            let spellings = [format!("\"{text}\""), format!("'{text}'"), text.to_owned()];
            spellings.into_iter().find_map(|word| self.places.get(&Literal::Word(word.into())))
        };
        self.places.get(name).or_else(respelt).copied()
    }

    /// Only the number of the elements must agree, since arcs may give them by their positions.
    fn check_elements(&self, notes: &Notes<'_>) -> Result<()> {
        let found = self.names.len();
        let declared =
            notes.elements.and_then(|all| all.as_number().or(all.listed().map(<[_]>::len)));
        let Some(declared) = declared.filter(|&declared| declared != found) else { return Ok(()) };
        let is_bare = |name: &&Literal| declared > found && self.find(name).is_none();
        let cause = match notes.names().into_iter().find(is_bare) {
            Some(bare) => format!("not a lattice: {} is in no cover relation", shown(bare)),
            None => format!("{declared} elements are declared, but the relation has {found}"),
        };
        Err(Error::input(cause))
    }

    pub(super) fn order(mut self, notes: &Notes<'_>) -> Read {
        // The lattice of one element has no cover to show it.
        if self.names.is_empty() {
            self.place(&Literal::number(0));
        }
        self.check_elements(notes)?;
        self.arcs.retain(|(from, to)| from != to);
        let named =
            Diagram::new(self.names.iter().map(shown).collect(), self.arcs.clone()).lattice()?;
        let mut direction = notes.direction.clone();
        for &(way, (key, value)) in notes.ends.iter().filter(|_| !self.arcs.is_empty()) {
            let source = format!("the key {}", shown(key));
            let arcs = match self.find(value) {
                Some(end) if self.arcs.iter().all(|arc| arc.0 != end) => way,
                Some(end) if self.arcs.iter().all(|arc| arc.1 != end) => way.reversed(),
                _ => {
                    let cause =
                        format!("{source} has {}, which is neither top nor bottom", shown(value));
                    return Err(Error::refusal(cause, "Mend it, or leave it out."));
                }
            };
            direction.say(arcs, source)?;
        }
        Ok(Order { named, direction })
    }
}

impl Order {
    /// The sorted set of its covers by their names, as (lower, upper) if the arcs point in this way.
    pub(super) fn covers(&self, arcs: Arcs) -> Vec<[String; 2]> {
        let name = |element| self.named.name(element).trim_matches(['"', '\'']).to_owned();
        let pair = |(from, to)| if arcs == Arcs::Up { [from, to] } else { [to, from] }.map(name);
        let mut covers = Vec::from_iter(self.named.lattice.hasse_diagram().map(pair));
        covers.sort_unstable();
        covers.dedup();
        covers
    }
}

/// Whether it is one, graded or not.
pub(super) fn is_lattice(read: &Read) -> bool {
    read.as_ref().err().is_none_or(Error::is_ungraded)
}

/// The one lattice that the `readings` of a text give, or else the fault of the first reading.
/// Each has a few words that tell it from the others.
pub(super) fn only_reading(mut readings: Vec<(&str, Read)>) -> Read {
    let first = readings.iter().position(|(_, read)| is_lattice(read));
    let (how, read) = readings.remove(first.unwrap_or(0));
    let differs = |other: &Read| match (&read, other) {
        // The same elements may come in another order, or the same order under other names.
        (Ok(one), Ok(other)) => {
            one.named.lattice != other.named.lattice
                && one.covers(Arcs::Up) != other.covers(Arcs::Up)
        }
        _ => read.is_ok() != other.is_ok(),
    };
    match readings.iter().find(|(_, other)| is_lattice(other) && differs(other)) {
        Some((other, _)) => Err(Error::refusal(
            format!("this gives one lattice if it is read {how}, and another {other}"),
            "Write it as pairs, with the names \"lower\" and \"upper\" as their keys or as a header.",
        )),
        None => read,
    }
}
