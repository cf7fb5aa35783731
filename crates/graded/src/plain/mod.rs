//! The rule for all graded lattices, on frontiers of up to 16 points.
//!
//! | modules | job |
//! |---|---|
//! | `twins`, `symmetry`, `frontier` | what is known of an upper part |
//! | `connectors` | which new elements the lemma of one more level allows |
//! | `orderly`, `least`, `level` | each next level, once up to the group |
//! | `next_frontier` | the frontier below that level |
//! | `last_level`, `two_atoms` | the number of last levels, without listing them. For Burnside's lemma it calls the crate `levels` |
//! | `between` | the number of levels between a frontier and a lower part, also by way of that crate |
//! | `fixed_levels` | a last level at random, by the same lemma |
//!
//! `renumbering` only saves work. Sets of equally many points are compared as numbers.

mod between;
mod connectors;
mod fixed_levels;
mod frontier;
mod last_level;
mod least;
mod level;
mod next_frontier;
mod orderly;
mod renumbering;
mod symmetry;
mod twins;
mod two_atoms;

use rank3_core::{Cancellation, MAX_COATOMS, points};

use crate::error::Error;
use crate::rule::{self, Follow, Guide, Room, Rule, Scope};
pub(crate) use between::LowerPart;
pub(crate) use frontier::Frontier;
pub use last_level::FEW_ATOMS;
pub(crate) use last_level::LastLevel;
pub(crate) use last_level::MOST_POINTS_OF_SERIES;
use level::{ConnectorSet, Level};
use orderly::Orderly;

/// Two levels next to each other can have a group whose cosets number the factorial of the smaller size.
const MOST_NARROWER: usize = 9;
const MOST_ATOMS_BELOW_WIDE: usize = 4;

/// The rule that allows every level.
#[derive(Clone, Copy, Debug)]
pub struct Plain;

impl Plain {
    /// In the storeys of the totals. Ranks 3 and 4 have better methods.
    pub const FEWEST_LEVELS: usize = 4;
    /// With more elements, the sizes 2 17 2 2 would have a level that is too wide for a frontier.
    pub const MOST_INNER: usize = 22;
}

impl Rule for Plain {
    type Frontier = Frontier;
    type Level<'a> = Level<'a>;
    type Search = Orderly;
    type LastLevels = LastLevel;

    /// Only connectors are steps.
    #[inline]
    fn some_levels<E: From<Error>>(
        self,
        orderly: &mut Orderly,
        above: &Frontier,
        room: Room<'_>,
        cancellation: &Cancellation,
        guide: Guide<impl Follow>,
        mut visit: impl FnMut(Level<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (least, most) = room.sizes().into_inner();
        let visit = |set: &ConnectorSet<'_>| {
            for size in least..most + 1 {
                set.each_level(size, &mut visit)?;
            }
            Ok(())
        };
        orderly.some_sets(above, most, cancellation, guide, visit)
    }

    #[inline]
    fn normalise(self, frontier: &mut Frontier) {
        frontier.normalise();
    }

    fn normal_numbers(self, frontier: &mut Frontier) -> Vec<usize> {
        let numbers = frontier.normalise();
        (0..frontier.points).map(|v| numbers.image(v)).collect()
    }

    fn last_levels(self, cancellation: &Cancellation) -> LastLevel {
        LastLevel::new(cancellation)
    }

    fn needs_no_search(self, points: usize, atoms: usize) -> bool {
        points <= MOST_POINTS_OF_SERIES || atoms <= 2
    }

    fn check_listable(self, sizes: &[usize]) -> Result<(), Error> {
        for (&above, &below) in sizes.iter().zip(sizes.iter().skip(1)) {
            if above > MAX_COATOMS {
                return Err(Error::OutOfReach(
                    "only the coatoms or the atoms may be more than 16, and not both",
                ));
            }
            if above.min(below) > MOST_NARROWER {
                return Err(Error::OutOfReach(
                    "of two levels next to each other, one must have at most 9 elements",
                ));
            }
        }
        Ok(())
    }

    fn check_countable(self, sizes: &[usize]) -> Result<(), Error> {
        let &[_, .., listed, atoms] = sizes else {
            return Err(Error::OutOfReach("there must be three levels or more"));
        };
        if sizes.contains(&0) {
            return Err(Error::OutOfReach("no level may be empty"));
        }
        let upper = &sizes[..sizes.len() - 1];
        if upper.iter().any(|&size| size > MAX_COATOMS) {
            return Err(Error::OutOfReach(
                "only the last level may have more than 16 elements: one end, and not both",
            ));
        }
        self.check_listable(upper)?;
        if listed > MOST_POINTS_OF_SERIES && atoms > MOST_ATOMS_BELOW_WIDE {
            return Err(Error::OutOfReach(
                "after a level of more than 10 elements, the last may have at most 4",
            ));
        }
        Ok(())
    }

    fn most_inner(self) -> usize {
        Self::MOST_INNER
    }

    fn scope(self, _inner: usize) -> Scope {
        Scope {
            fewest_levels: Self::FEWEST_LEVELS,
            has_no_fewer_atoms: true,
            stands_for_duals: true,
            gathered_levels: 2,
            spare: 4,
        }
    }
}

impl rule::Level<Frontier> for Level<'_> {
    #[inline]
    fn size(&self) -> usize {
        self.size
    }

    #[inline]
    fn frontier(&mut self, below: &mut Frontier) -> Result<(), Error> {
        self.next_frontier(below)
    }

    /// The connectors come first, and then the loners by their points.
    #[inline(always)]
    fn each_cover(&self, mut visit: impl FnMut(usize, usize)) {
        for (element, &connector) in self.set.connectors.iter().enumerate() {
            points(connector).for_each(|v| visit(element, v));
        }
        let mut v = 0;
        let mut end = self.set.connectors.len() + self.loners[0] as usize;
        for element in self.set.connectors.len()..self.size {
            while element == end {
                v += 1;
                end += self.loners[v] as usize;
            }
            visit(element, v);
        }
    }
}
