//! The ends from which a storey can be made, and the one from which its draws begin.
//!
//! The two ways can differ in cost by any factor, as for a count. But they give different draws, so the choice must
//! not depend on the time, the cache or the machine. It is made by a sample whose clock counts work.

use std::time::{Duration, Instant};

use rank3_context::{Context, Cost, Unit};
use rank3_core::{LatticeClass, Result};
use rank3_graded::{ClassRule, Clock, Rule};

use super::count::Count;
use super::offers::{MOST_TIME, admit, look_at};

/// One way to make the storeys with some sizes.
#[derive(Clone)]
pub struct WayUp {
    pub rule: Option<ClassRule>,
    /// From the end at which it begins, and whether that is the atoms.
    pub sizes: Vec<usize>,
    pub is_turned: bool,
}

impl WayUp {
    /// Those that can count these `sizes`, however long it may take, in their order of merit. There are some.
    pub fn all(class: Option<LatticeClass>, sizes: &[usize]) -> Result<Vec<Self>> {
        let up = Vec::from_iter(sizes.iter().rev().copied());
        let way = |rule, is_turned: bool| Self {
            rule,
            sizes: if is_turned { up.clone() } else { sizes.to_vec() },
            is_turned,
        };
        let ways = match class.map(ClassRule::best) {
            Some(best) if !best.class().has_duals() => {
                [best, best.turned()].map(|rule| way(Some(rule), rule.is_upside_down())).to_vec()
            }
            rule if up == sizes => vec![way(rule, false)],
            rule => vec![way(rule, false), way(rule, true)],
        };
        let check = |way: &Self| Rule::from(way.rule).check_countable(&way.sizes);
        let first = check(&ways[0]);
        let countable = Vec::from_iter(ways.into_iter().filter(|way| check(way).is_ok()));
        if countable.is_empty() {
            first?;
        }
        Ok(countable)
    }

    /// The one of `ways` that takes the least work, and what it costs. It is refused as a count would be.
    pub fn cheapest(context: Context<'_>, mut ways: Vec<Self>) -> Result<(Self, Cost)> {
        context.stage("planning", None, Unit::Steps, |context| {
            let way = ways.swap_remove(least_work(context, &ways)?);
            let mut count = Count::new(context, way.rule, way.sizes.clone())?;
            look_at(context, &mut [&mut count], Duration::MAX, Clock::of_time)?;
            let count = admit(count).map_err(|error| error.at("these sizes are out of reach"))?;
            Ok((way, count.cost(context, count.whole_time())?))
        })
    }
}

fn least_work(context: Context<'_>, ways: &[WayUp]) -> Result<usize> {
    let [first, second] = ways else { return Ok(0) };
    // A deadline would cut the looks short on a slow machine. They end by themselves.
    const YEAR: Duration = Duration::from_secs(365 * 86_400);
    let context = Context { planning_ends: Instant::now() + YEAR, ..context };
    let mut one = Count::new(context, first.rule, first.sizes.clone())?;
    let mut other = Count::new(context, second.rule, second.sizes.clone())?;
    // The second rule is nearly always the worse, though a sample that dies out may say otherwise.
    if first.rule != second.rule {
        look_at(context, &mut [&mut one], Duration::MAX, Clock::of_work)?;
        return Ok(usize::from(one.whole_time() > MOST_TIME));
    }
    look_at(context, &mut [&mut one, &mut other], Duration::MAX, Clock::of_work)?;
    Ok(usize::from(other.whole_time() < one.whole_time()))
}
