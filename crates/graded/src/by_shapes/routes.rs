//! For each shape, from which end it is counted, and which of its levels is never listed.
//!
//! Any choice gives the right counts. But it decides what each part of a count has, so **the version of the pieces
//! rests on every number here**. A cost is a rough logarithm to the base 2 of a time in microseconds, or of a number of frontiers. It
//! is in eighths, so that the choice is the same on every machine, and was fitted to measurements.

use std::time::Duration;

use rank3_core::pair_count;
use rank3_levels::MOST_COPOINTS;

use crate::plain::MOST_POINTS_OF_SERIES;
use crate::rule::Rule;
use crate::scope::Scope;
use crate::search::{LEAST_SIZE, MOST_COUNTED};

/// Of the storeys that are counted by shapes. Ranks 3 and 4 have better methods.
pub const FEWEST_LEVELS: usize = 4;

type Cost = usize;

/// To count a level, beyond what its points cost, by the number of copoints. A single one is the bottom.
const OF_COPOINTS: [Cost; MOST_COPOINTS] = [0, 24, 52, 88, 124];
/// Every job of a run gathers again, and on one thread. So that work counts four times.
const OF_GATHERING: Cost = 16;
/// A shape is counted from both ends if the second costs so much less than the dearest shape: a factor 128.
const MARGIN_OF_CHECK: Cost = 56;
/// Or if it costs no more than this, so that a small count has the check too.
const ALWAYS_CHECKED: Cost = 64;
/// The elements that one shape may list from each end. With more, the number of those parts could pass a word.
const MOST_LISTED: usize = 32;

/// Which route each shape gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Cheapest,
    /// The cheapest that lists the level which that one only counts, for a double check.
    Second,
}

impl Choice {
    /// The most elements besides top and bottom. With more, the sizes 2 17 2 2 have no second route, since 17 points
    /// are too many for a frontier. The cheapest routes end where their count has been run.
    pub fn most_inner(self) -> usize {
        match self {
            Self::Cheapest => 23,
            Self::Second => 22,
        }
    }
}

/// A way to count the storeys of one shape.
pub(super) struct Route {
    /// From the end at which it begins.
    pub(super) sizes: Vec<usize>,
    /// The place of the level that is only counted. Those above it are listed from the top, and those below it
    /// from the bottom. It may be the bottom itself, as a level of one element: then all others are listed.
    counted: usize,
    /// Whether the reverse shape has no route of its own.
    pub(super) stands_for_duals: bool,
}

impl Route {
    /// The sizes above the counted level. There is one at least.
    pub(super) fn upper(&self) -> &[usize] {
        &self.sizes[..self.counted]
    }

    /// The last of those.
    pub(super) fn points(&self) -> usize {
        self.sizes[self.counted - 1]
    }

    pub(super) fn counted_size(&self) -> usize {
        self.size_at(self.counted)
    }

    /// The sizes below it, if any, from the atoms up.
    pub(super) fn lower(&self) -> Vec<usize> {
        reversed(self.sizes.get(self.counted + 1..).unwrap_or_default())
    }

    fn size_at(&self, place: usize) -> usize {
        self.sizes.get(place).copied().unwrap_or(1)
    }

    /// Whether `other` counts the same level of the same shape or of its reverse.
    fn counts_as(&self, other: &Self) -> bool {
        let is_mirrored = self.counted + other.counted + 1 == self.sizes.len();
        (other.counted == self.counted && other.sizes == self.sizes)
            || (is_mirrored && other.sizes == reversed(&self.sizes))
    }

    /// That of its dearest step, if it is in reach.
    fn cost(&self) -> Option<Cost> {
        let points = self.points();
        let copoints = self.size_at(self.counted + 1);
        if points > MOST_POINTS_OF_SERIES || copoints > MOST_COPOINTS {
            return None;
        }
        let upper = Listed::of(self.upper())?;
        let lower = Listed::of(&self.lower())?;
        let of_one_pair = points * points * 9 / 8 + OF_COPOINTS[copoints - 1];
        // The more frontiers a lower part can have, the more coshadows they have, and the fewer columns fit.
        let counting = upper.frontiers + lower.frontiers * 3 / 4 + of_one_pair;
        let gathering =
            upper.earlier_steps.max(lower.earlier_steps).max(lower.last_step) + OF_GATHERING;
        Some(counting.max(upper.last_step).max(gathering))
    }
}

/// What it costs to list some levels.
#[derive(Default)]
struct Listed {
    last_step: Cost,
    /// The dearest of the others.
    earlier_steps: Cost,
    /// Below the last level.
    frontiers: Cost,
}

impl Listed {
    fn of(sizes: &[usize]) -> Option<Self> {
        Rule::Plain.check_listable(sizes).ok()?;
        let step = |so_far: Self, (&above, &size): (&usize, &usize)| Self {
            last_step: so_far.frontiers + above * size * 8 / 3,
            earlier_steps: so_far.earlier_steps.max(so_far.last_step),
            frontiers: (so_far.frontiers * 2 / 3 + above * size * 2).min(8 * pair_count(size)),
        };
        Some(sizes.iter().zip(sizes.iter().skip(1)).fold(Self::default(), step))
    }
}

