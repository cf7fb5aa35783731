//! Uniform storeys, each by the method that suits it.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_aggregator::Storeys;
use rank3_context::{Bytes, Context, Cost, Unit, parallel};
use rank3_core::{Chance, Error, GradedLattice, LatticeClass, Result};
use rank3_direct::{FixedStructures, MOST_POINTS_OF_DRAWS, Peeling, cost_of_draws};
use rank3_graded::{ClassRule, DrawsByElements, DrawsBySizes};
use rank3_solver::figures::descent_for_draws;
use rank3_solver::methods::levels::{WayUp, way_for_draws};

/// For all that is counted before the draws. It gets half of the memory, and at most this.
const MOST_BYTES: u64 = 8_000_000_000;

/// Of the work before the first draw.
const LABEL: &str = "counting for the draws";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// With these sizes, none of which is 1.
    Sizes(Vec<usize>),
    /// With so many elements in so many levels.
    Elements(usize, usize),
}

/// Refuses `sizes` of a storey that cannot be drawn, however long it may take.
pub(super) fn admit(class: Option<LatticeClass>, sizes: &[usize]) -> Result<()> {
    match (class, sizes) {
        (_, [] | [_]) => Ok(()),
        (None, &[coatoms, atoms]) if coatoms.min(atoms) <= MOST_POINTS_OF_DRAWS => Ok(()),
        (None, [_, _]) => Err(Error::out_of_reach(format!(
            "lattices of rank 3 are drawn only if one of C and A is at most {MOST_POINTS_OF_DRAWS}"
        ))),
        _ => WayUp::all(class, sizes).map(drop),
    }
}

/// What was counted for the draws.
pub(super) struct Makers {
    class: Option<LatticeClass>,
    /// What one count may take. Together they are bounded by their claims.
    most_bytes: u64,
    peeling: Peeling,
    /// By the smaller size and the larger.
    of_rank_3: BTreeMap<(usize, usize), FixedStructures>,
    /// Each with whether it comes upside down, and with its number of storeys.
    by_sizes: BTreeMap<Vec<usize>, (DrawsBySizes, bool, BigUint)>,
    by_elements: Option<DrawsByElements>,
}

impl Makers {
    pub(super) fn new(context: Context<'_>, class: Option<LatticeClass>) -> Self {
        let most_bytes = (context.settings.memory_bytes(0) / 2).min(MOST_BYTES);
        Self {
            class,
            most_bytes,
            peeling: Peeling::new(most_bytes, context.cancellation.clone()),
            of_rank_3: BTreeMap::new(),
            by_sizes: BTreeMap::new(),
            by_elements: None,
        }
    }

    /// The number of storeys with these `sizes`, which [`admit`] has passed. They can then be drawn.
    pub(super) fn count(&mut self, context: Context<'_>, sizes: &[usize]) -> Result<BigUint> {
        match (self.class, sizes) {
            (_, [] | [_]) => Ok(1u8.into()),
            (None, &[coatoms, atoms]) => {
                let (points, atoms) = (coatoms.min(atoms), coatoms.max(atoms));
                self.prepare_rank_3(context, points, atoms)?;
                // Those with a bare point are the structures on one point fewer.
                let with_bare = self.peeling.structures(points - 1, atoms)?.classes();
                Ok(self.of_rank_3[&(points, atoms)].classes() - with_bare)
            }
            _ => self.count_by_levels(context, sizes),
        }
    }

    fn count_by_levels(&mut self, context: Context<'_>, sizes: &[usize]) -> Result<BigUint> {
        if let Some((.., count)) = self.by_sizes.get(sizes) {
            return Ok(count.clone());
        }
        let (way, cost) = way_for_draws(context, WayUp::all(self.class, sizes)?)?;
        context.announce(LABEL, cost);
        let context = Context { threads: cost.threads, ..context };
        let memory = context.cancellation.claim();
        let draws = DrawsBySizes::new(way.rule.into(), &way.sizes, self.most_bytes, memory)?;
        let count = context.searching(LABEL, cost, |context| -> Result<_> {
            let prepare = |(): &(), context: Context<'_>| Ok(draws.prepare(&context)?);
            let sums = parallel::map(context, &vec![(); context.threads], prepare)?;
            Ok(draws.count(sums.into_iter().sum(), &context)?)
        })?;
        self.by_sizes.insert(sizes.to_vec(), (draws, way.is_turned, count.clone()));
        Ok(count)
    }

