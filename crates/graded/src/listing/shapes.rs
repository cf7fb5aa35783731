//! The *shapes* of the storeys with some number of elements: the sizes of their levels.
//!
//! Without a class, any sizes from 2 on will do. In a class very few of them do, and they are far too many to
//! try. So a shape is grown a level at a time, with the frontiers that its upper parts have, until none is left.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rank3_core::{Cancellation, Claim, LatticeClass};

use crate::class::ClassRule;
use crate::error::{Error, Result, was_broken_off};
use crate::frontier::{Words, bytes_of, points_of};
use crate::rule::Rule;
use crate::search::{LEAST_SIZE, Room, Search};

/// Where the frontiers of one more level take more, all shapes that go on from there are tried.
const MOST_BYTES: u64 = 50_000_000;

type VisitShape<'a> = &'a mut dyn FnMut(&[usize]) -> Result<()>;
type Frontiers = BTreeSet<Box<Words>>;

/// Hands `visit` each shape of so many `elements` and `levels` that a storey of `class` has, and perhaps others.
/// Top and bottom count for neither.
pub fn each_shape(
    class: Option<LatticeClass>,
    elements: usize,
    levels: RangeInclusive<usize>,
    cancellation: &Cancellation,
    visit: VisitShape<'_>,
) -> Result<()> {
    let rule = class.map(ClassRule::best);
    if elements == 0 && levels.contains(&0) {
        visit(&[])?;
    }
    if elements >= LEAST_SIZE
        && levels.contains(&1)
        && rule.is_none_or(|rule| rule.class().has_rank_2(elements))
    {
        visit(&[elements])?;
    }
    let search = Rule::from(rule).search(cancellation);
    let is_upside_down = rule.is_some_and(ClassRule::is_upside_down);
    let claim = cancellation.claim();
    let mut growth = Growth { levels, sizes: Vec::new(), is_upside_down, search, claim, visit };
    for first in growth.next_sizes(elements) {
        let frontiers = rule.map(|rule| Frontiers::from([Rule::InClass(rule).first(first)]));
        growth.grow(first, elements - first, frontiers)?;
    }
    Ok(())
}

struct Growth<'a> {
    levels: RangeInclusive<usize>,
    /// From the end at which the rule begins.
    sizes: Vec<usize>,
    is_upside_down: bool,
    search: Box<dyn Search + 'a>,
    claim: Claim,
    visit: VisitShape<'a>,
}

impl Growth<'_> {
    /// Those of a next level that is not the last, where so many elements are `left` for it and the later ones.
    fn next_sizes(&self, left: usize) -> RangeInclusive<usize> {
        let later = self.levels.start().saturating_sub(self.sizes.len() + 1).max(1);
        let has_room = self.sizes.len() + 2 <= *self.levels.end();
        LEAST_SIZE..=if has_room { left.saturating_sub(later * LEAST_SIZE) } else { 0 }
    }

    /// Visits the shapes that go on with this `size`, and then have so many elements `left`. `frontiers` are
    /// those of that level, if they are known.
    fn grow(&mut self, size: usize, left: usize, frontiers: Option<Frontiers>) -> Result<()> {
        if frontiers.as_ref().is_some_and(Frontiers::is_empty) {
            return Ok(());
        }
        self.sizes.push(size);
        if self.levels.contains(&(self.sizes.len() + 1))
            && self.may_end(frontiers.as_ref(), left)?
        {
            let mut shape = [&self.sizes[..], &[left]].concat();
            if self.is_upside_down {
                shape.reverse();
            }
            (self.visit)(&shape)?;
        }
        let mut by_size = frontiers.map_or(Ok(None), |above| self.below(above, left))?;
        for next in self.next_sizes(left) {
            let below = by_size.as_mut().map(|all| std::mem::take(&mut all[next]));
            self.grow(next, left - next, below)?;
        }
        self.sizes.pop();
        Ok(())
    }

    fn may_end(&mut self, frontiers: Option<&Frontiers>, atoms: usize) -> Result<bool> {
        for frontier in frontiers.into_iter().flatten() {
            if self.search.count(frontier, atoms)? > 0 {
                return Ok(true);
            }
        }
        Ok(frontiers.is_none())
    }

    /// The frontiers of the next level by its size, unless they are more than enough.
    fn below(&mut self, above: Frontiers, left: usize) -> Result<Option<Vec<Frontiers>>> {
        let (least, most) = self.next_sizes(left).into_inner();
        let room = Room::Elements { least, most, all: left };
        let mut by_size = vec![Frontiers::new(); most + 1];
        let mut bytes = 0;
        let outcome = above.iter().filter(|_| least <= most).try_for_each(|frontier| {
            self.search.each_frontier(frontier, room, |below| {
                if by_size[points_of(below)].insert(below.into()) {
                    bytes += bytes_of(below);
                    self.claim.cover(bytes as usize)?;
                }
                if bytes > MOST_BYTES { Err(Error::ENOUGH) } else { Ok(()) }
            })
        });
        Ok((!was_broken_off(outcome)?).then_some(by_size))
    }
}
