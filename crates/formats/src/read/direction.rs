//! What a file and its user say of the way up, and the decision.

use rank3_core::{Error, NamedLattice, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arcs {
    /// From the lower element to the upper.
    Up,
    /// From the upper element to the lower.
    Down,
}

impl Arcs {
    pub(super) fn reversed(self) -> Self {
        if self == Self::Up { Self::Down } else { Self::Up }
    }

    fn word(self) -> &'static str {
        if self == Self::Up { "up" } else { "down" }
    }
}

/// What a file says of its arcs. By default, nothing.
#[derive(Clone, Default)]
pub(super) struct Direction {
    /// With what says so, such as `the key "upper_covers"`.
    said: Option<(Arcs, String)>,
    /// Why the arcs cannot be presumed to point up. It counts only if nothing is said.
    doubt: Option<String>,
}

impl Direction {
    pub(super) fn say(&mut self, arcs: Arcs, source: String) -> Result<()> {
        let (earlier, earlier_source) = self.said.get_or_insert_with(|| (arcs, source.clone()));
        if *earlier == arcs {
            return Ok(());
        }
        let cause = format!(
            "{earlier_source} says that the arcs point {}, and {source} that they point {}",
            earlier.word(),
            arcs.word()
        );
        Err(Error::refusal(cause, "Mend one of them, or leave it out."))
    }

    pub(super) fn doubt(&mut self, reason: String) {
        self.doubt.get_or_insert(reason);
    }

    pub(super) fn is_in_doubt(&self) -> bool {
        self.said.is_none() && self.doubt.is_some()
    }
}

/// What the user says of the way up. A flag for the other form is refused, since it would do nothing.
#[derive(Clone, Copy, Default)]
pub struct Given {
    /// For an order. It settles a doubt, but may not contradict the file.
    pub arcs: Option<Arcs>,
    /// For a graph without directions.
    pub coatoms_last: bool,
}

/// One lattice of an input, and in words for the user which way up it was taken.
pub struct Found {
    /// The right way up.
    pub named: NamedLattice,
    /// Such as "the coatoms first".
    pub how: &'static str,
    /// What would give the dual, unless the file says which way is up.
    pub to_turn: &'static str,
    /// What in the file says so.
    pub source: Option<String>,
}

impl Given {
    pub(super) fn graph(self, named: NamedLattice) -> Result<Found> {
        let (named, how, to_turn) = match (self.coatoms_last, self.arcs) {
            (true, _) => (named.dual(), "the coatoms last", "leave out --coatoms-last"),
            (false, Some(Arcs::Down)) => {
                let cause = "this graph has no arcs, so --arcs down cannot turn it over";
                return Err(Error::refusal(cause, "Give --coatoms-last."));
            }
            (false, _) => (named, "the coatoms first", "give --coatoms-last"),
        };
        Ok(Found { named, how, to_turn, source: None })
    }

    pub(super) fn order(self, named: NamedLattice, direction: Direction) -> Result<Found> {
        if self.coatoms_last && self.arcs != Some(Arcs::Down) {
            return Err(Error::refusal(
                "the arcs of a Hasse diagram say where its coatoms are, and --coatoms-last does not",
                "Leave it out. If the arcs point down, give --arcs down.",
            ));
        }
        let arcs = match (&direction.said, direction.doubt, self.arcs) {
            (Some((said, source)), _, Some(given)) if given != *said => {
                let cause = format!("{source} says that the arcs point {}", said.word());
                return Err(Error::refusal(cause, &format!("Leave out --arcs {}.", given.word())));
            }
            (Some((said, _)), ..) => *said,
            (None, Some(doubt), None) => {
                return Err(Error::refusal(
                    format!("cannot tell this order from its dual: {doubt}"),
                    "Give --arcs up if each pair is (lower, upper), or each element is listed with those \
                     above it. If it is the other way round, give --arcs down.",
                ));
            }
            (None, _, given) => given.unwrap_or(Arcs::Up),
        };
        let (named, how, to_turn) = match arcs {
            Arcs::Up => (named, "arcs that point up, to the coatoms", "give --arcs down"),
            Arcs::Down => {
                (named.dual(), "arcs that point down, from the coatoms", "leave out --arcs down")
            }
        };
        Ok(Found { named, how, to_turn, source: direction.said.map(|said| said.1) })
    }
}
