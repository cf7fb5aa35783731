//! Step 3: the undecided pairs of a seed, an orbit at a time, by orderly generation.
//!
//! A subset of an orbit stands for its class if, as a number, it is the greatest of its images.
//! Such a subset stays so without its lowest bit (R. C. Read, Every one a winner), so they form a
//! tree. Each keeps its images under all elements, and a test is one pass over that list. The later
//! orbits are then decided under the stabiliser of the subset.

use std::ops::Range;

use rank3_core::{Adjacency, Permutation, PointSet, all_points, edge_count, members, points};

use crate::dealer::{Dealer, Flow, GO_ON, Subtree};
use crate::family::Family;
use crate::listed_group::{ListedGroup, Orbit, PairSet};
use crate::seed::Seed;

/// So many images fill the widest vector, and they are looked at in whole multiples of that.
const RUN: usize = 16;

/// What one seed leaves for the next to reuse.
#[derive(Default)]
pub(crate) struct Scratch {
    group: ListedGroup,
    connectors: Vec<PointSet>,
    stack: Vec<u32>,
}

pub(crate) fn walk(
    seed: &Seed,
    dealer: &mut Dealer,
    scratch: &mut Scratch,
    visit: &mut dyn FnMut(&Family<'_>) -> Flow,
) -> Flow {
    let subtree = Subtree {
        connectors: seed.graph.connector_count(),
        undecided: edge_count(&seed.undecided),
    };
    // A group that moves no undecided pair can be huge, and must not make the seed look small.
    let order = |group: &rank3_symmetry::Group| u128::from(group.order()).min(1 << 11);
    let size = |dealer: &Dealer| dealer.labelled(subtree) / seed.group.as_ref().map_or(1, order);
    dealer.enter(subtree, size, |dealer| {
        let Scratch { group, connectors, stack } = scratch;
        let coatoms = seed.graph.coatoms();
        connectors.clear();
        connectors.extend(seed.graph.connectors());
        if subtree.undecided == 0 {
            return visit(&Family {
                coatoms,
                connectors,
                pairs: &[],
                free: 0,
                additions: 0..=0,
                involution: None,
            });
        }
        group.assign(seed);
        stack.clear();
        stack.extend(0..group.elements.len() as u32);
        let mut walk = Walk { coatoms, group, connectors, stack, visit };
        walk.decide(0..group.elements.len(), group.all_pairs(), dealer)
    })
}

struct Walk<'a> {
    coatoms: usize,
    group: &'a ListedGroup,
    connectors: &'a mut Vec<PointSet>,
    /// Subgroups, as the numbers of their elements, and lists that have one image for each of those.
    /// Each orbit puts the images of its single bits here, and each subset its own images and then its
    /// stabiliser. Every call leaves the stack as it found it.
    stack: &'a mut Vec<u32>,
    visit: &'a mut dyn FnMut(&Family<'_>) -> Flow,
}

/// An orbit that is being decided.
struct Choice {
    orbit: Orbit,
    subgroup: Range<usize>,
    /// Where the images of the single bits are on the stack.
    bits: usize,
    later: PairSet,
}

impl<'a> Walk<'a> {
    fn subtree(&self, undecided: PairSet) -> Subtree {
        Subtree { connectors: self.connectors.len(), undecided: undecided.count_ones() as usize }
    }

    /// Takes each subset of `undecided`, once up to `subgroup`, which keeps all that is decided.
    fn decide(&mut self, subgroup: Range<usize>, undecided: PairSet, dealer: &mut Dealer) -> Flow {
        let subtree = self.subtree(undecided);
        let order = subgroup.len();
        let size = |dealer: &Dealer| dealer.labelled(subtree) / order as u128;
        dealer.enter(subtree, size, |dealer| {
            let elements = &self.stack[subgroup.clone()];
            let Some(orbit) = self.group.next_orbit(elements, undecided) else {
                let touched = self.connectors.iter().fold(0, |all, line| all | line);
                let isolated = all_points(self.coatoms) & !touched;
                return self.families(undecided, isolated, self.group.involution(elements), dealer);
            };
            let bits = self.stack.len();
            self.group.push_bit_images(&orbit, subgroup.clone(), self.stack);
            // The images of the empty subset.
            self.stack.resize(self.stack.len() + order, 0);
            let choice = Choice { later: undecided & !orbit.set, orbit, subgroup, bits };
            let flow = self.subsets(&choice, 0, choice.orbit.length, dealer);
            self.stack.truncate(bits);
            flow
        })
    }

