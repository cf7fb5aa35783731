//! The values that are known, in three tables by the size of the graph.

use std::hint::select_unpredictable;

use rank3_symmetry::PackedGraph;

use super::peel::{Peeler, point_count};
use super::table::Table;

/// The graphs above, of, and below the size that the passes divide.
pub(super) struct Tables {
    /// These values depend on the pass.
    pub(super) above: Table,
    /// These do not, but each pass needs mostly other ones.
    divided: Table,
    /// These serve all passes.
    below: Table,
    coatoms: usize,
    divided_size: usize,
    /// Of each table.
    segments: usize,
    /// In bytes.
    room: u64,
}

impl Tables {
    pub(super) fn new(peeler: &Peeler, room: u64) -> Self {
        let divided_size = peeler.divided_size();
        // A segment is what is forgotten at once, so a large table needs several. A small one in few lies in more huge pages.
        let fewest = if peeler.coatoms < 15 { 1 } else { 4 };
        let segments = rayon::current_num_threads().next_power_of_two().clamp(fewest, 256);
        Self {
            above: Table::new(peeler.coatoms, segments, room),
            divided: Table::new(divided_size, segments, room),
            below: Table::new(divided_size.saturating_sub(1), segments, room),
            coatoms: peeler.coatoms,
            divided_size,
            segments,
            room,
        }
    }

    /// The table that `graph` belongs in.
    #[inline(always)]
    pub(super) fn of(&self, graph: PackedGraph) -> &Table {
        let size = point_count(graph);
        let not_below = select_unpredictable(size > self.divided_size, &self.above, &self.divided);
        select_unpredictable(size < self.divided_size, &self.below, not_below)
    }

    pub(super) fn of_mut(&mut self, graph: PackedGraph) -> &mut Table {
        match point_count(graph).cmp(&self.divided_size) {
            std::cmp::Ordering::Greater => &mut self.above,
            std::cmp::Ordering::Equal => &mut self.divided,
            std::cmp::Ordering::Less => &mut self.below,
        }
    }

    /// Forgets all that depends on the pass, or is needed by one pass only.
    pub(super) fn forget_pass(&mut self) {
        self.above = Table::new(self.coatoms, self.segments, self.room);
        self.divided = Table::new(self.divided_size, self.segments, self.room);
    }

    /// Forgets values until the tables fit their room, less the bytes that are `set_aside`.
    pub(super) fn stay_within_room(&mut self, set_aside: u64) {
        // Bounded, since empty tables too take a little room.
        for _ in 0..16 {
            let above = self.above.bytes();
            let divided = self.divided.bytes();
            let below = self.below.bytes();
            if above + divided + below + set_aside <= self.room {
                break;
            }
            // A forgotten graph costs its whole subtree again, so the large ones go last.
            if 8 * divided.max(below) < above {
                self.above.shed();
            } else if divided >= below {
                self.divided.shed();
            } else {
                self.below.shed();
            }
        }
    }
}
