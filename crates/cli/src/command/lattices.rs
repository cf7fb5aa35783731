//! `rank3 lattice` and `rank3 index`.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::{GradedLattice, Part};
use rank3_formats::{
    MOST_ELEMENTS_OF_MATRIX, MOST_PICTURED, to_dot, to_json, to_matrix, to_svg, to_tikz,
};
use rank3_lattices::{Expectation, Population, Selection};
use rank3_solver::Extent;
use rank3_stream::Writer;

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
    let usual =
        if options.sizes.len() == 2 { LatticeFormat::Graph6 } else { LatticeFormat::Digraph6 };
    let format = options.format.unwrap_or(usual);
    let population = match options.elements {
        Some(elements) => Population::Elements(Extent { elements, rank: options.rank, class }),
        None => {
            let sizes = values::sizes(options.sizes).map_err(Failure::Message)?;
            let sizes: Result<_, _> = sizes.iter().map(usize::try_from).collect();
            Population::Sizes(sizes.map_err(|_| "a size is far too large")?, class)
        }
    };
    let lattices = rank3_lattices::Lattices::new(population.clone(), selection, draws)?;
    check_format(format, &population, options.random)?;
    if draws.is_some() && options.seed.is_none() {
        context.note(format!("To draw these again, give --seed {random_seed}"));
    }
    let each = |write: &mut dyn FnMut(&GradedLattice) -> Outcome| {
        let visit = |lattice: &GradedLattice| {
            write(lattice).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        lattices.each(context, visit)?.map_or(Ok(()), Err)
    };
    terminal.make_way_for_results();
    print(|output| {
        let text: fn(&GradedLattice) -> String = match format {
            LatticeFormat::Graph6 | LatticeFormat::Digraph6 => {
                let mut writer = Writer::new(output);
                let write =
                    if format == LatticeFormat::Graph6 { Writer::graph6 } else { Writer::digraph6 };
                each(&mut |lattice| Ok(write(&mut writer, lattice)?))?;
                return Ok(writer.finish()?);
            }
            LatticeFormat::Svg => {
                let mut pictured = Vec::new();
                each(&mut |lattice| {
                    pictured.push(lattice.clone());
                    check_pictured(pictured.len())
                })?;
                return Ok(output.write_all(to_svg(&pictured).as_bytes())?);
            }
            LatticeFormat::Json => to_json,
            LatticeFormat::Matrix => to_matrix,
            LatticeFormat::Dot => to_dot,
            LatticeFormat::Tikz => to_tikz,
        };
        each(&mut |lattice| Ok(output.write_all(text(lattice).as_bytes())?))
    })
}

/// Refuses a `format` that cannot show the lattices of `population`, or so many `draws`, before any work.
fn check_format(format: LatticeFormat, population: &Population, draws: Option<usize>) -> Outcome {
    let elements = population.elements();
    match format {
        LatticeFormat::Graph6 if population.rank() != Some(3) => {
            Err("graph6 can show the levels only in rank 3\n  Use --format digraph6.".into())
        }
        LatticeFormat::Matrix if elements > MOST_ELEMENTS_OF_MATRIX => {
            Err(Failure::Message(format!(
                "a matrix has at most {MOST_ELEMENTS_OF_MATRIX} rows, and these lattices have {elements} elements\n  Use --format json, which lists only the covers."
            )))
        }
        LatticeFormat::Svg => check_pictured(draws.unwrap_or(0)),
        _ => Ok(()),
    }
}

fn check_pictured(lattices: usize) -> Outcome {
    if lattices <= MOST_PICTURED {
        return Ok(());
    }
    Err(Failure::Message(format!(
        "one SVG holds at most {MOST_PICTURED} lattices\n  Ask for fewer, or use another format."
    )))
}

pub(super) fn indices(context: Context<'_>, terminal: &Terminal, options: Index) -> Outcome {
    let expected = Expectation {
        coatoms: options.coatoms,
        arcs_up: options.arcs == Some(Arcs::Up),
        mark_others: options.mark_others,
    };
    terminal.make_way_for_results();
    print(|output| {
        let write = |index: Option<&BigUint>| {
            let written = match index {
                Some(index) => writeln!(output, "{index}"),
                None => writeln!(output, "-"),
            };
            written.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        rank3_lattices::indices(context, &options.file, expected, write)?
            .map_or(Ok(()), |error| Err(error.into()))
    })
}
