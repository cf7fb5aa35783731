//! From arguments to calls of the other crates, and from their results to standard output.

use std::path::PathBuf;
use std::time::SystemTime;

use rank3_context::{Context, Observer};
use rank3_core::{Part, Result};
use rank3_generator::Generator;
use rank3_pipeline::Request;
use rank3_solver::methods::graph_numbers;
use rank3_store::{Subject, atomic};

use super::arguments::{self, Arguments, Command};
use super::jobs::{Invocation, job_command};
use super::output::{USUAL, print, show, unwritten};
use super::progress::Terminal;
use super::settings::settings;
use super::{choices, idle_options, lattices, manual, questions, report};
use crate::pipeline::Pipeline;

pub(super) fn execute(arguments: Arguments, invocation: &Invocation) -> Result<()> {
    let terminal = &Terminal::new(arguments.everywhere.quiet);
    let mut settings = settings(&arguments)?;
    settings.command = invocation.words.iter().map(|word| word.to_string_lossy().into()).collect();
    idle_options::warnings(&arguments).iter().for_each(|warning| terminal.warn(warning));
    let pipeline = Pipeline::new(settings, terminal);
    let context = pipeline.context();
    let (question, layout) = match arguments.command {
        Command::Value { sizes, class } => (questions::of_value(sizes, &class)?, USUAL),
        Command::Count(options) => {
            (questions::of_count(options, context.settings.max_atoms)?, USUAL)
        }
        Command::Formula(options) => questions::of_formula(options)?,
        Command::Totals(options) => (questions::of_totals(options)?, USUAL),
        Command::Table(options) => questions::of_table(options),
        Command::Run(options) => return run(context, options, invocation),
        Command::Status { dir } => return status(context, dir),
        Command::Generate(options) => return generate(context, options),
        Command::Census(options) => return census(context, options),
        Command::Lattice(options) => return lattices::list(context, terminal, options),
        Command::Index(options) => return lattices::indices(context, terminal, options),
        Command::Completions { shell } => return print(manual::completions(shell)),
        Command::Man => return print(manual::man_page().map_err(unwritten)?),
    };
    let (answer, evidence) = rank3_solver::answer(context, &question)?;
    if evidence.is_long() {
        context.note(evidence.provenance(&context.settings.command, SystemTime::now()).to_string());
    }
    show(context, terminal, answer, layout)
}

/// Stage 1 alone.
fn generate(context: Context<'_>, options: arguments::Generate) -> Result<()> {
    let coatoms = options.coatoms;
    let connectors = options.connectors.unwrap_or(graph_numbers::ALL_CONNECTORS);
    let part = options.part.unwrap_or(Part::WHOLE);
    let total = graph_numbers::admit(context, coatoms, &connectors, part.modulus())?;
    let generator = Generator::new(coatoms)?.connectors(connectors).part(part);
    rank3_pipeline::generate(context, &generator, coatoms, total, &options.output)
}

/// Stage 2 alone.
fn census(context: Context<'_>, options: arguments::Census) -> Result<()> {
    rank3_pipeline::check_census_output(&options.output)?;
    let subject = options.middle.map(Subject::Rank4).or(options.coatoms.map(Subject::Rank3));
    let file = rank3_solver::census(context, &options.files, subject)?;
    context.warn(atomic::warning_for_output(&options.output));
    rank3_pipeline::save_census(&file, &options.output)?;
    context.note(report::census(&file.census));
    Ok(())
}

/// `make c=8` comes here, and goes on in `two_stages.rs` of `rank3-pipeline`.
fn run(context: Context<'_>, options: arguments::Run, invocation: &Invocation) -> Result<()> {
    let subject = options.middle.map(Subject::Rank4).or(options.coatoms.map(Subject::Rank3));
    let class = choices::class(&options.class)?;
    let by_elements = |elements| match class {
        Some(class) => Subject::InClass { class, elements },
        None => Subject::Graded(elements),
    };
    let request = Request {
        subject: subject.or(options.graded.map(by_elements)).expect("clap demands one"),
        folder: options.dir,
        files: options.files,
    };
    if let Some(part) = options.part {
        rank3_pipeline::run_part(context, &request, part)?;
        context.note(format!("Part {part} is done."));
        return Ok(());
    }
    if options.submit {
        let jobs = rank3_pipeline::submit(context, &request, &job_command(invocation)?)?;
        context.note("Follow them with squeue and `rank3 status`. If parts are missing in the end, submit again.");
        return print(report::lines(jobs));
    }
    if options.prepare {
        return print(report::lines(rank3_pipeline::prepare(context, &request)?));
    }
    let step = if options.merge { rank3_pipeline::merge } else { rank3_pipeline::run };
    print(report::summary(&step(context, &request)?))
}

fn status(context: Context<'_>, folder: Option<PathBuf>) -> Result<()> {
    let folders = match folder {
        Some(folder) => vec![folder],
        None => rank3_pipeline::run_folders(&context.settings.runs)?,
    };
    let report =
        |folder: &PathBuf| print(report::status(folder, &rank3_pipeline::status(context, folder)?));
    folders.iter().try_for_each(report)
}
