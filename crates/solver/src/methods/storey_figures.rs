//! How far the totals go, and what they take. No count depends on it, but the number of parts is in the names
//! of their results.

use std::time::Duration;

use rank3_context::Settings;
use rank3_core::LatticeClass;
use rank3_graded::{Choice, ClassRule, MOST_POINTS, Plain};

const MB: u64 = 1_000_000;

/// How the storeys are counted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    /// Without a class, each shape by a route of its own.
    Shapes(Choice),
    /// Without a class, by the recursion over lower parts. Draws need it, and so do runs that were begun with it.
    Descent,
    /// By that recursion too.
    InClass(ClassRule),
}

/// Of the storeys that are counted by levels, for one number of elements.
#[derive(Clone, Copy)]
pub(super) struct Figures {
    /// On one core.
    pub(super) time: Duration,
    pub(super) parts: u64,
    /// What a thread needs, and what it has a use for. With more than the least, it forgets fewer frontiers.
    pub(super) least_bytes: u64,
    pub(super) most_bytes: u64,
}

/// A count that was measured, and the factors for each further element.
struct Growth {
    elements: i32,
    seconds: (f64, f64),
    /// For all frontiers.
    megabytes: (f64, f64),
}

impl Figures {
    /// The limits of a class are where its count takes core-hours or days, but for two: 43 elements allow a modular
    /// lattice whose group has 10! cosets, and a level of a distributive one must not pass 64.
    pub(super) fn most_elements(way: Way) -> usize {
        let rule = match way {
            Way::Shapes(choice) => return choice.most_inner() + 2,
            Way::Descent => return Plain::MOST_INNER + 2,
            Way::InClass(rule) => rule,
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

    /// For `elements` in reach.
    pub(super) fn of(way: Way, elements: usize) -> Self {
        let growth = |elements, seconds, megabytes| Growth { elements, seconds, megabytes };
        let measured = match way {
            Way::Descent => return Self::of_descent(elements),
            Way::Shapes(Choice::Cheapest) => growth(22, (7.0, 4.2), (20.0, 3.5)),
            Way::Shapes(Choice::Second) => growth(22, (60.0, 4.3), (80.0, 3.5)),
            Way::InClass(rule) => match (rule.class(), rule.is_best_way_up()) {
                (LatticeClass::Modular, _) => growth(35, (16.0, 1.7), (150.0, 1.6)),
                (LatticeClass::Distributive, _) => growth(60, (4.0, 1.2), (100.0, 1.2)),
                (LatticeClass::Geometric, true) => growth(38, (21.0, 2.6), (1.0, 1.0)),
                (_, true) => growth(26, (45.0, 3.2), (450.0, 2.5)),
                (_, false) => growth(20, (4.0, 4.2), (100.0, 3.5)),
            },
        };
        Self::grown(measured, elements)
    }

    fn of_descent(elements: usize) -> Self {
        let (milliseconds, parts) = match elements {
            ..=17 => (1400 / 4u64.pow(19 - elements.max(9) as u32), 1),
            18 => (350, 8),
            19 => (1400, 8),
            20 => (6000, 8),
            21 => (32_000, 8),
            22 => (220_000, 16),
            23 => (1_740_000, 64),
            _ => (14_400_000, 64),
        };
        let bytes = (500 * MB) >> (2 * 22usize.saturating_sub(elements).min(3));
        Self {
            time: Duration::from_millis(milliseconds),
            parts,
            least_bytes: bytes,
            most_bytes: bytes,
        }
    }

    fn grown(measured: Growth, elements: usize) -> Self {
        let grown = |(figure, factor): (f64, f64)| {
            figure * factor.powi(elements as i32 - measured.elements)
        };
        let time = Duration::from_secs_f64(grown(measured.seconds));
        let (parts, least_bytes) = match time.as_millis() {
            ..300 => (1, 10 * MB),
            300..60_000 => (8, 40 * MB),
            60_000..3_600_000 => (64, 400 * MB),
            _ => (256, 400 * MB),
        };
        let most_bytes = least_bytes + grown(measured.megabytes) as u64 * MB;
        Self { time, parts, least_bytes, most_bytes }
    }

    /// What each thread may take, when they work on so many `parts`.
    pub(super) fn bytes_of_thread(self, settings: &Settings, parts: u64) -> u64 {
        let threads = (settings.thread_count() as u64).min(parts);
        (settings.memory_bytes(0) / threads).clamp(self.least_bytes, self.most_bytes)
    }

    /// How much of that is for the frontiers that it remembers. The rest is for the gathered ones and for large
    /// groups, and a table that grows needs half as much again.
    pub(super) fn remembered(self, settings: &Settings, parts: u64) -> u64 {
        // Then the least has room for all frontiers, or in the descent without a class for this much.
        if self.least_bytes == self.most_bytes {
            return 380 * MB;
        }
        (self.bytes_of_thread(settings, parts) - self.least_bytes * 3 / 4) * 2 / 3
    }
}
