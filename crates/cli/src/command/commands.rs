//! From arguments to calls of the pipeline, and from its results to standard output.

use std::path::PathBuf;

use rank3_core::Part;
use rank3_pipeline::{CensusFile, Job, JobCommand, Observer, Pipeline, Subject};

use super::answers::answer;
use super::arguments::{self, Arguments, Command};
use super::failure::{Outcome, print};
use super::invocation::Invocation;
use super::jobs::job_command;
use super::progress::Terminal;
use super::question::Question;
use super::settings::settings;
use super::{idle_options, lattices, manual, report, values};

pub(super) fn execute(arguments: Arguments, invocation: &Invocation) -> Outcome {
    let terminal = Terminal::new(arguments.everywhere.quiet);
    let settings = settings(&arguments)?;
    idle_options::warnings(&arguments).iter().for_each(|warning| terminal.warn(warning));
    let max_atoms = settings.max_atoms;
    let pipeline = Pipeline::new(settings, &terminal);
    let ask = |question| answer(&pipeline, &terminal, question);
    match arguments.command {
        Command::Run(options) => {
            let jobs =
                options.submit.then(|| job_command(&options, &arguments.everywhere, invocation));
            run(&pipeline, &terminal, options, jobs.transpose()?)
        }
        Command::Status { dir } => status(&pipeline, dir),
        Command::Generate(options) => {
            let connectors = options.connectors.unwrap_or(0..=usize::MAX);
            Ok(pipeline.generate(
                options.coatoms,
                connectors,
                options.part.unwrap_or(Part::WHOLE),
                &options.output,
            )?)
        }
        Command::Census(options) => {
            CensusFile::check_output(&options.output)?;
            let file = match options.middle {
                Some(middle) => pipeline.rank4_census(middle, &options.files)?,
                None => pipeline.census_of_files(&options.files, options.coatoms)?,
            };
            pipeline.save_census(&file, &options.output)?;
            terminal.note(&report::census(file.census()));
            Ok(())
        }
        Command::Count(options) => ask(Question::of_count(options, max_atoms)?),
        Command::Value { sizes, class } => ask(Question::of_value(sizes, values::class(&class)?)?),
        Command::Formula(options) => ask(Question::of_formula(options)?),
        Command::Totals(options) => ask(Question::of_totals(options)?),
        Command::Table(options) => ask(Question::of_table(options)),
        Command::Lattice(options) => lattices::list(&pipeline, &terminal, options),
        Command::Index(options) => lattices::indices(&pipeline, &terminal, options),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
    }
}

fn run(
    pipeline: &Pipeline<'_>,
    terminal: &Terminal,
    options: arguments::Run,
    command: Option<JobCommand>,
) -> Outcome {
    let subject = options.middle.map(Subject::Rank4).or(options.coatoms.map(Subject::Rank3));
    let class = values::class(&options.class)?;
    let by_elements = |elements| match class {
        Some(class) => Subject::InClass { class, elements },
        None => Subject::Graded(elements),
    };
    let job = Job {
        subject: subject.or(options.graded.map(by_elements)).expect("clap demands one"),
        folder: options.dir,
        files: options.files,
    };
    if let Some(part) = options.part {
        pipeline.run_part_of_job(&job, part)?;
        terminal.note(&format!("Part {part} is done."));
        return Ok(());
    }
    if let Some(command) = command {
        let jobs = pipeline.submit_job(&job, &command)?;
        terminal.note("Follow them with squeue and `rank3 status`. If parts are missing in the end, submit again.");
        return print(|output| jobs.iter().try_for_each(|job| Ok(writeln!(output, "{job}")?)));
    }
    if options.prepare {
        let preparation = pipeline.prepare_job(&job)?;
        return print(|output| Ok(report::preparation(output, &preparation)?));
    }
    match if options.merge { pipeline.merge_job(&job)? } else { pipeline.run_job(&job)? } {
        rank3_pipeline::Outcome::Rank3(summary) => {
            terminal.warn_of(summary.counts.warning());
            print(|output| Ok(report::summary(output, &summary)?))
        }
        rank3_pipeline::Outcome::Graded(summary) => {
            print(|output| Ok(report::graded_summary(output, &summary)?))
        }
        rank3_pipeline::Outcome::Rank4(summary) => {
            print(|output| report::rank4_summary(output, &summary))
        }
    }
}

fn status(pipeline: &Pipeline<'_>, folder: Option<PathBuf>) -> Outcome {
    let folders = folder.map_or_else(|| pipeline.run_folders(), |folder| Ok(vec![folder]))?;
    print(|output| {
        folders
            .iter()
            .try_for_each(|folder| Ok(report::status(output, folder, &pipeline.status(folder)?)?))
    })
}
