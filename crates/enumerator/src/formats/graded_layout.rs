//! An arrangement of any number of levels with few crossings.
//!
//! Sweeps down and up sort each level by the mean place of its neighbours in the level before. Then
//! single elements move to their best places. That ends in a local minimum, so we start several times.

use rank3_core::GradedLattice;

const STARTS: usize = 12;
const SWEEPS: usize = 4;

struct Layout {
    levels: Vec<Vec<usize>>,
    places: Vec<usize>,
    /// For each element, its neighbours in the level above, and those in the level below.
    neighbours: Vec<[Vec<usize>; 2]>,
}

impl Layout {
    fn number(&mut self, depth: usize) {
        self.levels[depth]
            .iter()
            .enumerate()
            .for_each(|(place, &element)| self.places[element] = place);
    }

    /// Among the edges of two elements of a level, if `left` is left of `right`.
    fn crossings(&self, left: usize, right: usize) -> usize {
        let on_side = |side: usize| {
            let before = |&one: &usize| {
                self.neighbours[right][side]
                    .iter()
                    .filter(|&&other| self.places[other] < self.places[one])
                    .count()
            };
            self.neighbours[left][side].iter().map(before).sum::<usize>()
        };
        on_side(0) + on_side(1)
    }

    fn all_crossings(&self) -> usize {
        let of_level = |level: &Vec<usize>| {
            (0..level.len())
                .flat_map(|j| (0..j).map(move |i| (i, j)))
                .map(|(i, j)| self.crossings(level[i], level[j]))
                .sum::<usize>()
        };
        self.levels.iter().map(of_level).sum::<usize>() / 2
    }

    fn sort(&mut self, depth: usize, side: usize) {
        let moment = |one: usize, by: usize| {
            self.neighbours[one][side].iter().map(|&other| self.places[other]).sum::<usize>()
                * self.neighbours[by][side].len()
        };
        self.levels[depth].sort_by(|&one, &other| moment(one, other).cmp(&moment(other, one)));
        self.number(depth);
    }

    /// Moves each element of a level to its best place, and says whether that helped.
    fn sift(&mut self, depth: usize) -> bool {
        let mut helped = false;
        for element in self.levels[depth].clone() {
            let old = self.levels[depth].iter().position(|&other| other == element).unwrap_or(0);
            self.levels[depth].remove(old);
            let mut costs = vec![0];
            for &other in &self.levels[depth] {
                costs.push(
                    costs[costs.len() - 1] + self.crossings(other, element) as isize
                        - self.crossings(element, other) as isize,
                );
            }
            let best = (0..costs.len())
                .min_by_key(|&place| (costs[place], place.abs_diff(old)))
                .unwrap_or(old);
            self.levels[depth].insert(best, element);
            helped |= best != old;
        }
        self.number(depth);
        helped
    }

    /// Gives the number of crossings.
    fn arrange(&mut self, start: usize) -> usize {
        let count = self.levels.len();
        for depth in 0..count {
            self.levels[depth].sort_by_key(|&element| {
                ((element * STARTS + start) as u64).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            });
            self.number(depth);
        }
        for sweep in start..start + SWEEPS {
            match sweep % 2 {
                0 => (1..count).for_each(|depth| self.sort(depth, 0)),
                _ => (1..count).rev().for_each(|depth| self.sort(depth - 1, 1)),
            }
        }
        while (0..count).filter(|&depth| self.sift(depth)).count() > 0 {}
        self.all_crossings()
    }
}

fn best(lattice: &GradedLattice) -> (usize, Vec<Vec<usize>>) {
    let mut elements = 0..;
    let levels = lattice.sizes.iter().map(|&size| elements.by_ref().take(size).collect()).collect();
    let mut layout = Layout {
        levels,
        places: vec![0; elements.start],
        neighbours: vec![Default::default(); elements.start],
    };
    for &(lower, upper) in &lattice.inner_covers {
        layout.neighbours[lower][0].push(upper);
        layout.neighbours[upper][1].push(lower);
    }
    (0..STARTS)
        .map(|start| (layout.arrange(start), layout.levels.clone()))
        .min()
        .unwrap_or_default()
}

/// The elements of each level, from left to right.
pub(super) fn arranged(lattice: &GradedLattice) -> Vec<Vec<usize>> {
    best(lattice).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scrambled_grid_has_picture_without_crossings() {
        let rows: [&[usize]; 5] = [&[1, 0], &[3, 2, 4], &[7, 5, 8, 6], &[9, 11, 10], &[13, 12]];
        let inner_covers = rows.windows(2).flat_map(|pair| {
            let (narrow, wide) =
                if pair[0].len() < pair[1].len() { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
            (0..2 * narrow.len())
                .map(move |i| (narrow[i / 2], wide[i.div_ceil(2)]))
                .map(|(u, v)| (u.max(v), u.min(v)))
        });
        assert_eq!(best(&GradedLattice::new(vec![2, 3, 4, 3, 2], inner_covers.collect())).0, 0);
    }
}
