//! `rank3 lattice` and `rank3 index`.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use num_bigint::BigUint;
use rank3_core::{GradedLattice, Part};
use rank3_enumerator::{
    MOST_ELEMENTS_OF_MATRIX, MOST_ELEMENTS_OF_PICTURE, graded_to_dot, graded_to_json,
    graded_to_svg, has_picture, to_matrix,
};
use rank3_pipeline::{Choice, Expectation, Observer, Pipeline};
use rank3_stream::Writer;

use super::arguments::{Arcs, Index, LatticeFormat, Lattices};
use super::failure::{Failure, Outcome, print};
use super::progress::Terminal;
use super::values;

/// An SVG is one document, so it cannot stream.
const MOST_PICTURED: usize = 1000;

pub(super) fn list(pipeline: &Pipeline<'_>, terminal: &Terminal, options: Lattices) -> Outcome {
    let random_seed = options.seed.unwrap_or_else(|| std::hash::RandomState::new().hash_one(()));
    let choice = match (options.index, options.random) {
        (Some(index), _) => Choice::Index(index),
        (None, Some(_)) => Choice::Random(random_seed),
        (None, None) => Choice::Part(options.part.unwrap_or(Part::WHOLE)),
    };
    let draws = options.random.map(|draws| draws as u64);
    let lattices = rank3_pipeline::Lattices::new(
        &options.sizes,
        values::class(&options.class)?,
        choice,
        draws,
    )?;
    if draws.is_some() && options.seed.is_none() {
        terminal.note(&format!("To draw these again, give --seed {random_seed}"));
    }
    let each = |write: &mut dyn FnMut(&GradedLattice) -> Outcome| {
        let visit = |lattice: &GradedLattice| {
            write(lattice).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        pipeline.each_lattice(&lattices, visit)?.map_or(Ok(()), Err)
    };
    let usual =
        if options.sizes.len() == 2 { LatticeFormat::Graph6 } else { LatticeFormat::Digraph6 };
    terminal.make_way_for_results();
    print(|output| match options.format.unwrap_or(usual) {
        LatticeFormat::Graph6 if usual != LatticeFormat::Graph6 => {
            Err("graph6 can show the levels only in rank 3\n  Use --format digraph6.".into())
        }
        format @ (LatticeFormat::Graph6 | LatticeFormat::Digraph6) => {
            let mut writer = Writer::new(output);
            each(&mut |lattice| {
                Ok(match (format == LatticeFormat::Graph6).then(|| lattice.of_rank_3()).flatten() {
                    Some(lattice) => writer.lattice(&lattice),
                    None => writer.digraph(lattice.elements(), lattice.hasse_diagram()),
                }?)
            })?;
            Ok(writer.finish().map(drop)?)
        }
        LatticeFormat::Json => {
            each(&mut |lattice| Ok(output.write_all(graded_to_json(lattice).as_bytes())?))
        }
        LatticeFormat::Matrix => {
            let elements = options.sizes.iter().sum::<usize>() + 2;
            if elements > MOST_ELEMENTS_OF_MATRIX {
                return Err(Failure::Message(format!(
                    "a matrix has at most {MOST_ELEMENTS_OF_MATRIX} rows, and these lattices have {elements} elements\n  Use --format json, which lists only the covers."
                )));
            }
            each(&mut |lattice| Ok(output.write_all(to_matrix(lattice).as_bytes())?))
        }
        LatticeFormat::Dot => {
            each(&mut |lattice| Ok(output.write_all(graded_to_dot(lattice).as_bytes())?))
        }
        LatticeFormat::Svg => {
            let mut pictured = Vec::new();
            each(&mut |lattice| {
                check_pictured(lattice, pictured.len()).map(|()| pictured.push(lattice.clone()))
            })?;
            Ok(output.write_all(graded_to_svg(&pictured).as_bytes())?)
        }
    })
}

/// Refuses a picture of `lattice` after so many `others`.
fn check_pictured(lattice: &GradedLattice, others: usize) -> Outcome {
    Err(Failure::Message(match others {
        _ if !has_picture(lattice) => {
            format!(
                "in this rank, a picture has at most {MOST_ELEMENTS_OF_PICTURE} elements\n  Use another format."
            )
        }
        MOST_PICTURED => format!(
            "one SVG holds at most {MOST_PICTURED} lattices\n  Ask for fewer, or use another format."
        ),
        _ => return Ok(()),
    }))
}

pub(super) fn indices(pipeline: &Pipeline<'_>, terminal: &Terminal, options: Index) -> Outcome {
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
        pipeline
            .expected_indices(&options.file, expected, write)?
            .map_or(Ok(()), |error| Err(error.into()))
    })
}
