//! The values that are known, in three tables by the size of the graph.

use std::hint::select_unpredictable;

use rank3_symmetry::PackedGraph;

use super::peeler::{Peeler, point_count};
use super::table::Table;

/// The graphs below the divided size serve all passes.
const BELOW: usize = 0;
/// Those of that size do too, but each pass needs mostly other ones.
const DIVIDED: usize = 1;
/// The values of those above it depend on the pass.
const ABOVE: usize = 2;

pub(super) struct Tables {
    tables: [Table; 3],
    divided_size: usize,
    /// In bytes.
    room: u64,
}

impl Tables {
    pub(super) fn new(peeler: &Peeler, room: u64) -> Self {
        let divided_size = peeler.divided_size();
        // A segment is what is forgotten at once, so a large table needs several. A small one in few lies in more huge pages.
        let fewest = if peeler.coatoms < 15 { 1 } else { 4 };
        let segments = rayon::current_num_threads().next_power_of_two().clamp(fewest, 256);
        let sizes = [divided_size.saturating_sub(1), divided_size, peeler.coatoms];
        Self { tables: sizes.map(|size| Table::new(size, segments, room)), divided_size, room }
    }

    /// The table that `graph` belongs in.
    #[inline(always)]
    pub(super) fn of(&self, graph: PackedGraph) -> &Table {
        let [below, divided, above] = &self.tables;
        let size = point_count(graph);
        let not_below = select_unpredictable(size > self.divided_size, above, divided);
        select_unpredictable(size < self.divided_size, below, not_below)
    }

    pub(super) fn of_mut(&mut self, graph: PackedGraph) -> &mut Table {
        let size = point_count(graph);
        &mut self.tables
            [usize::from(size >= self.divided_size) + usize::from(size > self.divided_size)]
    }

    /// Forgets all that depends on the pass, or is needed by one pass only.
    pub(super) fn forget_pass(&mut self) {
        self.tables[ABOVE].clear();
        self.tables[DIVIDED].clear();
    }

    /// Forgets values until the tables fit their room, less the bytes that are `set_aside`.
    pub(super) fn stay_within_room(&mut self, set_aside: u64) {
        // Bounded, since empty tables too take a little room.
        for _ in 0..16 {
            let bytes = self.tables.each_ref().map(Table::bytes);
            if bytes.iter().sum::<u64>() + set_aside <= self.room {
                break;
            }
            // A forgotten graph costs its whole subtree again, so the large ones go last.
            let fuller = if bytes[DIVIDED] >= bytes[BELOW] { DIVIDED } else { BELOW };
            self.tables[if 8 * bytes[fuller] < bytes[ABOVE] { ABOVE } else { fuller }].shed();
        }
    }
}
