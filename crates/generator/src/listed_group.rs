//! The group of a seed, listed, as it acts on the undecided pairs.

use rank3_core::{Adjacency, MAX_COATOMS, Permutation, PointSet, edge_count, edges, members};

use crate::seed::{LONGEST_ORBIT, Seed};

/// A set of undecided pairs, by their numbers in a [`ListedGroup`].
pub(crate) type PairSet = u128;

#[derive(Default)]
pub(crate) struct ListedGroup {
    /// The undecided pairs, short orbits first: those break symmetry with the fewest branches.
    pub(crate) pairs: Vec<PointSet>,
    /// For each point, the pairs at it.
    pub(crate) at: [PairSet; MAX_COATOMS],
    /// Just the identity, if no pair is moved.
    pub(crate) elements: Vec<Permutation>,
    /// Whether those are all.
    is_whole: bool,
    /// For each element, the pairs that it moves.
    moved: Vec<PairSet>,
    /// For each pair, its image under each element.
    images: Vec<u8>,
}

/// An orbit of a subgroup. Its first pair has the highest bit of a subset.
pub(crate) struct Orbit {
    pub(crate) set: PairSet,
    pub(crate) length: usize,
    pairs: [u8; LONGEST_ORBIT],
}

impl Orbit {
    /// The number of the pair that has `bit`.
    pub(crate) fn pair(&self, bit: usize) -> usize {
        usize::from(self.pairs[bit])
    }
}

impl ListedGroup {
    pub(crate) fn assign(&mut self, seed: &Seed) {
        let mut orbits: Vec<Adjacency> = seed.orbits().collect();
        orbits.sort_by_cached_key(edge_count);
        self.pairs.clear();
        self.at = [0; MAX_COATOMS];
        let mut number = [[0; MAX_COATOMS]; MAX_COATOMS];
        let ends = |pair: PointSet| (pair.trailing_zeros() as usize, pair.ilog2() as usize);
        orbits.iter().flat_map(|&orbit| edges(orbit)).for_each(|pair| {
            let (u, v) = ends(pair);
            let next = self.pairs.len();
            number[u][v] = next as u8;
            number[v][u] = next as u8;
            self.at[u] |= 1 << next;
            self.at[v] |= 1 << next;
            self.pairs.push(pair);
        });
        match &seed.group {
            Some(group) if orbits.len() < self.pairs.len() => self.elements = group.elements(),
            _ => self.elements = vec![Permutation::IDENTITY],
        }
        self.is_whole =
            seed.group.as_ref().is_some_and(|group| group.order() == self.elements.len() as u64);
        self.moved.clear();
        self.moved.resize(self.elements.len(), 0);
        self.images.clear();
        for (i, &pair) in self.pairs.iter().enumerate() {
            let (u, v) = ends(pair);
            for (g, moved) in self.elements.iter().zip(&mut self.moved) {
                let image = number[g.image(u)][g.image(v)];
                self.images.push(image);
                *moved |= if usize::from(image) == i { 0 } else { 1 << i };
            }
        }
    }

    /// The element that generates `subgroup`, if that is known to have at most two. The identity is first in it.
    pub(crate) fn involution(&self, subgroup: &[u32]) -> Option<&Permutation> {
        let (&[g] | &[_, g]) = subgroup else { return None };
        self.is_whole.then(|| &self.elements[g as usize])
    }

    pub(crate) fn all_pairs(&self) -> PairSet {
        (1 << self.pairs.len()) - 1
    }

    fn images_of(&self, pair: usize) -> &[u8] {
        &self.images[pair * self.elements.len()..][..self.elements.len()]
    }

    /// The orbit of the first pair of `undecided` that `subgroup` moves.
    pub(crate) fn next_orbit(&self, subgroup: &[u32], undecided: PairSet) -> Option<Orbit> {
        let moved = subgroup.iter().fold(0, |moved, &g| moved | self.moved[g as usize]);
        let images = self.images_of(members(moved & undecided).next()?);
        let set = subgroup.iter().fold(0, |set: PairSet, &g| set | 1 << images[g as usize]);
        let mut orbit = Orbit { set, length: set.count_ones() as usize, pairs: [0; LONGEST_ORBIT] };
        for (place, pair) in orbit.pairs[..orbit.length].iter_mut().rev().zip(members(set)) {
            *place = pair as u8;
        }
        Some(orbit)
    }

    /// For each bit of `orbit` in turn, appends its image under each element of `stack[subgroup]`.
    pub(crate) fn push_bit_images(
        &self,
        orbit: &Orbit,
        subgroup: std::ops::Range<usize>,
        stack: &mut Vec<u32>,
    ) {
        let mut bit_of = [0u8; 128];
        (0..orbit.length).for_each(|bit| bit_of[orbit.pair(bit) % 128] = bit as u8);
        for bit in 0..orbit.length {
            let images = self.images_of(orbit.pair(bit));
            let start = stack.len();
            stack.extend_from_within(subgroup.clone());
            for entry in &mut stack[start..] {
                let image = bit_of[usize::from(images[*entry as usize]) % 128];
                // Bound: an orbit has at most `LONGEST_ORBIT` pairs, which is 32.
                *entry = 1u32.wrapping_shl(image.into());
            }
        }
    }
}
