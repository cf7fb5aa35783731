//! The admissible connectors, found for 256 sets of points at a time: one bit a set.

use std::cmp::Reverse;
use std::sync::LazyLock;

use rank3_core::{MAX_COATOMS, PointSet, all_points, has_several, lanes, members, points, size};

use crate::upper::{Elements, Upper};

/// The sets that are tested together differ only in this many first points.
const LOW_POINTS: usize = 8;
const WORDS: usize = 1 << (LOW_POINTS - 6);
/// So few connectors are counted at once in any sequence.
const FEW: usize = 8;

/// Bit k stands for the set whose first points are the set k.
type Sets = [u64; WORDS];

/// For each set of the first points, the sets that meet it.
static MEETING: LazyLock<Vec<Sets>> = LazyLock::new(|| {
    let holding = |v: usize| -> Sets {
        std::array::from_fn(|word| {
            (0..64).fold(0, |bits, bit| bits | (((64 * word + bit) >> v & 1) as u64) << bit)
        })
    };
    // A set with the new point v meets what the set without it does, and all that holds v.
    let mut meeting = vec![[0; WORDS]];
    for v in 0..LOW_POINTS {
        let holding_v = holding(v);
        for without_v in 0..1 << v {
            let sets: Sets = meeting[without_v];
            meeting.push(std::array::from_fn(|i| sets[i] | holding_v[i]));
        }
    }
    meeting
});

/// An admissible set of two or more points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Connector {
    pub points: PointSet,
    /// The elements at or above them.
    pub up: Elements,
}

impl Upper {
    /// That on the points of `set`.
    #[inline(always)]
    pub fn connector(&self, set: PointSet) -> Connector {
        Connector { points: set, up: points(set).fold(0, |up, v| up | self.up(v)) }
    }

    /// All admissible connectors, in the sequence in which it is best to decide them.
    pub fn connectors(&self) -> Vec<Connector> {
        let mut connectors = self.connectors_unsorted();
        self.sort(&mut connectors);
        connectors
    }

    /// The same by their bit masks.
    pub fn connectors_unsorted(&self) -> Vec<Connector> {
        // Most upper levels have fewer.
        let mut connectors = Vec::with_capacity(64);
        for high in (0..=all_points(self.points())).step_by(1 << LOW_POINTS) {
            let refused = self.inadmissible(high);
            let words = (1usize << self.points()).div_ceil(64);
            for (word, refused) in refused.into_iter().enumerate().take(words) {
                let lows = members(!refused).map(|bit| 64 * word + bit);
                for low in lows.take_while(|low| low >> self.points() == 0) {
                    let set = high | low as PointSet;
                    if has_several(set) {
                        connectors.push(self.connector(set));
                    }
                }
            }
        }
        connectors
    }

    /// Puts `connectors` in that sequence.
    pub fn sort(&self, connectors: &mut [Connector]) {
        if connectors.len() <= FEW {
            return;
        }
        let worth = self.peeling_sequence();
        // Its worth, and then its number, which is below 2^16. Plain numbers are sorted without branches.
        let key = |(connector, number): (&Connector, u32)| {
            let has = lanes(connector.points);
            let total = (0..MAX_COATOMS).fold(0, |total, v| total | has[v] & worth[v]);
            u32::from(total) << 16 | number
        };
        let mut keys: Vec<u32> = connectors.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        let unsorted = connectors.to_vec();
        for (connector, &key) in connectors.iter_mut().zip(keys.iter().rev()) {
            *connector = unsorted[usize::from(key as u16)];
        }
    }

    /// Of the sets that have just `high` beyond the first points, those A for which up(A) meets some
    /// up(p) in a set with two minimal elements.
    fn inadmissible(&self, high: PointSet) -> Sets {
        let meeting = &**MEETING;
        // The sets A for which up(A) has an element above some of these points.
        let reaching = |under: PointSet| match under & high {
            0 => &meeting[usize::from(under) % (1 << LOW_POINTS)],
            _ => &[u64::MAX; WORDS],
        };
        // For one p, the sets A with one minimal element so far; and for any p, those with two.
        let mut twice = [0; WORDS];
        // With one element above it, p has a chain there.
        for p in (0..self.elements).filter(|&p| members(self.up(p)).nth(2).is_some()) {
            let mut once = [0; WORDS];
            // Where up(A) has p itself, that is the least element, and no other is minimal.
            for q in members(self.up(p) & !(1 << p)) {
                // q is minimal if up(A) has it, and none of the elements between p and q, nor p.
                let lower = members(self.under[q] & self.up(p))
                    .fold(0, |all, r| all | self.points_under(r));
                let has_q = reaching(self.points_under(q));
                let has_lower = reaching(lower);
                for i in 0..WORDS {
                    let minimal = has_q[i] & !has_lower[i];
                    twice[i] |= once[i] & minimal;
                    once[i] |= minimal;
                }
            }
        }
        twice
    }

    /// A power of two for each point, the highest for the one to peel first. Points under a common
    /// element hinder each other's connectors, and peeling them together keeps the table small. So the next is
    /// one with the most peeled neighbours, and of those one with the fewest others. Points with none come last.
    fn peeling_sequence(&self) -> [u16; MAX_COATOMS] {
        let mut neighbours = [0; MAX_COATOMS];
        for (v, neighbours) in neighbours.iter_mut().enumerate().take(self.points()) {
            *neighbours = members(self.up(v)).fold(0, |all, q| all | self.points_under(q));
        }
        let mut worth = [0; MAX_COATOMS];
        let mut left = all_points(self.points());
        let merit = |left: PointSet, v: usize| {
            let peeled = size(neighbours[v] & !left);
            (peeled, has_several(neighbours[v]), Reverse(size(neighbours[v])), Reverse(v))
        };
        while let Some(next) = points(left).max_by_key(|&v| merit(left, v)) {
            left &= !(1 << next);
            worth[next] = 1 << left.count_ones();
        }
        worth
    }
}
