//! A whole order, as the set of elements at or under each element. That takes n^2 bits, so it serves
//! only to say what a diagram is, once it has proved to be no graded order of rank 3.

pub(crate) struct DownSets<'a> {
    /// For each element, some of those under it, among them all that it covers.
    below: &'a [Vec<usize>],
    /// The length of the longest chain under each element.
    heights: &'a [usize],
    /// All elements, each after those under it.
    upwards: Vec<usize>,
    /// One row of bits for each element.
    rows: Vec<u64>,
    words_of_row: usize,
}

impl<'a> DownSets<'a> {
    pub(crate) fn new(below: &'a [Vec<usize>], heights: &'a [usize]) -> Self {
        let mut upwards = Vec::from_iter(0..below.len());
        upwards.sort_by_key(|&element| heights[element]);
        let words_of_row = below.len().div_ceil(64);
        let mut rows = vec![0; below.len() * words_of_row];
        for &upper in &upwards {
            rows[upper * words_of_row + upper / 64] |= 1 << (upper % 64);
            for &lower in &below[upper] {
                for word in 0..words_of_row {
                    rows[upper * words_of_row + word] |= rows[lower * words_of_row + word];
                }
            }
        }
        Self { below, heights, upwards, rows, words_of_row }
    }

    fn is_at_most(&self, lower: usize, upper: usize) -> bool {
        self.rows[upper * self.words_of_row + lower / 64] >> (lower % 64) & 1 == 1
    }

    /// Whether nothing lies between `upper` and `lower`, which is in its list.
    pub(crate) fn is_cover(&self, lower: usize, upper: usize) -> bool {
        self.below[upper].iter().all(|&other| other == lower || !self.is_at_most(lower, other))
    }

    /// Two elements without a meet. An order with top and bottom that has none is a lattice.
    pub(crate) fn pair_without_meet(&self) -> Option<[usize; 2]> {
        let mut meets = vec![0; self.below.len()];
        for x in 0..self.below.len() {
            // Unless y <= x, what lies under both lies under some z in the list of y, and so under
            // the meet of x and z. The meet of x and y must then be the greatest of those meets.
            for &y in &self.upwards {
                if self.is_at_most(y, x) {
                    meets[y] = y;
                    continue;
                }
                let mut candidates = self.below[y].iter().map(|&z| meets[z]);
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
