//! What each method takes, as it was measured on one core of a Zen 4, and how far the totals go. The choice among
//! methods rests on these figures, and no count does. Counts by levels have none: they take a sample.

use std::time::Duration;

use rank3_core::LatticeClass;
use rank3_graded::{Choice, ClassRule, MOST_POINTS};
use rank3_rank4::ends::MOST_ENDS;

const MB: u64 = 1_000_000;

/// The direct method on connection graphs: its time, and its bytes at the peak.
pub(crate) fn direct(coatoms: usize) -> (Duration, u64) {
    let (milliseconds, megabytes) = match coatoms {
        ..=9 => (coatoms as u64, 15),
        10 | 11 => (25, 15),
        12 => (70, 18),
        13 => (250, 29),
        14 => (2100, 140),
        15 => (52_000, 905),
        _ => (4_000_000, 19_300),
    };
    (Duration::from_millis(milliseconds), megabytes * MB)
}

/// The same on linear spaces.
pub(crate) fn linear_spaces(points: usize) -> (Duration, u64) {
    let (milliseconds, megabytes) = match points {
        ..=11 => (points as u64, 15),
        12 => (25, 15),
        13 => (250, 29),
        14 => (1400, 58),
        15 => (30_000, 385),
        _ => (1_500_000, 6260),
    };
    (Duration::from_millis(milliseconds), megabytes * MB)
}

/// Rank 4 by its middle: the time for all graphs, and the bytes of one thread, with room to spare.
pub fn middle(middle: usize) -> (Duration, u64) {
    let milliseconds = [1, 1, 1, 2, 5, 15, 80, 1400, 55_000, 3_600_000][middle.clamp(1, 10) - 1];
    (Duration::from_millis(milliseconds), if middle < 10 { 24 * MB } else { 250 * MB })
}

/// Rank 4 by its ends, with `fewer` and `more` elements.
pub(crate) fn ends(fewer: usize, more: usize) -> Duration {
    // For `fewer` = 2 to 7: the milliseconds where the sum is 14, and their factor for each further element.
    let measured = [(500, 3u32), (1000, 3), (2000, 3), (9000, 5), (20_000, 6), (25_000, 7)];
    let (largest, factor) = measured[fewer - 2];
    Duration::from_millis(largest) / factor.pow((MOST_ENDS - fewer - more) as u32)
}

/// How the totals count their storeys.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    /// Without a class, each shape by a route of its own.
    Shapes(Choice),
    /// By the descent, under the rule of a class.
    InClass(ClassRule),
}

impl Way {
    pub(crate) fn best(class: Option<LatticeClass>) -> Self {
        class.map_or(Self::Shapes(Choice::Cheapest), |class| Self::InClass(ClassRule::best(class)))
    }

    /// The limits of a class are where its count takes core-hours or days, but for two: a few more elements allow modular
    /// lattices that need a group of 10! cosets, and a level of a distributive one must not pass 64.
    pub(crate) fn most_elements(self) -> usize {
        let rule = match self {
            Self::Shapes(choice) => return choice.most_inner() + 2,
            Self::InClass(rule) => rule,
        };
        match (rule.class(), rule.is_best_way_up()) {
            (LatticeClass::Modular, _) => 42,
            (LatticeClass::Distributive, _) => MOST_POINTS + 2,
            (LatticeClass::Geometric, true) => 44,
            (_, true) => 32,
            // The other way up serves only the double check, so it may take minutes.
            (_, false) => 22,
        }
    }
}

/// Of the storeys with up to some number of elements.
#[derive(Clone, Copy)]
pub struct Figures {
    pub time: Duration,
    /// Their number is in the names of the parts, so with another one a begun count starts anew.
    pub parts: u64,
    /// What a thread needs, and what it has a use for. With more than the least, it forgets fewer frontiers.
    pub least_bytes: u64,
    pub most_bytes: u64,
}

