//! In a modular lattice: how many elements the two levels below a new one have at least, by counting lines.
//!
//! A connector of the next level is *inner* if it lies within one brood, and else *outer*. Let u and v be in a
//! brood, and let w be outside it and a sibling of both. Then the meet of u and v is under w, since it is under
//! the two elements whose meet w is. So the points of a brood that are siblings of a point outside it are a line
//! of an outer connector, if they are two or more, and all such lines arise in this way. A loner has no sibling
//! outside its brood, so the outer connectors are known as soon as the connectors of the new level are.
//!
//! Each brood needs inner connectors for the pairs that are left. If it has no outer line, one is enough. If it
//! has one and is not all of it, then it is split, and has at least as many lines as points (de Bruijn and Erdős).
//!
//! Two levels down, each split brood with a loner has an element of its own: the meet of two inner lines through
//! that loner. If an inner line of another brood covered it too, that line would meet both of them in the one point
//! that the two broods share. But they have only the loner in common.

use rank3_core::{has_several, lowest, members};

use super::twins::{MOST_POINTS, first_of, size};

/// What the outer connectors leave of one brood, without its loners.
#[derive(Clone, Copy, Default)]
struct Brood {
    points: usize,
    outer_lines: usize,
    longest: usize,
    has_pairs_left: bool,
}

impl Brood {
    /// The fewest inner connectors, with so many `loners`.
    #[inline(always)]
    fn inner(self, loners: usize) -> usize {
        let points = self.points + loners;
        match (self.outer_lines, loners) {
            (0, _) => usize::from(points > 1),
            (_, 0) if !self.has_pairs_left => 0,
            (lines, 0) => points.saturating_sub(lines).max(1),
            // A loner needs a line to each point of the longest.
            (lines, _) => points.saturating_sub(lines).max(self.longest),
        }
    }
}

#[derive(Default)]
pub(super) struct NextLines {
    outer: usize,
    broods: Vec<Brood>,
}

impl NextLines {
    /// For the new level whose connectors are `under` each point above it. Says whether the outer connectors
    /// are cliques, without which there is no lattice.
    pub(super) fn assign(&mut self, under: &[u64]) -> bool {
        let mut siblings = [0; MOST_POINTS];
        let mut all = 0;
        for &brood in under {
            members(brood).for_each(|x| siblings[x] |= brood);
            all |= brood;
        }
        self.outer = 0;
        self.broods.clear();
        for &brood in under {
            let points = size(brood);
            let mut counted = Brood { points, ..Brood::default() };
            let mut ordered_pairs = 0;
            let mut outside = if points > 1 { all & !brood } else { 0 };
            while outside != 0 {
                let line = siblings[first_of(outside)] & brood;
                if !has_several(line) {
                    outside ^= lowest(outside);
                    continue;
                }
                let connector = line
                    | siblings[first_of(line)] & siblings[first_of(line ^ lowest(line))] & !brood;
                if members(connector).any(|x| connector & !siblings[x] != 0) {
                    return false;
                }
                outside &= !connector;
                // It is counted in the brood that has its first two points.
                let first_two = lowest(connector) | lowest(connector ^ lowest(connector));
                self.outer += usize::from(first_two & !brood == 0);
                counted.outer_lines += 1;
                counted.longest = counted.longest.max(size(line));
                ordered_pairs += size(line) * (size(line) - 1);
            }
            counted.has_pairs_left = ordered_pairs < points * (points - 1);
            self.broods.push(counted);
        }
        true
    }

    /// The bounds for the next level and the one after it, with so many `loners` under each point above.
    pub(super) fn fewest(&self, loners: &[u8]) -> [usize; 2] {
        let mut fewest = [self.outer, 0];
        for (brood, &loners) in self.broods.iter().zip(loners) {
            fewest[0] += brood.inner(loners.into());
            fewest[1] += usize::from(brood.outer_lines > 0 && loners > 0);
        }
        fewest
    }
}
