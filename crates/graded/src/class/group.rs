//! From some permutations of up to 64 points to the group that they generate.

use rank3_core::Claim;
use rustc_hash::FxHashSet;

use super::twins::{Permutation, Twins, factors_of_order, size};
use crate::error::Error;

/// The most representatives that a group may have, of 64 bytes each. That allows 9!, and not 10!.
pub(super) const MOST_COSETS: usize = 1 << 20;
/// What one takes in the list and the index as they grow, and in the frontier and the words that are made of them.
const BYTES_OF_COSET: usize = 400;
/// Up to so many representatives, going through them is quicker than a hash table.
const FEW_COSETS: usize = 8;

/// Classes of twins and the *representatives* of their cosets, as in [`rank3_symmetry::Group`], while they are found.
#[derive(Default)]
pub(super) struct Group {
    /// Disjoint sets of two or more points. They need not be runs.
    pub(super) classes: Vec<u64>,
    /// The representatives, but for the identity.
    pub(super) cosets: Vec<Permutation>,
    /// Those of `cosets`, if they are more than a few.
    index: FxHashSet<Permutation>,
    /// Representatives that generate all of `cosets`.
    needed: Vec<Permutation>,
    /// It gives up at so many cosets, with that of the identity.
    too_many: usize,
    claim: Claim,
}

enum Stop {
    /// These two points are twins too.
    Swap(u64),
    Beyond(Error),
}

impl Group {
    pub(super) fn new(claim: Claim) -> Self {
        Self { claim, ..Self::default() }
    }

    /// Becomes the group on `degree` points that `generators` and the permutations of `twins` generate.
    ///
    /// Any two points that it swaps while it fixes all others become twins, if that is noticed. It only
    /// makes the cosets fewer, and nothing rests on the classes being as large as they could be.
    pub(super) fn generate(
        &mut self,
        degree: usize,
        twins: Twins,
        generators: &[Permutation],
        too_many: usize,
    ) -> Result<(), Error> {
        self.too_many = too_many;
        self.find_twins(degree, twins, generators);
        loop {
            match self.close(degree, generators) {
                Ok(()) => return Ok(()),
                Err(Stop::Swap(pair)) => self.unite(pair),
                Err(Stop::Beyond(limit)) => return Err(limit),
            }
            self.make_normal(generators);
        }
    }

    /// Becomes a subgroup of that: the permutations of the twins that the generators show at once.
    pub(super) fn find_twins(&mut self, degree: usize, twins: Twins, generators: &[Permutation]) {
        self.classes.clear();
        self.classes.extend(twins.classes());
        self.cosets.clear();
        for g in generators {
            let moved = g.moved(degree);
            if size(moved) == 2 {
                self.unite(moved);
            }
        }
        self.make_normal(generators);
    }

    /// Of its order.
    pub(super) fn factors(&self) -> impl Iterator<Item = u64> {
        factors_of_order(self.classes.iter().copied(), self.cosets.len())
    }

    /// Makes one class of the twins in `set` and all their twins. With (u v) and (v w) a group has (u w).
    fn unite(&mut self, mut set: u64) {
        self.classes.retain(|&class| {
            let is_apart = class & set == 0;
            set |= if is_apart { 0 } else { class };
            is_apart
        });
        self.classes.push(set);
    }

    /// Unites until each generator takes classes to classes. The images of twins are twins.
    fn make_normal(&mut self, generators: &[Permutation]) {
        loop {
            let of_generator = |g: &Permutation| {
                let mut images = self.classes.iter().map(|&class| g.image_of_members(class));
                images.find(|image| self.classes.iter().all(|class| image & !class != 0))
            };
            match generators.iter().find_map(of_generator) {
                Some(image) => self.unite(image),
                None => return,
            }
        }
    }

    /// Lists the cosets. A product of representatives is a representative.
    fn close(&mut self, degree: usize, generators: &[Permutation]) -> Result<(), Stop> {
        self.cosets.clear();
        self.needed.clear();
        if !self.index.is_empty() {
            self.index = FxHashSet::default();
        }
        for &g in generators {
            let g = g.in_order(&self.classes);
            let old = self.cosets.len();
            if !self.add(g, degree)? {
                continue;
            }
            self.needed.push(g);
            // The old ones are closed under the old generators.
            let mut next = 0;
            while let Some(&h) = self.cosets.get(next) {
                let first = if next < old { self.needed.len() - 1 } else { 0 };
                for i in first..self.needed.len() {
                    self.add(h.then_below(degree, &self.needed[i]), degree)?;
                }
                next += 1;
            }
        }
        Ok(())
    }

    /// Says whether the representative `g` is new.
    fn add(&mut self, g: Permutation, degree: usize) -> Result<bool, Stop> {
        let is_known = match self.cosets.len() {
            _ if g == Permutation::IDENTITY => true,
            ..FEW_COSETS => self.cosets.contains(&g),
            _ => {
                if self.index.is_empty() {
                    self.index.extend(&self.cosets);
                }
                !self.index.insert(g)
            }
        };
        if is_known {
            return Ok(false);
        }
        let moved = g.moved(degree);
        if size(moved) == 2 {
            return Err(Stop::Swap(moved));
        }
        self.cosets.push(g);
        if self.cosets.len() + 1 == self.too_many {
            return Err(Stop::Beyond(Error::TOO_MANY_SYMMETRIES));
        }
        let claimed = self.claim.cover(self.cosets.len() * BYTES_OF_COSET);
        claimed.map(|()| true).map_err(|lack| Stop::Beyond(lack.into()))
    }
}