/// A number of elements; its seconds and its megabytes of frontiers, each with the factor for one more element.
fn measured_totals(way: Way) -> (i32, (f64, f64), (f64, f64)) {
    match way {
        Way::Shapes(Choice::Cheapest) => (22, (12.0, 4.3), (20.0, 3.5)),
        Way::Shapes(Choice::Second) => (22, (60.0, 4.3), (80.0, 3.5)),
        Way::InClass(rule) => match (rule.class(), rule.is_best_way_up()) {
            (LatticeClass::Modular, _) => (35, (16.0, 1.7), (150.0, 1.6)),
            (LatticeClass::Distributive, _) => (60, (4.0, 1.2), (100.0, 1.2)),
            (LatticeClass::Geometric, true) => (38, (21.0, 2.6), (1.0, 1.0)),
            (_, true) => (26, (45.0, 3.2), (450.0, 2.5)),
            (_, false) => (20, (4.0, 4.2), (100.0, 3.5)),
        },
    }
}

/// For `elements` in reach of the `way`.
pub(crate) fn totals(way: Way, elements: usize) -> Figures {
    let (measured, seconds, megabytes) = measured_totals(way);
    let grown = |(figure, factor): (f64, f64)| figure * factor.powi(elements as i32 - measured);
    let time = Duration::from_secs_f64(grown(seconds));
    let (parts, least_bytes) = match time.as_millis() {
        ..300 => (1, 10 * MB),
        300..60_000 => (8, 40 * MB),
        60_000..3_600_000 => (64, 400 * MB),
        _ => (256, 400 * MB),
    };
    Figures { time, parts, least_bytes, most_bytes: least_bytes + grown(megabytes) as u64 * MB }
}

/// The number of elements whose totals take about as long as the storeys with at most this `excess` and so many `levels`.
pub(crate) fn as_many_elements(way: Way, excess: usize, levels: usize) -> usize {
    // The excess that takes one second, and the factor for one more.
    let (measured, factor): (f64, f64) = match way {
        Way::Shapes(Choice::Cheapest) => (14.4, 4.2),
        Way::Shapes(Choice::Second) => (13.1, 4.3),
        Way::InClass(rule) => match (rule.class(), rule.is_best_way_up(), levels) {
            (LatticeClass::Modular, _, 2) => (64.0, 1.1),
            (LatticeClass::Modular, _, 3) => (33.0, 1.6),
            (LatticeClass::Modular, _, 4) => (26.5, 1.6),
            (LatticeClass::Modular, _, 5..8) => (22.0, 1.7),
            (LatticeClass::Modular, ..) => (20.0, 2.0),
            (LatticeClass::Distributive, ..) => (42.0, 1.2),
            (_, false, 2) => (25.0, 2.3),
            (_, false, _) => (14.0, 3.8),
            (_, true, 2) => (31.0, 2.4),
            (LatticeClass::Geometric, ..) => (7.0 + 10.0 * levels as f64, 1.8),
            (.., 3) => (21.0, 2.3),
            (.., 4) => (17.0, 2.7),
            _ => (16.0, 3.2),
        },
    };
    let seconds = factor.powf(excess as f64 - measured);
    let (elements, (of_those, factor), _) = measured_totals(way);
    (f64::from(elements) + (seconds / of_those).log(factor)).round() as usize
}

/// The descent that comes before draws with so many `elements`, if it takes five minutes at most. Without a class,
/// that is also as far as frontiers serve in rank 4.
pub fn descent_for_draws(class: Option<LatticeClass>, elements: usize) -> Option<Figures> {
    if class.is_some() {
        let way = Some(Way::best(class)).filter(|way| elements <= way.most_elements())?;
        return Some(totals(way, elements))
            .filter(|figures| figures.time <= Duration::from_secs(300));
    }
    let milliseconds = match elements {
        ..=19 => 1400 / 4u64.pow(19 - elements.max(9) as u32),
        20 => 6000,
        21 => 32_000,
        22 => 220_000,
        _ => return None,
    };
    let bytes = (500 * MB) >> (2 * (22 - elements).min(3));
    let time = Duration::from_millis(milliseconds);
    Some(Figures { time, parts: 1, least_bytes: bytes, most_bytes: bytes })
}
