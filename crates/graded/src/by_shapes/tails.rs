//! The tails of routes. A *tail* is the level that is only counted, above a lower part or the bottom.

use std::collections::BTreeMap;
use std::sync::Arc;

use rank3_core::Cancellation;

use crate::count_table::add_product;
use crate::error::{Error, Result};
use crate::frontier::{ByFrontier, Words, points_of};
use crate::known::Known;
use crate::plain::LowerPart;
use crate::search::{Guide, Search};
use crate::work::Work;

/// About what it takes to remember the counts of one tail below one frontier.
const BYTES_OF_COUNTS: u64 = 200;

/// For the frontiers of one number of points.
struct Tail {
    lower_part: Option<LowerPart>,
    /// The largest size that a route wants for the counted level.
    most: usize,
}

/// They are known by their numbers. Threads share what has been counted.
pub(super) struct Tails {
    tails: Vec<Tail>,
    /// By the number of points, and the frontier of the lower part upside down.
    numbers: BTreeMap<(usize, Box<Words>), u16>,
    counts: Known<Arc<[u128]>>,
}

impl Tails {
    pub(super) fn new(most_bytes: u64, cancellation: &Cancellation) -> Self {
        Self {
            tails: Vec::new(),
            numbers: BTreeMap::new(),
            counts: Known::new(BYTES_OF_COUNTS, most_bytes, cancellation.claim()),
        }
    }

    /// The tail in which a level of this `size` lies below so many `points`, and above a lower part that has the
    /// frontier `dual` when it is upside down. Nothing may have been counted yet.
    pub(super) fn add(
        &mut self,
        points: usize,
        size: usize,
        dual: &Words,
        cancellation: &Cancellation,
    ) -> Result<u16> {
        let next = self.tails.len().try_into().map_err(|_| Error::TOO_LARGE)?;
        let number = *self.numbers.entry((points, dual.into())).or_insert(next);
        if number == next {
            // A single copoint is the bottom.
            let lower_part =
                (points_of(dual) > 1).then(|| LowerPart::new(dual, cancellation)).transpose()?;
            self.tails.push(Tail { lower_part, most: 0 });
        }
        let most = &mut self.tails[usize::from(number)].most;
        *most = size.max(*most);
        Ok(number)
    }

    /// The counted levels of this `tail` by their size, added up over `frontiers` as often as each comes. They saturate.
    pub(super) fn below(
        &self,
        frontiers: &ByFrontier<u64>,
        tail: u16,
        search: &mut dyn Search,
        work: &Work,
        cancellation: &Cancellation,
    ) -> Result<Vec<u128>> {
        let Tail { ref lower_part, most } = self.tails[usize::from(tail)];
        let mut sums = vec![0; most + 1];
        let mut key = Vec::new();
        for (above, &times) in frontiers {
            key.clear();
            key.extend_from_slice(above);
            key.push(tail);
            let counts = self.counts.get_or(&key, || match lower_part {
                Some(lower_part) => {
                    Ok(lower_part.levels_below(above, most, work, cancellation)?.into())
                }
                None => Ok(search.last_levels(above, most, Guide::everywhere())?.into()),
            })?;
            for (sum, count) in sums.iter_mut().zip(&*counts) {
                add_product(sum, *count, times.into());
            }
        }
        Ok(sums)
    }
}
