//! A numbering of the points by two rounds of colour refinement, in which they colour their shadows
//! and the shadows colour them. Stored parts of runs rest on every number here.
//!
//! Each step takes 16 points or 16 shadows at once, as *lanes*, since a loop over the members of one
//! set would be mispredicted at its end.

use rank3_core::{MAX_COATOMS, Permutation, PointSet};

const LANES: usize = MAX_COATOMS;

type Lanes = [u32; LANES];

/// Renumbers the points of `shadows`, sorts those, and gives the new number of each point.
#[inline(always)]
pub(crate) fn renumbered(
    points: usize,
    shadows: &mut [PointSet],
    twins: &[PointSet],
) -> Permutation {
    let mut colours = [1; LANES];
    for &class in twins {
        add_within(class, &mut colours, class.count_ones() - 1);
    }
    for _ in 0..2 {
        let old = mixed(colours);
        for some in shadows.chunks(LANES) {
            let of_shadows = mixed(sums_within(some, &old[..points]));
            for (&shadow, &colour) in some.iter().zip(&of_shadows) {
                add_within(shadow, &mut colours, colour);
            }
        }
    }
    let keys: Lanes = std::array::from_fn(
        |v| if v < points { colours[v] << 5 >> 1 } else { u32::MAX << 4 } | v as u32,
    );
    let mut places = places_of(&keys, points);
    let mut images = [0; LANES];
    for v in 0..LANES {
        places[v] = if v < points { places[v] } else { v as u32 };
        images[v] = 1 << (places[v] % 32);
    }
    for some in shadows.chunks_mut(LANES) {
        let renumbered = sums_within(some, &images[..points]);
        let places = places_of(&renumbered, some.len());
        (0..some.len()).for_each(|i| some[places[i] as usize] = renumbered[i] as PointSet);
    }
    if shadows.len() > LANES {
        shadows.sort_unstable();
    }
    let places: [u8; LANES] = std::array::from_fn(|v| places[v] as u8);
    Permutation::from_images(&places).expect("the keys are distinct")
}

#[inline(always)]
fn mixed(mut lanes: Lanes) -> Lanes {
    lanes.iter_mut().for_each(|x| *x = (*x ^ *x >> 13).wrapping_mul(0x9e37_79b1) >> 8);
    lanes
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
    let mut places = [0; LANES];
    for other in &keys[..count] {
        places.iter_mut().zip(keys).for_each(|(place, key)| *place += u32::from(other < key));
    }
    places
}
