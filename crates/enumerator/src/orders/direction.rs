//! What a file says of the way in which its arcs point, and the decision.

use rank3_core::DiagramError;

/// A way for arcs to point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
}

/// What a file says of its arcs. By default, nothing.
#[derive(Clone, Debug, Default)]
pub struct Direction {
    /// What says that they point up, such as `the key "upper_covers"`.
    up: Option<String>,
    down: Option<String>,
    /// Why they may point otherwise than they seem to.
    doubt: Option<String>,
}

impl Direction {
    pub(super) fn stated(arcs: Arcs, source: String) -> Self {
        match arcs {
            Arcs::Up => Self { up: Some(source), ..Self::default() },
            Arcs::Down => Self { down: Some(source), ..Self::default() },
        }
    }

    pub(super) fn in_doubt(reason: String) -> Self {
        Self { doubt: Some(reason), ..Self::default() }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.up = self.up.take().or(other.up);
        self.down = self.down.take().or(other.down);
        self.doubt = self.doubt.take().or(other.doubt);
    }

    /// What in the file gives the direction, if anything does.
    pub fn source(&self) -> Option<&str> {
        self.down.as_deref().or(self.up.as_deref())
    }

    pub(super) fn is_in_doubt(&self) -> bool {
        self.doubt.is_some()
    }

    /// How the arcs point, if there is no doubt and the user says nothing.
    pub(super) fn presumed(&self) -> Arcs {
        if self.down.is_some() { Arcs::Down } else { Arcs::Up }
    }

    /// How the arcs point. What the user has `given` settles a doubt, but may not contradict the file.
    pub fn settled(&self, given: Option<Arcs>) -> Result<Arcs, DiagramError> {
        let (cause, mend) = match (&self.up, &self.down, &self.doubt, given) {
            (Some(up), Some(down), ..) => (
                format!("{up} says that the arcs point up, and {down} that they point down"),
                "Mend one of them, or leave it out.",
            ),
            (Some(up), _, _, Some(Arcs::Down)) => {
                (format!("{up} says that the arcs point up"), "Leave out --arcs down.")
            }
            (_, Some(down), _, Some(Arcs::Up)) => {
                (format!("{down} says that the arcs point down"), "Leave out --arcs up.")
            }
            (_, _, Some(doubt), None) => (
                format!("cannot tell this order from its dual: {doubt}"),
                "Give --arcs up if each pair is (lower, upper), or each element is listed with those \
                 above it. If it is the other way round, give --arcs down.",
            ),
            _ => return Ok(given.unwrap_or(self.presumed())),
        };
        Err(DiagramError::new(cause, mend))
    }
}