    /// Takes `subset`, whose images top the stack, and those that add bits below `lowest`.
    fn subsets(
        &mut self,
        choice: &Choice,
        subset: u32,
        lowest: usize,
        dealer: &mut Dealer,
    ) -> Flow {
        let order = choice.subgroup.len();
        let top = self.stack.len();
        self.stack.resize(top + order, 0);
        let (below, stabiliser) = self.stack.split_at_mut(top);
        let fixing =
            keep_fixing(&below[choice.subgroup.clone()], &below[top - order..], subset, stabiliser);
        debug_assert!(order.is_multiple_of(fixing), "a stabiliser is a subgroup");
        let later = self.subtree(choice.later);
        let subtree = Subtree { undecided: later.undecided + lowest, ..later };
        let size = |dealer: &Dealer| dealer.labelled(subtree) / fixing as u128;
        let flow = dealer.enter(subtree, size, |dealer| {
            self.decide(top..top + fixing, choice.later, dealer)?;
            // The stabiliser is now done with, and the images of each child take its place.
            let room = *dealer.additions(self.connectors.len()).end() > 0;
            for bit in (0..if room { lowest } else { 0 }).rev() {
                if self.is_greatest_with(choice, top, subset, bit) {
                    self.connectors.push(self.group.pairs[choice.orbit.pair(bit)]);
                    self.subsets(choice, subset | 1 << bit, bit, dealer)?;
                    self.connectors.pop();
                }
            }
            GO_ON
        });
        self.stack.truncate(top);
        flow
    }

    /// Tests `subset` with one more bit. Its images end at `top`, and the new ones are put there.
    fn is_greatest_with(&mut self, choice: &Choice, top: usize, subset: u32, bit: usize) -> bool {
        let order = choice.subgroup.len();
        let (below, images) = self.stack.split_at_mut(top);
        let bit_images = &below[choice.bits + bit * order..][..order];
        let old_images = &below[top - order..];
        // A run at a time, so that the loop is vectorised and yet most failures end early.
        (0..order).step_by(4 * RUN).all(|start| {
            let run = start..order.min(start + 4 * RUN);
            let mut beaten = false;
            for ((image, &old), &new) in
                images[run.clone()].iter_mut().zip(&old_images[run.clone()]).zip(&bit_images[run])
            {
                *image = old | new;
                beaten |= *image > subset | 1 << bit;
            }
            !beaten
        })
    }

    /// Every subset of `free` is a new graph. Splits them into families of one s and of one part.
    fn families(
        &mut self,
        free: PairSet,
        isolated: PointSet,
        involution: Option<&'a Permutation>,
        dealer: &mut Dealer,
    ) -> Flow {
        let subtree = self.subtree(free);
        let size = |dealer: &Dealer| dealer.labelled(subtree);
        dealer.enter(subtree, size, |dealer| {
            let mut at_isolated = points(isolated).map(|v| self.group.at[v] & free);
            let changes_s = at_isolated.find(|&pairs| pairs != 0);
            let too_large = (!dealer.is_unit(size)).then_some(free);
            let Some(number) = changes_s.or(too_large).and_then(|set| members(set).next()) else {
                return (self.visit)(&Family {
                    coatoms: self.coatoms,
                    connectors: self.connectors,
                    pairs: &self.group.pairs,
                    free,
                    involution,
                    additions: dealer.additions(self.connectors.len()),
                });
            };
            let pair = self.group.pairs[number];
            let others = free & !(1 << number);
            self.families(others, isolated, involution, dealer)?;
            self.connectors.push(pair);
            self.families(others, isolated & !pair, involution, dealer)?;
            self.connectors.pop();
            GO_ON
        })
    }
}

/// Writes to `stabiliser` those of `elements` whose entry of `images` is `subset`, and says how many they are.
fn keep_fixing(elements: &[u32], images: &[u32], subset: u32, stabiliser: &mut [u32]) -> usize {
    let mut fixing = 0;
    for (elements, images) in elements.chunks(RUN).zip(images.chunks(RUN)) {
        // In a large group most runs have none, which one comparison of vectors shows.
        if images.first_chunk::<RUN>().is_some_and(|run| !run.contains(&subset)) {
            continue;
        }
        // Without a branch: each element is copied, and the next overwrites one that moves the subset.
        for (&g, &image) in elements.iter().zip(images) {
            stabiliser[fixing] = g;
            fixing += usize::from(image == subset);
        }
    }
    fixing
}

/// The element that takes the short lines `chosen` to the subset that the walk lists.
pub(crate) fn to_representative(group: &ListedGroup, chosen: &Adjacency) -> Permutation {
    let mut subgroup: Vec<u32> = (0..group.elements.len() as u32).collect();
    let mut undecided = group.all_pairs();
    let mut relabelling = Permutation::IDENTITY;
    while let Some(orbit) = group.next_orbit(&subgroup, undecided) {
        let order = subgroup.len();
        let mut stack = subgroup.clone();
        group.push_bit_images(&orbit, 0..order, &mut stack);
        let image = |subset: u32, i: usize| {
            members(subset).fold(0, |image, bit| image | stack[(bit + 1) * order + i])
        };
        let chosen = relabelling.image_of_graph(chosen);
        let present = |pair: PointSet| chosen[pair.ilog2() as usize] & pair != 0;
        let subset = (0..orbit.length)
            .fold(0, |set, bit| set | u32::from(present(group.pairs[orbit.pair(bit)])) << bit);
        let best = (0..order).max_by_key(|&i| image(subset, i)).expect("a group has an identity");
        relabelling = relabelling.then(&group.elements[subgroup[best] as usize]);
        let greatest = image(subset, best);
        subgroup =
            (0..order).filter(|&i| image(greatest, i) == greatest).map(|i| subgroup[i]).collect();
        undecided &= !orbit.set;
    }
    relabelling
}
