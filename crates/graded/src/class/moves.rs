//! A check of all linear spaces that a search finds, by counting the moves between them from both ends.
//!
//! Below a frontier without proper shadows, the lower rule makes the connectors a linear space. There the group is
//! too large to count the labelled ones, and for geometric lattices nearly all the work lies there.
//!
//! Take a linear space Z and a point p. Its *choices* are to stay as it is, or to join a line to each of whose points
//! it has a line of two; those lines then go. A *move* leads from one choice to another, where neither has more lines
//! than there is room for. Each choice has a value, which does not depend on the numbering of the points, and the *flow*
//! of a move is the rise in value. The reverse move has the opposite flow, so the flows out of all labelled spaces add
//! up to 0. A space that is lost, repeated or given a wrong group spoils that, unless its own flows cancel.

use num_bigint::{BigInt, BigUint};
use rank3_core::members;

use super::orderly::ConnectorSet;
use super::twins::{MOST_POINTS, size};

/// Out of all labelled copies of the linear space `set`, among those of at most `most` lines.
pub(super) fn flow(set: &ConnectorSet<'_>, most: usize) -> BigInt {
    let of_all: BigUint = set.above.factors().product();
    let of_set: BigUint = set.stabiliser.factors().product();
    let lines = Vec::from_iter(set.connectors.iter().map(|connector| connector.points));
    BigInt::from(of_all / of_set) * flow_of_one(&lines, set.under.len(), most)
}

/// Bound: a colour is at most 2^18, a value 2^42, and there are fewer than 2^18 moves.
fn flow_of_one(lines: &[u64], points: usize, most: usize) -> i64 {
    let cube = |length: usize| (length as i64).pow(3);
    let mut colours = [0; MOST_POINTS];
    for &line in lines {
        members(line).for_each(|q| colours[q] += cube(size(line)));
    }
    let mut flow = 0;
    for p in 0..points {
        let through = lines.iter().filter(|&line| line >> p & 1 == 1).map(|line| line ^ 1 << p);
        let partners = through.clone().filter(|&rest| size(rest) == 1).fold(0, |all, q| all | q);
        // The choice that p has made: the line of Z that it has joined, or none.
        for chosen in through.filter(|&rest| size(rest) > 1).chain([0]) {
            let change = cube(size(chosen)) + cube(2) - cube(size(chosen) + 1);
            let colour_in_z = |q: usize| colours[q] + change * (chosen >> q & 1) as i64;
            let value = |line: u64| members(line).map(|q| colour_in_z(q).pow(2)).sum::<i64>();
            let others = lines.iter().copied().filter(|line| line & !(partners | chosen) == 0);
            let fits = |&other: &u64| lines.len() + size(chosen) <= most + size(other);
            for other in others.chain([0]).filter(fits) {
                flow += value(other) - value(chosen);
            }
        }
    }
    flow
}