    /// The numbers of storeys of these `kinds`, with up to so many `elements`. They can then be drawn.
    pub(super) fn count_by_elements(
        &mut self,
        context: Context<'_>,
        elements: usize,
        kinds: &[(usize, usize)],
    ) -> Result<Vec<Storeys>> {
        // One thread finds their numbers below all frontiers, and keeps as many of them as it may.
        let figures = descent_for_draws(self.class, elements).expect("the draws were admitted");
        let cost = context.cost(LABEL, 2 * figures.time, (figures.least_bytes, 0))?;
        let cost =
            Cost { bytes: self.most_bytes.min(figures.most_bytes * 3 / 2), threads: 1, ..cost };
        // That is for all ranks. The low ones take an unknown share of it.
        if kinds.iter().any(|&(_, levels)| levels > 3) {
            context.announce(LABEL, cost);
        }
        let rule = self.class.map(ClassRule::best).into();
        let draws = context.searching(LABEL, cost, |context| {
            DrawsByElements::new(rule, kinds, self.most_bytes, &context)
        })?;
        let storeys =
            |((size, levels), count): (_, &BigUint)| Storeys { size, levels, count: count.clone() };
        Ok(self.by_elements.insert(draws).counts().map(storeys).collect())
    }

    /// What the draws of rank 3 with so many `points` cost, unless that is too much.
    pub(super) fn cost_of_rank_3(&self, points: usize) -> Result<Cost> {
        let (time, bytes) = cost_of_draws(points);
        if bytes <= self.most_bytes {
            return Ok(Cost { time, bytes, threads: 1 });
        }
        let message = format!(
            "to draw lattices with {points} coatoms or atoms takes {}, and may have only half of the memory",
            Bytes(bytes)
        );
        Err(Error::out_of_reach(message)
            .with_hint("Raise --memory-limit, or use a machine with more memory."))
    }

    fn prepare_rank_3(&mut self, context: Context<'_>, points: usize, atoms: usize) -> Result<()> {
        if !self.of_rank_3.contains_key(&(points, atoms)) {
            context.announce(LABEL, self.cost_of_rank_3(points)?);
            let structures = |_: Context<'_>| self.peeling.structures(points, atoms);
            let structures = context.stage(LABEL, None, Unit::Steps, structures)?;
            self.of_rank_3.insert((points, atoms), structures);
        }
        Ok(())
    }

    /// A storey for each of `wanted`. Only the kinds of rank 3 without a class need not have been counted.
    pub(super) fn draw(
        &mut self,
        context: Context<'_>,
        wanted: Vec<(Kind, Chance)>,
    ) -> Result<Vec<GradedLattice>> {
        let mut drawn = vec![GradedLattice::trivial(); wanted.len()];
        // Draws by levels share their searches, so they wait for each other.
        let mut by_sizes = BTreeMap::<Vec<usize>, (Vec<usize>, Vec<_>)>::new();
        let mut by_elements = (Vec::new(), Vec::new());
        for (place, (kind, mut chance)) in wanted.into_iter().enumerate() {
            match kind {
                Kind::Sizes(sizes) if sizes.len() < 2 => {
                    drawn[place] = GradedLattice::new(sizes, Vec::new());
                }
                Kind::Sizes(sizes) if sizes.len() == 2 && self.class.is_none() => {
                    let (points, atoms) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
                    self.prepare_rank_3(context, points, atoms)?;
                    let storey =
                        self.peeling.draw(&self.of_rank_3[&(points, atoms)], &mut chance)?;
                    drawn[place] = if sizes[0] == points { storey } else { storey.dual() };
                }
                Kind::Sizes(sizes) => by_sizes.entry(sizes).or_default().extend([(place, chance)]),
                Kind::Elements(size, levels) => {
                    by_elements.extend([(place, ((size, levels), chance))])
                }
            }
        }
        let mut put = |places: Vec<usize>, storeys: Vec<GradedLattice>, is_turned: bool| {
            for (place, storey) in places.into_iter().zip(storeys) {
                drawn[place] = if is_turned { storey.dual() } else { storey };
            }
        };
        for (sizes, (places, chances)) in by_sizes {
            let (draws, is_turned, _) = &self.by_sizes[&sizes];
            put(places, draws.draw(chances, context.cancellation)?, *is_turned);
        }
        if let Some(draws) = &mut self.by_elements {
            let is_turned = self.class.map(ClassRule::best).is_some_and(ClassRule::is_upside_down);
            put(by_elements.0, draws.draw(by_elements.1, context.cancellation)?, is_turned);
        }
        Ok(drawn)
    }
}
