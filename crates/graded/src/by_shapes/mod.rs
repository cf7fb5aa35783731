//! The storeys of rank 5 and more without a class, by elements and levels: each *shape*, or list of sizes, by the
//! route that suits it. `docs/proofs/totals.md` explains it.
//!
//! A *route* lists some levels from the top, and perhaps some from the bottom, and counts the one level that is left.
//! The lower parts are gathered by their frontiers at the start, and so are the upper parts without their last level.
//! That takes little. A *task* is a frontier of those, and a size for that last level. It lists the levels of that size
//! once, and counts below them all that any route wants. So each storey belongs to exactly one task. Tasks are
//! independent, and are dealt in turn to the parts of a run.

mod gathering;
mod routes;
mod tails;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::time::Duration;

use rank3_core::{Part, Watch};

use crate::count_table::{CountTable, add_product};
use crate::error::{Error, Result};
use crate::frontier::Words;
use crate::rule::Rule;
use crate::scope::Scope;
use crate::watch::each_dealt;
use crate::work::Work;
use gathering::{Gathering, frontiers_below};

pub use routes::{Choice, FEWEST_LEVELS};
use routes::{Route, from_both_ends, routes};
use tails::Tails;

/// The version of the parts of the totals by shapes. Parts of different versions do not add up.
///
/// They rest on every number in `routes.rs`, on the order of the tasks, and on the modules of `plain/` that make and
/// renumber frontiers. `tests/graded/pieces.rs` pins them, and a test in `routes.rs` all the routes.
pub const SHAPES_PIECES: u32 = 1;

/// The routes that have the same sizes above their counted levels. Each has its tails, with their numbers of lower parts.
type Bundle = Vec<(Route, Vec<(u16, u64)>)>;

struct Task {
    frontier: usize,
    size: usize,
    /// The bundles that come this way, each with the number of its upper parts that do.
    bundles: Vec<(usize, u64)>,
}

/// A count that is ready to be done in parts.
pub struct ByShapes {
    /// Of any of its shapes.
    most_elements: usize,
    bundles: Vec<Bundle>,
    tails: Tails,
    frontiers: Vec<Box<Words>>,
    tasks: Vec<Task>,
}

impl ByShapes {
    /// For the storeys within `scope`. It remembers the tails below frontiers within about `most_bytes`.
    pub fn new(scope: Scope, choice: Choice, most_bytes: u64, watch: &dyn Watch) -> Result<Self> {
        let routes =
            routes(scope, choice).ok_or(Error::OutOfReach("the totals do not go so far"))?;
        Self::by_routes(routes, most_bytes, watch)
    }

    fn by_routes(routes: Vec<Route>, most_bytes: u64, watch: &dyn Watch) -> Result<Self> {
        let most_elements = routes.iter().map(|route| route.sizes.iter().sum()).max().unwrap_or(0);
        let search = &mut *Rule::Plain.search(watch);
        let mut gathering = Gathering::default();
        let mut tails = Tails::new(most_bytes, watch.cancellation());
        let mut bundles = BTreeMap::<Vec<usize>, Bundle>::new();
        for route in routes {
            let mut its_tails = Vec::new();
            for (dual, lower_parts) in gathering.of(&route.lower(), search)? {
                let dual = &gathering.frontiers[dual];
                let tail =
                    tails.add(route.points(), route.counted_size(), dual, watch.cancellation())?;
                its_tails.push((tail, lower_parts));
            }
            bundles.entry(route.upper().to_vec()).or_default().push((route, its_tails));
        }

        let mut tasks = BTreeMap::<_, Vec<_>>::new();
        for (bundle, upper) in bundles.keys().enumerate() {
            let (&size, gathered) = upper.split_last().expect("a route lists a level");
            for (frontier, upper_parts) in gathering.of(gathered, search)? {
                tasks.entry((size, frontier)).or_default().push((bundle, upper_parts));
            }
        }
        let task = |((size, frontier), bundles)| Task { frontier, size, bundles };
        let tasks = tasks.into_iter().map(task).collect();
        let bundles = bundles.into_values().collect();
        Ok(Self { most_elements, bundles, tails, frontiers: gathering.frontiers, tasks })
    }

    /// What the tasks of `part` add.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<CountTable> {
        let mut table = CountTable::new(self.most_elements);
        self.each_count(part, watch, |route, storeys| {
            table.add_shape(&route.sizes, storeys, route.stands_for_duals)
        })?;
        table.exact()
    }

    /// Hands `visit` each route of each task of `part`, with the number of its storeys there. That saturates.
    fn each_count(
        &self,
        part: Part,
        watch: &dyn Watch,
        mut visit: impl FnMut(&Route, u128),
    ) -> Result<()> {
        let cancellation = watch.cancellation();
        let work = Work::told_to(watch);
        let search = &mut *Rule::Plain.search_with(work.clone(), cancellation);
        each_dealt(&self.tasks, part, watch, |task| {
            let frontiers = frontiers_below(search, &self.frontiers[task.frontier], task.size)?;
            let mut below = |tail| self.tails.below(&frontiers, tail, search, &work, cancellation);
            // For each tail, its counted levels by their size, below all levels of the task.
            let mut by_tail = BTreeMap::new();
            for &(bundle, upper_parts) in &task.bundles {
                for (route, tails) in &self.bundles[bundle] {
                    let mut storeys = 0;
                    for &(tail, lower_parts) in tails {
                        let by_size = match by_tail.entry(tail) {
                            Entry::Occupied(known) => known.into_mut(),
                            Entry::Vacant(new) => new.insert(below(tail)?),
                        };
                        let levels = by_size[route.counted_size()];
                        let pairs = u128::from(upper_parts) * u128::from(lower_parts);
                        add_product(&mut storeys, pairs, levels);
                    }
                    visit(route, storeys);
                }
            }
            Ok(())
        })
    }
}

/// The storeys of one shape, by its cheapest route. That serves where a level in the middle is too wide to be listed.
pub struct OneShape(Route);

impl OneShape {
    /// With about how long it takes, if the shape has a route.
    pub fn new(sizes: &[usize]) -> Option<(Self, Duration)> {
        from_both_ends(sizes).map(|(route, time)| (Self(route), time))
    }

    pub fn count(self, watch: &dyn Watch) -> Result<u128> {
        let mut sum = 0;
        let shapes = ByShapes::by_routes(vec![self.0], 0, watch)?;
        shapes.each_count(Part::WHOLE, watch, |_, storeys| add_product(&mut sum, 1, storeys))?;
        (sum < u128::MAX).then_some(sum).ok_or(Error::TOO_LARGE)
    }
}
