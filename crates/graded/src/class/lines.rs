//! Bounds on the connectors that a brood still needs, where each two siblings must meet.
//!
//! Call the points that a connector has of a brood a *line*, if they are two or more. Each two points of the
//! brood end up on exactly one line, so the lines are a linear space. The brood is *split* if it has a line
//! that is not all of it.

use rank3_core::{has_several, members};

use super::connectors::Chosen;
use super::rule::Demands;
use super::shadows::{Connector, Shadows};
use super::twins::{MOST_POINTS, Twins, size};
use crate::error::{Error, Result};

/// On so few points, the finer bounds cost more than they save.
const FEW_POINTS: usize = 6;

/// What the connectors so far have made of the broods. Each field has some of their numbers.
#[derive(Clone, Copy)]
pub(super) struct Broods {
    without_line: u64,
    split: u64,
    /// Those that will be planes if they are split.
    planes: u64,
}

impl Broods {
    /// Before any connector of a level that has, with those below it, at most `all` elements.
    pub(super) fn new(demands: Demands, shadows: &Shadows, all: usize) -> Self {
        let modular = if demands.is_modular() && demands.is_pruned { shadows.broods } else { 0 };
        let planes = shadows.those_of(modular, |brood| must_be_a_plane(brood, all));
        Self { without_line: shadows.broods, split: 0, planes }
    }

    pub(super) fn with_lines_of(mut self, connector: Connector, shadows: &Shadows) -> Self {
        for i in members(connector.touched & self.without_line) {
            let brood = shadows.sets[i];
            let line = brood & connector.points;
            self.without_line ^= u64::from(has_several(line)) << i;
            self.split |= u64::from(has_several(line) && line != brood) << i;
        }
        self
    }

    /// Those in which each two lines must meet.
    pub(super) fn split_planes(self) -> u64 {
        self.split & self.planes
    }

    /// A brood that is split needs as many lines as it has points, and there is `room` for so many.
    pub(super) fn too_large_to_split(
        self,
        demands: Demands,
        shadows: &Shadows,
        room: usize,
    ) -> u64 {
        shadows.those_of(self.without_line, |brood| demands.siblings_meet && size(brood) > room)
    }

    /// Refuses a brood whose longest line is that of a projective plane of order 6 or 7. No such search would end.
    pub(super) fn check_planes(self, shadows: &Shadows, chosen: &Chosen) -> Result<()> {
        let begins_a_plane = |brood: u64| {
            let lines = chosen.connectors.iter().map(|connector| size(connector.points & brood));
            matches!((size(brood), lines.max()), (43, Some(7)) | (57, Some(8)))
        };
        if size(shadows.all) < 43 || shadows.those_of(self.split, begins_a_plane) == 0 {
            return Ok(());
        }
        Err(Error::OutOfReach("it takes a search for the projective planes of order 6 or 7"))
    }

    /// Whether `room` more connectors may be enough, where `chosen` has left some siblings unmet.
    pub(super) fn may_be_finished(
        self,
        demands: Demands,
        shadows: &Shadows,
        chosen: &Chosen,
        room: usize,
    ) -> bool {
        if room == 0 || self.split == 0 || !demands.is_pruned {
            return room > 0;
        }
        let first = chosen.connectors[0].points;
        let last = chosen.connectors[chosen.connectors.len() - 1].points;
        let is_enough = |i: usize| {
            let brood = shadows.sets[i];
            let longest = if demands.two_of_a_brood {
                2
            } else if chosen.twins[0] == Twins::of_class(shadows.all) {
                // Where all points are twins, the first connector of a least set is a largest.
                size(first)
            } else {
                size(brood) - 1
            };
            (self.planes >> i & 1 == 0 || may_be_in_a_plane(last, brood))
                && has_room_for_lines(chosen, brood, longest, room)
        };
        members(self.split).all(is_enough) && (!demands.is_modular() || is_projective(chosen))
    }
}

/// Whether `room` more connectors may be enough for the split `brood`. No line has more than `longest` points.
fn has_room_for_lines(chosen: &Chosen, brood: u64, mut longest: usize, room: usize) -> bool {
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

/// In a modular lattice, whether the lines of a split `brood` must be those of a plane, in which each two meet, if
/// their level and those below it have at most `all` elements.
///
/// They are those of a direct sum of projective geometries (G. Birkhoff), here with m points. If its rank is 5 or
/// more, three levels have at least m elements each. In rank 4 it has m planes, and at least 2m - 2 lines: just so
/// many for a plane and a point, st + 2 for two lines of s and t points, and more in a projective space.
fn must_be_a_plane(brood: u64, all: usize) -> bool {
    all < 3 * size(brood) - 2
}

/// Whether a plane on `brood` may have what `connector` has of it. A plane is a line and one more point, or has
/// s^2 - s + 1 points with s on each line. There is none with s = 7, by the theorem of R. H. Bruck and H. J. Ryser.
fn may_be_in_a_plane(connector: u64, brood: u64) -> bool {
    let s = size(connector & brood);
    s <= 2 || s == size(brood) - 1 || (s * s - s + 1 == size(brood) && s != 7)
}

/// Whether the last of `chosen` leaves a modular lattice possible.
///
/// Let two connectors share the point w, and let two others meet both, but not in w. Then all four cover the
/// meet of the first two, so the other two are siblings and must share a point. This is Veblen's axiom.
fn is_projective(chosen: &Chosen) -> bool {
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
