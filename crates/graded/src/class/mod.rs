//! The rules for the classes, on frontiers of up to 64 points.
//!
//! A *brood* is the shadow of an element of the level just above the points, if it has two or more
//! points, and two points of one brood are *siblings*. The bottom is one last connector, on all the atoms.
//! `docs/classes.md` proves that each class is a [`Demands`] on every level.
//!
//! | modules | job |
//! |---|---|
//! | `twins`, `permutation`, `group`, `frontier` | what is known of an upper part |
//! | `shadows`, `connectors` | which connectors may come next |
//! | `orderly`, `least`, `placing` | each next level, once up to the group |
//! | `level` | the frontier below that level |
//! | `last_level`, `placements` | the number of last levels, and one at random, without listing them |
//! | `lines`; `outlook`, `next_lines`, `links` | lower bounds, which end a search that has too little room |
//!
//! `renumbering` only saves work. All of this is for storeys, so every level has two or more elements.

mod connectors;
mod demands;
mod frontier;
mod group;
mod last_level;
mod least;
mod level;
mod lines;
mod links;
mod next_lines;
mod orderly;
mod outlook;
mod permutation;
mod placements;
mod placing;
mod renumbering;
mod shadows;
mod twins;

use rank3_core::{Cancellation, LatticeClass};

use crate::error::Error;
use crate::rule::{Follow, Guide, LEAST_SIZE, Room, Rule, Scope};
use demands::Demands;
use frontier::Frontier;
use last_level::LastLevel;
use level::Level;
use orderly::Orderly;
use placing::{Placing, Task};
pub use twins::MOST_POINTS;

/// One way to make the lattices of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassRule {
    class: LatticeClass,
    is_upside_down: bool,
    variant: Variant,
}

/// Changes to a rule that leave its lattices the same, for the double check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// None.
    Usual,
    /// The points of its frontiers are numbered in another order, so it takes other levels from their orbits.
    /// The totals gather other upper parts.
    Regrouped,
    /// That, and it does without the bounds of `lines.rs` and `outlook.rs`.
    Unpruned,
}

impl ClassRule {
    /// The way up that makes the lattices lower semimodular, which prunes far better than the other.
    pub fn best(class: LatticeClass) -> Self {
        let is_upside_down = matches!(class, LatticeClass::Semimodular | LatticeClass::Geometric);
        Self { class, is_upside_down, variant: Variant::Usual }
    }

    /// The other way up.
    pub fn turned(self) -> Self {
        Self { is_upside_down: !self.is_upside_down, ..self }
    }

    /// The same way up, in this `variant`.
    pub fn with(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// Says all that its stored results depend on, such as `semimodular-turned`.
    pub fn name(self) -> String {
        let way = if self.is_best_way_up() { "" } else { "-turned" };
        let variant = match self.variant {
            Variant::Usual => "",
            Variant::Regrouped => "-regrouped",
            Variant::Unpruned => "-unpruned",
        };
        format!("{}{way}{variant}", self.class)
    }

    /// The class of the lattices.
    pub fn class(self) -> LatticeClass {
        self.class
    }

    /// Whether it makes their duals, so that its first level is their atoms.
    pub fn is_upside_down(self) -> bool {
        self.is_upside_down
    }

    /// Whether it is that of [`Self::best`].
    pub fn is_best_way_up(self) -> bool {
        self.is_upside_down == Self::best(self.class).is_upside_down
    }

    /// Whether the class has the lattices that stand one on top of another of its lattices.
    pub fn has_stacks(self) -> bool {
        self.class != LatticeClass::Geometric
    }

    /// Whether it has the lattice of rank 2 with so many `atoms`, which are two or more.
    pub fn has_rank_2(self, atoms: usize) -> bool {
        atoms == 2 || self.class != LatticeClass::Distributive
    }

    /// Whether it allows the levels of one element among `sizes`, and the storeys of one level.
    pub fn has_stacks_like(self, sizes: &[usize]) -> bool {
        let is_allowed = |storey: &[usize]| !matches!(storey, &[atoms] if !self.has_rank_2(atoms));
        (self.has_stacks() || !sizes.contains(&1)) && sizes.split(|&size| size == 1).all(is_allowed)
    }

    fn demands(self) -> Demands {
        Demands::of(self.class, self.is_upside_down, self.variant != Variant::Unpruned)
    }
}

impl Rule for ClassRule {
    type Frontier = Frontier;
    type Level<'a> = Level<'a>;
    type Search = (Orderly, Placing);
    type LastLevels = LastLevel;

    /// Connectors are steps, and so is each loner that could be left out.
    fn some_levels<E: From<Error>>(
        self,
        (orderly, placing): &mut Self::Search,
        above: &Frontier,
        room: Room<'_>,
        cancellation: &Cancellation,
        mut guide: Guide<impl Follow>,
        mut visit: impl FnMut(Level<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let most = [*room.sizes().end(), room.all()];
        orderly.some_sets(self.demands(), above, most, cancellation, &mut guide, |set, guide| {
            let task = Task { set, room, cancellation };
            placing.some_levels(task, guide, &mut visit)
        })
    }

    fn normalise(self, frontier: &mut Frontier) {
        renumbering::normalise(frontier, self.variant != Variant::Usual);
    }

    fn normal_numbers(self, frontier: &mut Frontier) -> Vec<usize> {
        let numbers = renumbering::normalise(frontier, self.variant != Variant::Usual);
        (0..frontier.points).map(|v| numbers.image(v)).collect()
    }

    fn last_levels(self, cancellation: &Cancellation) -> LastLevel {
        LastLevel::new(self.demands(), cancellation)
    }

    fn needs_no_search(self, _points: usize, _atoms: usize) -> bool {
        false
    }

    fn check_listable(self, sizes: &[usize]) -> Result<(), Error> {
        debug_assert!(sizes.len() > 1 && sizes.iter().all(|&size| size >= LEAST_SIZE));
        if sizes.iter().any(|&size| size > MOST_POINTS) {
            return Err(Error::OutOfReach(
                "in a class, a level has at most 64 elements, unless those next to it have one",
            ));
        }
        Ok(())
    }

    fn check_countable(self, sizes: &[usize]) -> Result<(), Error> {
        self.check_listable(sizes)
    }

    fn most_inner(self) -> usize {
        MOST_POINTS
    }

    fn scope(self, inner: usize) -> Scope {
        let spare = match self.class {
            // Nearly all the work is right below the coatoms, and gathering would do it again.
            LatticeClass::Geometric => inner,
            class if class.has_duals() => inner * 2 / 5,
            _ => inner / 4,
        };
        Scope {
            fewest_levels: 2,
            // No geometric lattice has fewer coatoms than atoms (a theorem of C. Greene).
            has_no_fewer_atoms: self.class == LatticeClass::Geometric && self.is_upside_down,
            stands_for_duals: false,
            gathered_levels: 1,
            spare: spare + usize::from(self.variant != Variant::Usual),
        }
    }
}
