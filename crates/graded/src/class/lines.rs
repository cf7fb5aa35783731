//! Bounds on the connectors that a brood still needs, where each two siblings must meet.
//!
//! Call the points that a connector has of a brood a *line*, if they are two or more. Each two points of the
//! brood end up on exactly one line, so the lines are a linear space. The brood is *split* if it has a line
//! that is not all of it.

use rank3_core::members;

use super::connectors::Chosen;
use super::twins::{MOST_POINTS, has_several, size};

/// On so few points, the finer bounds cost more than they save.
const FEW_POINTS: usize = 6;

/// Whether `room` more connectors may be enough for the split `brood`. No line has more than `longest` points.
pub(super) fn may_be_finished(
    chosen: &Chosen,
    brood: u64,
    mut longest: usize,
    room: usize,
) -> bool {
    let unmet = |v: usize| brood & !chosen.met[v] & !(1 << v);
    let unfinished = members(brood).fold(0, |set, v| set | unmet(v));
    if unfinished == 0 {
        return true;
    }
    let lines = || {
        let lines = chosen.connectors.iter().map(|connector| connector.points & brood);
        lines.filter(|&line| has_several(line))
    };
    // A linear space has no fewer lines than points (de Bruijn and Erdős).
    if lines().count() + room < size(brood) {
        return false;
    }
    if size(brood) <= FEW_POINTS {
        return true;
    }
    // A line that misses a point has at most one point of each line through it.
    for v in members(brood & !unfinished) {
        longest = longest.min(lines().filter(|line| line >> v & 1 == 1).count());
    }

    // For each point, the lines that must still pass through it: each has at most one point of a chosen line.
    let mut through = [0; MOST_POINTS];
    let mut incidences = 0;
    let mut twice_the_pairs = 0;
    for v in members(unfinished) {
        let by_length = size(unmet(v)).div_ceil(longest - 1);
        let needed = lines().map(|line| size(unmet(v) & line)).fold(by_length, usize::max);
        through[v] = needed as u8;
        incidences += needed;
        twice_the_pairs += size(unmet(v));
    }
    incidences <= room * longest
        && lines().all(|line| {
            let meeting: usize = members(line).map(|v| usize::from(through[v])).sum();
            let across: usize = members(line).map(|v| size(unmet(v))).sum();
            meeting <= room && pairs_of_shares(across, room) <= twice_the_pairs / 2 - across
        })
}

/// The lines that meet a chosen one share out the pairs `across` from it, and each joins the other ends of its
/// share to each other. These are the fewest pairs that so many `lines` then have, which is with equal
/// shares (the argument of R. G. Stanton and J. G. Kalbfleisch).
fn pairs_of_shares(across: usize, lines: usize) -> usize {
    let Some(share) = across.checked_div(lines) else { return 0 };
    lines * (share * share - share) / 2 + across % lines * share
}

/// In a modular lattice, whether the last of `chosen` may be so on the split `brood`, if this level and those
/// below it have at most `all` elements.
///
/// The lines are those of a projective geometry, or of a direct sum of such. If its rank is 4 or more and it has
/// m points, then it has at least 2m - 2 lines and m planes, or else three levels of at least m elements. With
/// less room it is a plane, in which each two lines meet. That is a line and one more point, or has s^2 - s + 1
/// points with s on each line.
pub(super) fn may_be_a_geometry(chosen: &Chosen, brood: u64, all: usize) -> bool {
    let mut lines = chosen.connectors.iter().rev().map(|connector| connector.points & brood);
    let last = lines.next().unwrap_or(0);
    let m = size(brood);
    let s = size(last);
    s < 2
        || 3 * m - 2 <= all
        || (s == 2 || s == m - 1 || s * s - s + 1 == m)
            && lines.all(|line| !has_several(line) || line & last != 0)
}

/// Whether the last of `chosen` leaves a modular lattice possible.
///
/// Let two connectors share the point w, and let two others meet both, but not in w. Then all four cover the
/// meet of the first two, so the other two are siblings and must share a point. This is Veblen's axiom.
pub(super) fn is_projective(chosen: &Chosen) -> bool {
    let Some((last, earlier)) = chosen.connectors.split_last() else { return true };
    let earlier = || earlier.iter().map(|connector| connector.points);
    earlier().filter(|other| other & last.points == 0).all(|other| {
        let mut seen = 0;
        earlier().filter(|line| line & last.points != 0 && line & other != 0).all(|line| {
            let beyond = line & !last.points & !other;
            let is_apart = beyond & seen == 0;
            seen |= beyond;
            is_apart
        })
    })
}
