//! A numbering of the points by two rounds of colour refinement, in which they colour their shadows
//! and the shadows colour them.
//!
//! A colour is a hash. It depends on no numbering, so frontiers that are the same but for that mostly
//! come out equal. No count depends on a colour, since two that collide only leave two points in their
//! old order. But the order of the frontiers decides which part of a run has which. **So any change
//! here needs new versions of all pieces.**
//!
//! Each step takes 16 points or 16 shadows at once, as *lanes*, since a loop over the members of one
//! set would be mispredicted at its end.

use rank3_core::{MAX_COATOMS, Permutation, PointSet};

const LANES: usize = MAX_COATOMS;
pub(crate) const ROUNDS: usize = 2;
/// Points are sorted by a key. Its lowest bits are the old number, which breaks ties; then come the
/// lowest bits of the colour; and the highest bit is set only in lanes that have no point.
const NUMBER_BITS: u32 = 4;
const COLOUR_MASK: u32 = (1 << 27) - 1;
const NO_POINT: u32 = 1 << 31;

type Lanes = [u32; LANES];

/// Renumbers the points of `shadows`, sorts those, and gives the new number of each point. Twins have
/// the same colour, so they stay in their order.
#[inline(always)]
pub(crate) fn renumbered(
    points: usize,
    shadows: &mut [PointSet],
    twins: &[PointSet],
) -> Permutation {
    let colours = colours(points, shadows, twins);
    let keys: Lanes = std::array::from_fn(|v| {
        let colour = (colours[v] & COLOUR_MASK) << NUMBER_BITS;
        (if v < points { colour } else { NO_POINT }) | v as u32
    });
    let places = places_of(&keys, points);
    let numbers: Lanes = std::array::from_fn(|v| if v < points { places[v] } else { v as u32 });

    // The image of a set is the sum of the bits of its points.
    let bits: Lanes = std::array::from_fn(|v| 1 << (numbers[v] % 32));
    for some in shadows.chunks_mut(LANES) {
        let images = sums_within(some, &bits[..points]);
        let places = places_of(&images, some.len());
        for i in 0..some.len() {
            some[places[i] as usize] = images[i] as PointSet;
        }
    }
    // So far only each 16 are sorted among themselves.
    if shadows.len() > LANES {
        shadows.sort_unstable();
    }
    Permutation::from_fn(|v| numbers[v] as usize)
}

/// The colour of each point. It begins as the size of its class of twins.
#[inline(always)]
fn colours(points: usize, shadows: &[PointSet], twins: &[PointSet]) -> Lanes {
    let mut colours = [1; LANES];
    for &class in twins {
        add_within(class, &mut colours, class.count_ones() - 1);
    }
    for _ in 0..ROUNDS {
        let mut of_points = colours;
        of_points.iter_mut().for_each(|colour| *colour = mixed(*colour));
        for some in shadows.chunks(LANES) {
            let mut of_shadows = sums_within(some, &of_points[..points]);
            of_shadows.iter_mut().for_each(|colour| *colour = mixed(*colour));
            for (&shadow, &colour) in some.iter().zip(&of_shadows) {
                add_within(shadow, &mut colours, colour);
            }
        }
    }
    colours
}

/// Spreads the bits, so that different sums of colours seldom agree.
#[inline(always)]
pub(crate) fn mixed(colour: u32) -> u32 {
    (colour ^ colour >> 13).wrapping_mul(0x9e37_79b1) >> 8
}

/// Adds `more` to the value of each point of `set`.
#[inline(always)]
fn add_within(set: PointSet, values: &mut Lanes, more: u32) {
    for (v, value) in values.iter_mut().enumerate() {
        *value = value.wrapping_add(if u32::from(set) & 1 << v == 0 { 0 } else { more });
    }
}

/// For each of `sets`, the sum of the `values` of its points.
#[inline(always)]
fn sums_within(sets: &[PointSet], values: &[u32]) -> Lanes {
    let mut rest: Lanes = std::array::from_fn(|i| sets.get(i).map_or(0, |&set| set.into()));
    let mut sums: Lanes = [0; LANES];
    for &value in values {
        for (sum, rest) in sums.iter_mut().zip(&mut rest) {
            *sum = sum.wrapping_add(if *rest & 1 == 0 { 0 } else { value });
            *rest >>= 1;
        }
    }
    sums
}

/// Where each of the first `count` of `keys` goes when those are sorted. No two of them are equal.
#[inline(always)]
fn places_of(keys: &Lanes, count: usize) -> Lanes {
    let mut places: Lanes = [0; LANES];
    for other in &keys[..count] {
        for (place, key) in places.iter_mut().zip(keys) {
            // Bound: at most 16.
            *place = place.wrapping_add(u32::from(other < key));
        }
    }
    places
}
