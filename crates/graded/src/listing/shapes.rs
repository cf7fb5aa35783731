//! The *shapes* of the storeys with some number of elements: the sizes of their levels.
//!
//! Without a class, any sizes from 2 on will do. In a class very few of them do, and they are far too many to
//! try. So a shape is grown a level at a time, with the frontiers that its upper parts have, until none is left.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rank3_core::{Cancellation, LatticeClass};

use crate::class::ClassRule;
use crate::error::Error;
use crate::rule::{Frontier, LEAST_SIZE, LastLevels, Level, Room, Rule};

/// Where the frontiers of one more level take more, all shapes that go on from there are tried.
const MOST_BYTES: u64 = 50_000_000;

type Frontiers = BTreeSet<<ClassRule as Rule>::Frontier>;

/// Hands `visit` each shape of so many `elements` and `levels` that a storey of `class` has, and perhaps others.
/// Top and bottom count for neither.
pub fn each_shape<E: From<Error>>(
    class: Option<LatticeClass>,
    elements: usize,
    levels: RangeInclusive<usize>,
    cancellation: &Cancellation,
    mut visit: impl FnMut(&[usize]) -> Result<(), E>,
) -> Result<(), E> {
    let rule = class.map(ClassRule::best);
    if elements == 0 && levels.contains(&0) {
        visit(&[])?;
    }
    if elements >= LEAST_SIZE
        && levels.contains(&1)
        && rule.is_none_or(|rule| rule.has_rank_2(elements))
    {
        visit(&[elements])?;
    }
    let mut growth = Growth { levels, sizes: Vec::new(), rule, cancellation, visit };
    for first in growth.next_sizes(elements) {
        let frontiers = rule.map(|_| Frontiers::from([Frontier::first(first)]));
        growth.grow(first, elements - first, frontiers)?;
    }
    Ok(())
}

struct Growth<'a, V> {
    levels: RangeInclusive<usize>,
    /// From the end at which the rule begins.
    sizes: Vec<usize>,
    rule: Option<ClassRule>,
    cancellation: &'a Cancellation,
    visit: V,
}

impl<E: From<Error>, V: FnMut(&[usize]) -> Result<(), E>> Growth<'_, V> {
    /// Those of a next level that is not the last, where so many elements are `left` for it and the later ones.
    fn next_sizes(&self, left: usize) -> RangeInclusive<usize> {
        let later = self.levels.start().saturating_sub(self.sizes.len() + 1).max(1);
        let has_room = self.sizes.len() + 2 <= *self.levels.end();
        LEAST_SIZE..=if has_room { left.saturating_sub(later * LEAST_SIZE) } else { 0 }
    }

    /// Visits the shapes that go on with this `size`, and then have so many elements `left`. `frontiers` are
    /// those of that level, if they are known.
    fn grow(&mut self, size: usize, left: usize, frontiers: Option<Frontiers>) -> Result<(), E> {
        if frontiers.as_ref().is_some_and(Frontiers::is_empty) {
            return Ok(());
        }
        self.sizes.push(size);
        let known = self.rule.zip(frontiers.as_ref());
        if self.levels.contains(&(self.sizes.len() + 1)) && self.may_end(known, left)? {
            let mut shape = [&self.sizes[..], &[left]].concat();
            if self.rule.is_some_and(ClassRule::is_upside_down) {
                shape.reverse();
            }
            (self.visit)(&shape)?;
        }
        let mut by_size = match known.map(|(rule, above)| self.below(rule, above, left)).transpose()
        {
            Err(Error::ENOUGH) => None,
            by_size => by_size?,
        };
        drop(frontiers);
        for next in self.next_sizes(left) {
            self.grow(
                next,
                left - next,
                by_size.as_mut().map(|all| std::mem::take(&mut all[next])),
            )?;
        }
        self.sizes.pop();
        Ok(())
    }

    fn may_end(&self, known: Option<(ClassRule, &Frontiers)>, atoms: usize) -> Result<bool, Error> {
        let Some((rule, frontiers)) = known else { return Ok(true) };
        let mut last_levels = rule.last_levels(self.cancellation);
        for frontier in frontiers {
            if last_levels.count(frontier, atoms)? > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The frontiers of the next level by its size, unless they are more than enough.
    fn below(
        &self,
        rule: ClassRule,
        above: &Frontiers,
        left: usize,
    ) -> Result<Vec<Frontiers>, Error> {
        let (least, most) = self.next_sizes(left).into_inner();
        let room = Room::Elements { least, most, all: left };
        let mut by_size = vec![Frontiers::new(); most + 1];
        let mut bytes = 0;
        let (search, below) = &mut Default::default();
        for frontier in above.iter().filter(|_| least <= most) {
            rule.each_level(search, frontier, room, self.cancellation, |mut level| {
                level.frontier(below)?;
                rule.normalise(below);
                if by_size[level.size()].insert(below.clone()) {
                    bytes += below.bytes();
                }
                if bytes > MOST_BYTES { Err(Error::ENOUGH) } else { Ok(()) }
            })?;
        }
        Ok(by_size)
    }
}
