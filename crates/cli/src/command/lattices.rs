//! `rank3 lattice` and `rank3 index`.

use std::hash::BuildHasher;

use rank3_aggregator::Extent;
use rank3_context::Context;
use rank3_core::Part;
use rank3_lattices::{Expectation, Format, Population, Selection, write_indices, write_lattices};

use super::arguments::{Arcs, Index, LatticeFormat, Lattices};
use super::failure::{Failure, Outcome, print};
use super::progress::Terminal;
use super::values;

pub(super) fn list(context: Context<'_>, terminal: &Terminal, options: Lattices) -> Outcome {
    let random_seed = options.seed.unwrap_or_else(|| std::hash::RandomState::new().hash_one(()));
    let selection = match (options.index, options.random) {
        (Some(index), _) => Selection::Index(index),
        (None, Some(_)) => Selection::Random(random_seed),
        (None, None) => Selection::Part(options.part.unwrap_or(Part::WHOLE)),
    };
    let draws = options.random.map(|draws| draws as u64);
    let class = values::class(&options.class)?;
    let format = match options.format {
        None if options.sizes.len() == 2 => Format::Graph6,
        Some(LatticeFormat::Graph6) => Format::Graph6,
        Some(LatticeFormat::Digraph6) | None => Format::Digraph6,
        Some(LatticeFormat::Json) => Format::Json,
        Some(LatticeFormat::Matrix) => Format::Matrix,
        Some(LatticeFormat::Dot) => Format::Dot,
        Some(LatticeFormat::Svg) => Format::Svg,
        Some(LatticeFormat::Tikz) => Format::Tikz,
    };
    let population = match options.elements {
        Some(elements) => Population::Elements(Extent { elements, rank: options.rank, class }),
        None => {
            let sizes = values::sizes(options.sizes).map_err(Failure::Message)?;
            let sizes: Result<_, _> = sizes.iter().map(usize::try_from).collect();
            Population::Sizes(sizes.map_err(|_| "a size is far too large")?, class)
        }
    };
    let lattices = rank3_lattices::Lattices::new(population.clone(), selection, draws)?;
    format.admit(&population, options.random)?;
    if draws.is_some() && options.seed.is_none() {
        context.note(format!("To draw these again, give --seed {random_seed}"));
    }
    terminal.make_way_for_results();
    print(|output| Ok(write_lattices(context, &lattices, format, output)?))
}

pub(super) fn indices(context: Context<'_>, terminal: &Terminal, options: Index) -> Outcome {
    let expected = Expectation {
        coatoms: options.coatoms,
        arcs_up: options.arcs == Some(Arcs::Up),
        mark_others: options.mark_others,
    };
    terminal.make_way_for_results();
    print(|output| Ok(write_indices(context, &options.file, expected, output)?))
}