/// Routes for all storeys within `scope`, unless some shape has none.
///
/// A shape and its reverse have equally many, so one route serves both. But where it costs little, each has its own,
/// which gives the check by duality.
pub(super) fn routes(scope: Scope, choice: Choice) -> Option<Vec<Route>> {
    let mut pairs = Vec::new();
    for sizes in shapes(scope).iter().filter(|sizes| sizes.len() >= FEWEST_LEVELS) {
        if *sizes <= reversed(sizes) {
            pairs.push(choose(sizes, choice)?);
        }
    }
    let dearest = pairs.iter().map(|&((cost, _), _)| cost).max().unwrap_or(0);
    let most_for_check = dearest.saturating_sub(MARGIN_OF_CHECK).max(ALWAYS_CHECKED);
    let mut routes = Vec::new();
    for ((_, first), from_other_end) in pairs {
        match from_other_end {
            Some((cost, second)) if cost <= most_for_check => routes.extend([first, second]),
            _ => routes
                .push(Route { stands_for_duals: first.sizes != reversed(&first.sizes), ..first }),
        }
    }
    Some(routes)
}

/// The cheapest route for one shape that lists levels from both ends, and about its time. The costs were fitted to
/// counted levels of up to 16 elements, and the products of series grow as the square of that size.
pub(super) fn from_both_ends(sizes: &[usize]) -> Option<(Route, Duration)> {
    if sizes.iter().any(|&size| size > MOST_COUNTED) {
        return None;
    }
    let fits = |listed: &[usize]| (1..=MOST_LISTED).contains(&listed.iter().sum());
    let (cost, route) = by_cost(sizes)
        .into_iter()
        .find(|(_, route)| fits(route.upper()) && fits(&route.lower()))?;
    let microseconds = (cost as f64 / 8.0).exp2() * route.counted_size().div_ceil(16).pow(2) as f64;
    Some((route, Duration::try_from_secs_f64(microseconds / 1e6).ok()?))
}

type WithCost = (Cost, Route);

/// All routes for `sizes` and for their reverse, the cheapest first.
fn by_cost(sizes: &[usize]) -> Vec<WithCost> {
    let mut all = Vec::new();
    for sizes in [sizes, &reversed(sizes)] {
        for counted in 1..=sizes.len() {
            let route = Route { sizes: sizes.to_vec(), counted, stands_for_duals: false };
            all.extend(route.cost().map(|cost| (cost, route)));
        }
    }
    all.sort_by_key(|&(cost, _)| cost);
    all
}

/// The route for `sizes` or their reverse; and if those differ, the cheapest from the other end that counts another level.
fn choose(sizes: &[usize], choice: Choice) -> Option<(WithCost, Option<WithCost>)> {
    let mut all = by_cost(sizes);
    let mut take_cheapest = || {
        let cheapest = (!all.is_empty()).then(|| all.remove(0))?;
        all.retain(|(_, route)| !route.counts_as(&cheapest.1));
        Some(cheapest)
    };
    if choice == Choice::Second {
        take_cheapest();
    }
    let first = take_cheapest()?;
    let from_other_end = all.into_iter().find(|(_, route)| route.sizes != first.1.sizes);
    Some((first, from_other_end))
}

fn reversed(sizes: &[usize]) -> Vec<usize> {
    sizes.iter().rev().copied().collect()
}

/// All lists of sizes for which `scope` has room.
fn shapes(scope: Scope) -> Vec<Vec<usize>> {
    let mut shapes = vec![Vec::new()];
    let mut next = 0;
    while let Some(shape) = shapes.get(next).cloned() {
        let elements: usize = shape.iter().sum();
        let fits = |size: &usize| scope.has_room_for(elements + size, shape.len() + 1);
        let sizes = (LEAST_SIZE..).take_while(fits);
        shapes.extend(sizes.map(|size| [&shape[..], &[size]].concat()));
        next += 1;
    }
    shapes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shape_in_reach_is_counted_once() {
        for choice in [Choice::Cheapest, Choice::Second] {
            let mut all = shapes(Scope::up_to(choice.most_inner()));
            all.retain(|sizes| sizes.len() >= FEWEST_LEVELS);
            all.sort();
            let mut counted = Vec::new();
            for route in routes(Scope::up_to(choice.most_inner()), choice).unwrap() {
                counted.extend(route.stands_for_duals.then(|| reversed(&route.sizes)));
                counted.push(route.sizes);
            }
            counted.sort();
            assert!(counted == all);
        }
    }

    #[test]
    fn the_first_shape_that_has_another_reverse_is_counted_from_both_ends() {
        for choice in [Choice::Cheapest, Choice::Second] {
            assert!(
                routes(Scope::up_to(9), choice)
                    .unwrap()
                    .iter()
                    .all(|route| !route.stands_for_duals)
            );
        }
    }

    /// The digests are those of 0.3.0. Other routes need another version of the pieces.
    #[test]
    fn the_routes_are_those_of_stored_parts() {
        let digest = |choice: Choice| {
            let all = (0..=choice.most_inner())
                .flat_map(|inner| routes(Scope::up_to(inner), choice).unwrap());
            let numbers = all.flat_map(|route| {
                [route.sizes, vec![route.counted, route.stands_for_duals.into(), 0]].concat()
            });
            numbers.fold(0, |digest, number| (digest * 1009 + number as u64) % ((1 << 53) - 111))
        };
        assert_eq!(crate::SHAPES_PIECES, 1);
        assert_eq!(digest(Choice::Cheapest), 142_528_134_435_243);
        assert_eq!(digest(Choice::Second), 5_257_128_519_601_969);
    }
}
