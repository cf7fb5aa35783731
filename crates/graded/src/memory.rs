//! What one thread of the totals knows to come below frontiers. Whatever it forgets is only found again.

use rank3_core::{Cancellation, Claim};

use crate::count_table::LowerCount;
use crate::frontier::{ByFrontier, Words, bytes_of, points_of};

/// The lower parts of up to `room` elements.
struct Lowers {
    room: usize,
    counts: Box<[LowerCount]>,
}

pub(crate) struct Memory {
    /// By *shelf*: a number for the other bounds on the lower parts.
    known: Vec<ByFrontier<Lowers>>,
    bytes: u64,
    most_bytes: u64,
    claim: Claim,
}

impl Lowers {
    fn bytes(&self, frontier: &Words) -> u64 {
        bytes_of(frontier) + size_of_val(&self.counts[..]) as u64
    }
}

impl Memory {
    pub(crate) fn new(most_bytes: u64, cancellation: &Cancellation) -> Self {
        Self { known: Vec::new(), bytes: 0, most_bytes, claim: cancellation.claim() }
    }

    /// The lower parts of up to `room` elements, and perhaps larger ones.
    pub(crate) fn get(&self, shelf: usize, frontier: &Words, room: usize) -> Option<&[LowerCount]> {
        let lowers = self.known.get(shelf)?.get(frontier)?;
        (lowers.room >= room).then_some(&lowers.counts)
    }

    pub(crate) fn insert(
        &mut self,
        shelf: usize,
        frontier: &Words,
        room: usize,
        counts: Box<[LowerCount]>,
    ) {
        if self.bytes >= self.most_bytes || self.claim.cover(self.bytes as usize).is_err() {
            self.forget_half();
        }
        if self.known.len() <= shelf {
            self.known.resize_with(shelf + 1, ByFrontier::default);
        }
        let lowers = Lowers { room, counts };
        self.bytes += lowers.bytes(frontier);
        if let Some(fewer) = self.known[shelf].insert(frontier.into(), lowers) {
            self.bytes -= fewer.bytes(frontier);
        }
    }

    /// The wider a frontier, the less often it comes again. So the widest go first.
    fn forget_half(&mut self) {
        let mut by_points = [0; 65];
        for (frontier, lowers) in self.known.iter().flatten() {
            by_points[points_of(frontier)] += lowers.bytes(frontier);
        }
        let mut widest = by_points.len() - 1;
        let half = self.bytes.min(self.most_bytes) / 2;
        while self.bytes > half {
            self.bytes -= by_points[widest];
            widest -= 1;
        }
        for known in &mut self.known {
            known.retain(|frontier, _| points_of(frontier) <= widest);
            known.shrink_to_fit();
        }
    }
}
