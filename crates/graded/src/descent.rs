//! The descent: all that can come below a frontier, within some bounds. `docs/proofs/totals.md` has it under that name.
//!
//! Let L(F, e) be the continuations of the frontier F that have at most e elements, and b atoms or more. Then
//!
//! ```text
//! L(F, e) = the last levels below F that have from b to e elements
//!         + the sum, over the levels M below F that have from 2 to e - b elements,
//!           of M on top of L(the frontier of M, e - |M|).
//! ```
//!
//! Levels are taken once up to the group of F. So each continuation comes once, by the theorem of
//! `docs/proofs/levels.md`. A value of L is a [`CountTable`]: it has their numbers by elements and levels.
//!
//! Draws and the totals of one rank have a narrower [`Scope`] than e alone. Each M takes its share of that too, and what
//! L then says of continuations outside the scope is not the whole truth. Without a class, b is the number of coatoms,
//! and a last level with more than b atoms counts twice, since its dual is not found.
//!
//! **Cost.** Each L(F, e) takes one count of last levels, and one search for the levels M. It is remembered, and
//! serves for any smaller e too. So while the memory lasts, a frontier is searched at most once for each e, with
//! the same other bounds.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use rank3_core::{Part, Watch};

use crate::class::MOST_POINTS;
use crate::count_table::{CountTable, LowerCount, Sums, UpperCount};
use crate::error::Result;
use crate::frontier::{Words, points_of};
use crate::memory::Memory;
use crate::rule::Rule;
use crate::scope::Scope;
use crate::search::{Guide, LEAST_SIZE, Room, Search};

/// Which continuations are wanted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bounds {
    pub(crate) scope: Scope,
    /// The fewest atoms: b, which is 2 or more. It must be the number of coatoms where a storey stands for its dual.
    pub(crate) fewest_atoms: usize,
}

impl Bounds {
    /// The most elements: e.
    pub(crate) fn elements(self) -> usize {
        self.scope.elements()
    }

    /// What they leave below a level of this `size`.
    pub(crate) fn below(self, size: usize) -> Self {
        Self { scope: self.scope.below(size, 1), ..self }
    }

    /// Whether any continuation fits. A scope is exact only for geometric lattices, where no level is narrower than b.
    pub(crate) fn have_room(self) -> bool {
        let levels = self.scope.fewest_levels();
        self.scope.has(levels * self.fewest_atoms, levels)
    }

    /// A number for all of them but e. A bound on the levels that e implies is no bound, and counts as 0. Of two with
    /// the same number, that with the larger e has the wider scope.
    fn shelf(self) -> usize {
        let levels = self.scope.levels();
        let is_bound = levels < self.elements() / LEAST_SIZE || self.scope.fewest_levels() > 1;
        // Bound: both are at most 64.
        (usize::from(is_bound) * levels)
            .wrapping_mul(MOST_POINTS + 1)
            .wrapping_add(self.fewest_atoms)
    }
}

/// Finds L. Its frontiers are normalised, so that they are found again.
pub(crate) struct Descent<'a> {
    rule: Rule,
    /// Invariant: on the shelf of some bounds, it has L for those bounds.
    memory: &'a mut Memory,
    /// Each depth of the recursion takes one, and leaves it here for the next.
    idle: Vec<Box<dyn Search + 'a>>,
    /// Makes one more.
    search: fn(Rule, &'a dyn Watch) -> Box<dyn Search + 'a>,
    watch: &'a dyn Watch,
}

impl<'a> Descent<'a> {
    pub(crate) fn new(rule: Rule, memory: &'a mut Memory, watch: &'a dyn Watch) -> Self {
        Self { rule, memory, idle: Vec::new(), search: Rule::search, watch }
    }

    /// The same with the checks of a count.
    pub(crate) fn audited(self) -> Self {
        Self { search: Rule::audited_search, ..self }
    }

    /// That of all its searches.
    pub(crate) fn flow(mut self) -> BigInt {
        self.idle.iter_mut().map(|search| search.take_flow()).sum()
    }

    /// Hands `visit` each entry of L, and perhaps further ones outside the scope. The `bounds` have room.
    pub(crate) fn each_count(
        &mut self,
        frontier: &Words,
        bounds: Bounds,
        mut visit: impl FnMut(LowerCount),
    ) -> Result<()> {
        if let Some(known) = self.memory.get(bounds.shelf(), frontier, bounds.elements()) {
            known.iter().for_each(|&lower| visit(lower));
            return Ok(());
        }
        let mut table = CountTable::new(bounds.elements());
        self.add_last_levels(frontier, bounds, Part::WHOLE, &mut table)?;
        if let Some(most) = (LEAST_SIZE..).take_while(|&size| bounds.below(size).have_room()).last()
        {
            self.add_longer(frontier, bounds, LEAST_SIZE..=most, &mut table)?;
        }
        let counts = Box::from_iter(table.entries());
        counts.iter().for_each(|&lower| visit(lower));
        self.memory.insert(bounds.shelf(), frontier, bounds.elements(), counts);
        Ok(())
    }

    /// Adds to `table` one `part` of the first term of L: the continuations of one level.
    pub(crate) fn add_last_levels(
        &mut self,
        frontier: &Words,
        bounds: Bounds,
        part: Part,
        table: &mut CountTable,
    ) -> Result<()> {
        debug_assert!(bounds.have_room());
        if bounds.scope.fewest_levels() > 1 {
            return Ok(());
        }
        let mut search = self.idle_search();
        let counts = search.last_levels(frontier, bounds.scope.widest(), Guide::dealt_to(part))?;
        for (atoms, &count) in counts.iter().enumerate().skip(bounds.fewest_atoms) {
            let is_counted_twice = self.rule.stands_for_duals() && atoms > bounds.fewest_atoms;
            let sums = Sums::of(count, is_counted_twice);
            table.add(UpperCount::EMPTY, LowerCount { elements: atoms, levels: 1, sums });
        }
        self.idle.push(search);
        Ok(())
    }

    /// Adds to `table` the terms of the sum in L whose level M has one of these `sizes`. The table has a place for
    /// just e elements, so it drops any entry that has more.
    pub(crate) fn add_longer(
        &mut self,
        frontier: &Words,
        bounds: Bounds,
        sizes: RangeInclusive<usize>,
        table: &mut CountTable,
    ) -> Result<()> {
        debug_assert_eq!(table.room(), bounds.elements());
        let (least, most) = sizes.into_inner();
        let room = Room::Elements { least, most, all: bounds.elements() };
        let mut search = self.idle_search();
        search.each_frontier(frontier, room, |below| {
            let size = points_of(below);
            // Made where it is used, so that the compiler knows its count and spares the products.
            let add = |lower| table.add(UpperCount::EMPTY.with_level(size), lower);
            self.each_count(below, bounds.below(size), add)
        })?;
        self.idle.push(search);
        Ok(())
    }

    fn idle_search(&mut self) -> Box<dyn Search + 'a> {
        self.idle.pop().unwrap_or_else(|| (self.search)(self.rule, self.watch))
    }
}
