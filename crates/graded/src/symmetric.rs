//! The upper parts with the most cosets. A sample would miss them, and a count in a class might meet them last.

use rank3_core::{Cancellation, first_points};

use crate::error::Result;
use crate::frontier::{Words, points_of};
use crate::rule::Rule;
use crate::search::{Guide, Room, Turn};

/// So many twins with two loners each make more cosets than a group may have.
const MANY_TWINS: usize = 10;

/// Fails as the count for `sizes` would, if one of those upper parts takes it beyond a limit.
///
/// Each of their levels has one connector, on all points. In the last, as many twins as can be have two loners each. In
/// the others all loners lie under one point, and so are twins.
pub fn try_most_symmetric(rule: Rule, sizes: &[usize], cancellation: &Cancellation) -> Result<()> {
    let is_wide = |&i: &usize| sizes[i - 1] >= MANY_TWINS && sizes[i] > 2 * MANY_TWINS;
    for last in (1..sizes.len() - 1).filter(is_wide) {
        let mut search = rule.search(cancellation);
        let mut frontier = Some(rule.first(sizes[0]));
        for depth in 1..=last {
            let Some(above): Option<Box<Words>> = frontier.take() else { break };
            // Below the coatoms, point 0 is the connector.
            let twins = (usize::from(depth > 1)..points_of(&above)).filter(|_| depth == last);
            let hosts = twins.flat_map(|v| [1 << v; 2]).chain(std::iter::repeat(1));
            let mut steps = Vec::from_iter(hosts.take(sizes[depth] - 1));
            steps.sort_unstable();
            steps.insert(0, first_points(points_of(&above)));
            let follow =
                |i: usize, next| if steps[i] == next { Turn::TakeAlone } else { Turn::Skip };
            search.levels(
                &above,
                Room::Sizes(&sizes[depth..]),
                Guide::new(0, follow),
                &mut |level| {
                    frontier = Some(level.frontier()?.into());
                    Ok(())
                },
            )?;
        }
    }
    Ok(())
}
