//! All that can come below a frontier, within some number of elements.
//!
//! A *lower part* is a last level, or else a level with a lower part below its frontier. That recursion
//! is all there is, but its results are remembered for each frontier.

use rank3_core::Cancellation;
use rustc_hash::FxHashMap;

use crate::count_table::{CountTable, LowerCount, Sums, UpperCount};
use crate::error::Error;
use crate::frontier::Frontier;
use crate::last_level::LastLevel;
use crate::orderly::Orderly;

/// The most frontiers that are remembered. Each takes about 300 bytes.
const MOST_REMEMBERED: usize = 900_000;

/// The number of coatoms, and the room.
type Limits = (usize, usize);

/// What is known to come below frontiers. Whatever it forgets is only found again.
#[derive(Default)]
pub(crate) struct Memory {
    known: FxHashMap<Limits, FxHashMap<Frontier, Box<[LowerCount]>>>,
    count: usize,
}

impl Memory {
    #[inline]
    fn get(&self, limits: Limits, frontier: &Frontier) -> Option<&[LowerCount]> {
        Some(self.known.get(&limits)?.get(frontier)?)
    }

    fn insert(&mut self, limits: Limits, frontier: &Frontier, lowers: &CountTable) {
        if self.count >= MOST_REMEMBERED {
            self.forget_half();
        }
        self.known.entry(limits).or_default().insert(frontier.clone(), lowers.entries().collect());
        self.count += 1;
    }

    /// The wider a frontier, the less often it comes again. So the widest go first.
    fn forget_half(&mut self) {
        let mut widest = 9;
        while self.count > MOST_REMEMBERED / 2 {
            widest -= 1;
            for known in self.known.values_mut() {
                known.retain(|frontier, _| frontier.points <= widest);
                known.shrink_to_fit();
            }
            self.count = self.known.values().map(FxHashMap::len).sum();
        }
    }
}

/// Finds the lower parts below frontiers, for one number of coatoms. Each method adds to `table` those
/// that have up to `room` elements.
pub(crate) struct Descent<'a> {
    /// No lower part may have fewer atoms.
    pub(crate) coatoms: usize,
    pub(crate) memory: Memory,
    /// Each depth of the recursion needs one of each, and leaves them here for the next.
    spare: Vec<(Orderly, Frontier)>,
    last_level: LastLevel,
    cancellation: &'a Cancellation,
}

impl<'a> Descent<'a> {
    pub(crate) fn new(memory: Memory, cancellation: &'a Cancellation) -> Self {
        Self {
            coatoms: 0,
            memory,
            spare: Vec::new(),
            last_level: LastLevel::new(cancellation),
            cancellation,
        }
    }

    /// The lower parts of one level.
    pub(crate) fn last_levels(
        &mut self,
        frontier: &Frontier,
        room: usize,
        table: &mut CountTable,
    ) -> Result<(), Error> {
        debug_assert!(2 <= self.coatoms && self.coatoms <= room);
        let counts = self.last_level.counts(frontier, room)?;
        for (atoms, &count) in counts.iter().enumerate().skip(self.coatoms) {
            let sums = match atoms == self.coatoms {
                true => Sums { equal: count, ..Sums::default() },
                false => Sums { more: count, ..Sums::default() },
            };
            table.add(UpperCount::EMPTY, LowerCount { elements: atoms, levels: 1, sums });
        }
        Ok(())
    }

    /// The lower parts below each next level of this `size`. That level takes none of the `room`, and
    /// what is added is each lower part with `on_top` above it.
    pub(crate) fn through_level(
        &mut self,
        frontier: &Frontier,
        size: usize,
        room: usize,
        on_top: UpperCount,
        table: &mut CountTable,
    ) -> Result<(), Error> {
        let limits = (self.coatoms, room);
        let (mut orderly, mut below) = self.spare.pop().unwrap_or_default();
        orderly.each_level(frontier, size, self.cancellation, |level| {
            level.frontier(&mut below)?;
            below.normalise();
            if let Some(lowers) = self.memory.get(limits, &below) {
                lowers.iter().for_each(|&lower| table.add(on_top, lower));
            } else {
                let lowers = self.all_below(&below, room)?;
                lowers.entries().for_each(|lower| table.add(on_top, lower));
                self.memory.insert(limits, &below, &lowers);
            }
            Ok::<_, Error>(())
        })?;
        self.spare.push((orderly, below));
        Ok(())
    }

    fn all_below(&mut self, frontier: &Frontier, room: usize) -> Result<CountTable, Error> {
        let mut lowers = CountTable::new(room);
        self.last_levels(frontier, room, &mut lowers)?;
        // A level that is not the last must leave room for the atoms.
        for size in 2..=room - self.coatoms {
            let level = UpperCount::EMPTY.with_level(size);
            self.through_level(frontier, size, room - size, level, &mut lowers)?;
        }
        Ok(lowers)
    }
}
