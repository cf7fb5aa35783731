//! `rank3 lattice` and `rank3 index`.

use std::hash::BuildHasher;

use num_bigint::BigUint;
use rank3_aggregator::Extent;
use rank3_context::Context;
use rank3_core::{Error, Part, Result};
use rank3_lattices::{
    Arcs, Expectation, Format, Population, Selection, write_indices, write_lattices,
};

use super::arguments::{Index, Lattices};
use super::output::buffered;
use super::progress::Terminal;
use super::{choices, values};

pub(super) fn list(context: Context<'_>, terminal: &Terminal, options: Lattices) -> Result<()> {
    let random_seed = options.seed.unwrap_or_else(|| std::hash::RandomState::new().hash_one(()));
    let selection = match (options.index, options.random) {
        (Some(index), _) => Selection::Index(index),
        (None, Some(_)) => Selection::Random(random_seed),
        (None, None) => Selection::Part(options.part.unwrap_or(Part::WHOLE)),
    };
    let draws = options.random.map(|draws| draws as u64);
    let class = choices::class(&options.class)?;
    let usual = if options.sizes.len() == 2 { Format::Graph6 } else { Format::Digraph6 };
    let format = options.format.unwrap_or(usual);
    let population = match options.elements {
        Some(elements) => Population::Elements(Extent { elements, rank: options.rank, class }),
        None => {
            let word = |size: BigUint| {
                size.try_into().map_err(|_| Error::input("a size is far too large"))
            };
            let sizes: Result<_> = values::sizes(options.sizes)?.flatten().map(word).collect();
            Population::Sizes(sizes?, class)
        }
    };
    let lattices = rank3_lattices::Lattices::new(population.clone(), selection, draws)?;
    format.admit(&population, options.random)?;
    if draws.is_some() && options.seed.is_none() {
        context.note(format!("To draw these again, give --seed {random_seed}"));
    }
    terminal.make_way_for_results();
    buffered(|output| write_lattices(context, &lattices, format, output))
}

pub(super) fn indices(context: Context<'_>, terminal: &Terminal, options: Index) -> Result<()> {
    let expected = Expectation {
        coatoms: options.coatoms,
        arcs_up: options.arcs == Some(Arcs::Up),
        mark_others: options.mark_others,
    };
    terminal.make_way_for_results();
    buffered(|output| write_indices(context, &options.file, expected, output))
}
