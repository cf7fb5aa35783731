//! A whole order, as the set of elements at or under each element. That takes n^2 bits.

use std::cmp::Reverse;

/// Elements of one height keep their order.
pub(crate) fn sort_downwards(elements: &mut [usize], heights: &[usize]) {
    elements.sort_by_key(|&element| Reverse(heights[element]));
}

pub(crate) struct DownSets<'a> {
    /// For each element, those that it covers.
    pub(crate) lower_covers: Vec<Vec<usize>>,
    /// The length of the longest chain under each element.
    heights: &'a [usize],
    /// All elements, each after those under it.
    upwards: Vec<usize>,
    /// One row of bits for each element.
    rows: Vec<u64>,
    words_of_row: usize,
}

impl<'a> DownSets<'a> {
    /// `below` has, for each element, some of those under it, among them all that it covers.
    pub(crate) fn new(below: &[Vec<usize>], heights: &'a [usize]) -> Self {
        let mut upwards = Vec::from_iter((0..below.len()).rev());
        sort_downwards(&mut upwards, heights);
        upwards.reverse();
        let words_of_row = below.len().div_ceil(64);
        let mut rows = vec![0u64; below.len() * words_of_row];
        let mut lower_covers = below.to_vec();
        for &upper in &upwards {
            let row = upper * words_of_row;
            rows[row + upper / 64] |= 1 << (upper % 64);
            // With the highest first, an element is a cover exactly if it is not yet in the row.
            sort_downwards(&mut lower_covers[upper], heights);
            lower_covers[upper].retain(|&lower| {
                let is_cover = rows[row + lower / 64] >> (lower % 64) & 1 == 0;
                if is_cover {
                    (0..words_of_row)
                        .for_each(|word| rows[row + word] |= rows[lower * words_of_row + word]);
                }
                is_cover
            });
        }
        Self { lower_covers, heights, upwards, rows, words_of_row }
    }

    fn is_at_most(&self, lower: usize, upper: usize) -> bool {
        self.rows[upper * self.words_of_row + lower / 64] >> (lower % 64) & 1 == 1
    }

    /// Two elements without a meet. An order with top and bottom that has none is a lattice.
    pub(crate) fn pair_without_meet(&self) -> Option<[usize; 2]> {
        let mut meets = vec![0; self.lower_covers.len()];
        for x in 0..self.lower_covers.len() {
            // Unless y <= x, what lies under both lies under some z that y covers, and so under
            // the meet of x and z. The meet of x and y must then be the greatest of those meets.
            for &y in &self.upwards {
                if self.is_at_most(y, x) {
                    meets[y] = y;
                    continue;
                }
                let mut candidates = self.lower_covers[y].iter().map(|&z| meets[z]);
                match candidates.clone().max_by_key(|&meet| self.heights[meet]) {
                    Some(highest) if candidates.all(|meet| self.is_at_most(meet, highest)) => {
                        meets[y] = highest;
                    }
                    _ => return Some([x, y]),
                }
            }
        }
        None
    }
}
