//! What the recursion adds up. A *value* is a run of 32-bit words that knows its own length.

use num_bigint::BigUint;
use rank3_core::pair_count;
use rank3_symmetry::vectorised;

/// The most long lines through one point, which has 15 others.
pub(super) const MOST_LINES: usize = 7;

/// The factor `ways` (1 - u)^lines u^shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor {
    pub(super) lines: u8,
    pub(super) shift: u8,
    pub(super) ways: u32,
}

impl Factor {
    pub(super) const ONE: Self = Self { lines: 0, shift: 0, ways: 1 };

    /// Times the weight of a long line with so many `points`: (1 - u) u^(its pairs - 1).
    #[inline(always)]
    pub(super) fn with_line(self, points: usize) -> Self {
        Self { lines: self.lines + 1, shift: self.shift + pair_count(points) as u8 - 1, ..self }
    }
}

/// A sum of values times factors, in the making.
pub(super) trait Sum: Default + Send + Sync {
    /// The value of the graph with no edges.
    const ONE: &[i32];
    /// The most cache lines that a typical record of a table touches.
    const CACHE_LINES: usize;

    /// The number of words of the value at the front of `words`.
    fn length(words: &[i32]) -> usize;

    /// Adds `factor` times the value at the front of `words`.
    fn add(&mut self, words: &[i32], factor: Factor);

    /// Appends the sum to `words` as a value, and starts again from zero.
    fn finish(&mut self, words: &mut Vec<i32>);

    /// What `value` counts, as that of a graph with this many `edges`. `None` cannot be a count.
    fn counts(value: &[i32], edges: usize) -> Option<Vec<BigUint>>;
}

#[derive(Clone, Default)]
pub(super) struct Values {
    words: Vec<i32>,
    ends: Vec<usize>,
}

impl Values {
    pub(super) fn clear(&mut self) {
        self.words.clear();
        self.ends.clear();
    }

    pub(super) fn push(&mut self, value: &[i32]) {
        self.words.extend_from_slice(value);
        self.ends.push(self.words.len());
    }

    /// Takes the total of `sum`, which starts again from zero.
    #[inline(always)]
    pub(super) fn push_sum(&mut self, sum: &mut impl Sum) {
        sum.finish(&mut self.words);
        self.ends.push(self.words.len());
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn bytes(&self) -> u64 {
        (size_of_val(&self.words[..]) + size_of_val(&self.ends[..])) as u64
    }

    /// Value by value, by way of `sum`.
    pub(super) fn plus(&self, other: &Self, sum: &mut impl Sum) -> Self {
        assert_eq!(self.len(), other.len());
        let room = self.words.len().max(other.words.len()) * 9 / 8;
        let mut sums =
            Self { words: Vec::with_capacity(room), ends: Vec::with_capacity(self.len()) };
        vectorised(
            #[inline(always)]
            || {
                for i in 0..self.len() {
                    sum.add(self.get(i), Factor::ONE);
                    sum.add(other.get(i), Factor::ONE);
                    sums.push_sum(sum);
                }
            },
        );
        sums.words.shrink_to_fit();
        sums
    }

    pub(super) fn get(&self, i: usize) -> &[i32] {
        &self.words[if i == 0 { 0 } else { self.ends[i - 1] }..self.ends[i]]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[i32]> {
        (0..self.ends.len()).map(|i| self.get(i))
    }
}
