//! Each lattice with given level sizes, once.
//!
//! The levels of one element cut a lattice into *storeys*, which do not hinder each other. Each storey
//! is built a level at a time, from the end that suits it, and below each of its forms come all forms
//! of the next.

mod shapes;
mod walk;

use std::ops::ControlFlow;
use std::time::Duration;

use rank3_core::{Cancellation, GradedLattice, LatticeClass, Part, are_ruled_out};

use crate::class::ClassRule;
use crate::error::{Error, Result};
use crate::forecast::number_of_lattices;
use crate::rule::Rule;
use crate::search::Place;

pub use shapes::each_shape;
pub use walk::VisitLattice;
use walk::{Passage, Step};

const MOST_ELEMENTS: usize = 20_000;
const MOST_LEVELS: usize = 200;
/// Upper parts are dealt at the first level that has this many for each part.
const SHARES: u64 = 200;

/// Refuses `sizes` of which no lattice is handed out, by any method.
pub fn check_sizes(sizes: &[usize]) -> Result<()> {
    if sizes.len() > MOST_LEVELS {
        return Err(Error::OutOfReach("there must be at most 200 levels"));
    }
    if sizes.iter().any(|&size| size > MOST_ELEMENTS) {
        return Err(Error::OutOfReach("a level may have at most 20000 elements"));
    }
    Ok(())
}

/// All lattices with some level sizes, ready to be listed.
pub struct Listing {
    rule: Rule,
    /// Whether the sizes are ruled out without a search.
    is_empty: bool,
    /// The sizes of each storey of two or more levels, from the end at which it is begun.
    storeys: Vec<Vec<usize>>,
    steps: Vec<Step>,
    /// With only the covers that all the lattices have: those of the levels of one element.
    skeleton: GradedLattice,
}

impl Listing {
    /// Refuses `sizes` that pass a limit.
    pub fn new(sizes: &[usize], class: Option<LatticeClass>) -> Result<Self> {
        check_sizes(sizes)?;
        // Each level as the range of its elements.
        let mut levels = Vec::new();
        let mut first = 0;
        for size in sizes {
            levels.push(first..first + size);
            first += size;
        }
        // The only element of a level covers all of the next, and is covered by all of the one before.
        let mut covers = Vec::new();
        for (upper, lower) in levels.iter().zip(levels.iter().skip(1)) {
            if upper.len() == 1 || lower.len() == 1 {
                for element in lower.clone() {
                    covers.extend(upper.clone().map(|above| (element, above)));
                }
            }
        }
        let skeleton = GradedLattice::new(sizes.to_vec(), covers);
        let in_class = class.map(ClassRule::best);
        let rule = Rule::from(in_class);
        let is_empty = are_ruled_out(sizes, class);
        let mut listing = Self { rule, is_empty, storeys: Vec::new(), steps: Vec::new(), skeleton };
        if is_empty {
            return Ok(listing);
        }
        for storey in levels.split(|level| level.len() == 1).filter(|storey| storey.len() > 1) {
            let mut storey = storey.to_vec();
            // A wide level costs least when it is the last. Turning over keeps the isomorphism classes.
            let downwards = storey.iter().map(|level| level.len());
            let is_turned = match in_class {
                Some(rule) if !rule.class().has_duals() => rule.is_upside_down(),
                _ => downwards.clone().rev().lt(downwards),
            };
            if is_turned {
                storey.reverse();
            }
            let sizes = Vec::from_iter(storey.iter().map(|level| level.len()));
            rule.check_listable(&sizes)?;
            listing.steps.extend(storey.windows(2).enumerate().map(|(position, pair)| Step {
                sizes: sizes[position + 1..].to_vec(),
                place: Place { first_point: pair[0].start, first_new: pair[1].start },
                start: (position == 0).then(|| pair[0].len()),
            }));
            listing.storeys.push(sizes);
        }
        Ok(listing)
    }

    /// About how many lattices there are, from a sample that takes about `patience`, if that can tell.
    pub fn length(&self, patience: Duration, cancellation: &Cancellation) -> Result<Option<u64>> {
        let of_storey = |sizes: &Vec<usize>| {
            let patience = patience / self.storeys.len() as u32;
            number_of_lattices(self.rule, sizes, patience, cancellation)
        };
        let length: Result<Option<f64>> = self.storeys.iter().map(of_storey).product();
        Ok(length?.map(|length| length as u64))
    }

    /// Hands `visit` each lattice of `part`, until that breaks. Says whether it did.
    pub fn each(
        &self,
        part: Part,
        cancellation: &Cancellation,
        visit: VisitLattice<'_>,
    ) -> Result<bool> {
        if self.is_empty {
            return Ok(false);
        }
        let walk = |steps: usize, dealt, part, visit: VisitLattice<'_>| {
            let steps = &self.steps[..steps];
            Passage { rule: self.rule, steps, dealt, part, cancellation }
                .walk(&self.skeleton, visit)
        };
        // Every part takes the first `dealt` steps alike, and then only its share of what they make.
        let mut dealt = self.steps.len().min(1);
        while part.modulus() > 1 && dealt < self.steps.len() {
            let mut wanted = SHARES.saturating_mul(part.modulus()).min(1 << 24);
            let has_enough = walk(dealt, 0, Part::WHOLE, &mut |_| {
                wanted -= 1;
                if wanted == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            if has_enough {
                break;
            }
            dealt += 1;
        }
        walk(self.steps.len(), dealt, part, visit)
    }
}
