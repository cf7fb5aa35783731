//! The independent sets of a subproblem with only a few live items, which are simply listed.
//!
//! The items get the *places* 0, 1, ..., so that a subset of them is a small number. All subsets are worked on at once,
//! whether independent or not, since the branches of a search would be mispredicted.

use rank3_core::{PointSet, members};

use crate::bits::Bits;
use crate::orbits::Orbits;

/// The independent sets of this many items are listed in less time than a look-up takes.
pub(crate) const LISTED: u32 = 5;
const PLACES: usize = LISTED as usize;
const SUBSETS: usize = 1 << PLACES;

/// For each place and each subset: all bits set if it has that place, and otherwise none.
static HAS: [[u16; SUBSETS]; PLACES] = {
    let mut table = [[0; SUBSETS]; PLACES];
    let mut i = 0;
    while i < PLACES * SUBSETS {
        let (place, subset) = (i / SUBSETS, i % SUBSETS);
        table[place][subset] = u16::MAX * (subset >> place & 1) as u16;
        i += 1;
    }
    table
};

/// For each subset, those that are disjoint from it, as bits.
static DISJOINT: [u32; SUBSETS] = {
    let mut table = [0; SUBSETS];
    let mut i = 0;
    while i < SUBSETS * SUBSETS {
        let (subset, other) = (i / SUBSETS, i % SUBSETS);
        table[subset] |= ((subset & other == 0) as u32) << other;
        i += 1;
    }
    table
};

/// Adds the polynomial of a subproblem of at most [`LISTED`] items to `sum`, a term at a time.
#[inline(always)]
pub(crate) fn list<const W: usize>(
    items: &Orbits<W>,
    mut live: Bits<W>,
    bare: PointSet,
    sum: &mut [u64],
) {
    let subsets_of_live = u32::MAX >> (SUBSETS - (1 << live.size()));
    // Spare places hold item 0, and the subsets that have one are left out at the end.
    let mut placed = [0; PLACES];
    for item in &mut placed {
        *item = live.take_least();
    }
    // As bits. These are subsets of the places so far.
    let mut independent = 1u32;
    for (place, &item) in placed.iter().enumerate() {
        let row = &items.rows[item];
        let conflicts = placed[..place]
            .iter()
            .rfold(0, |later, &other| later << 1 | usize::from(row.contains(other)));
        independent |= (independent & DISJOINT[conflicts]) << (1 << place);
    }
    // A loop of its own: the compiler may not unroll a longer one, which slows a count by an eighth.
    let mut bare = [bare; SUBSETS];
    let mut connectors = [0u16; SUBSETS];
    for (&item, has) in placed.iter().zip(&HAS) {
        let (cover, length) = (items.covers[item], u16::from(items.lengths[item]));
        for subset in 0..SUBSETS {
            bare[subset] &= !(has[subset] & cover);
            // Bound: a few lengths, each below 256.
            connectors[subset] = connectors[subset].wrapping_add(has[subset] & length);
        }
    }
    // Bound: as before, with at most 16 points.
    let degree = |subset: usize| connectors[subset].wrapping_add(bare[subset].count_ones() as u16);
    let degrees: [u16; SUBSETS] = std::array::from_fn(degree);
    for subset in members(independent & subsets_of_live) {
        let coefficient = &mut sum[usize::from(degrees[subset % SUBSETS])];
        // Bound: see `TOO_LARGE` in `independent_sets`.
        *coefficient = coefficient.wrapping_add(1);
    }
}
