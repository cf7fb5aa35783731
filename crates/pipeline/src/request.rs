//! From what the user asks for to a run with all its parameters.

use std::path::PathBuf;

use rank3_context::{Context, GeneratorKind, MAX_PARTS, Method, Settings};
use rank3_core::{Error, ErrorKind, Part, Result, shown};
use rank3_direct::passes_for_parts;
use rank3_solver::methods::graph_numbers::default_parts;
use rank3_solver::methods::storeys::StoreyTable;
use rank3_store::{Input, Manifest, Origin, Parameters, Split, Subject, expand};

use crate::folder::Folder;

/// Above this, listing takes long and the direct method no time.
const LAST_LISTED: usize = 9;

/// What to run. The rest comes from the [`Settings`].
#[derive(Clone, Debug)]
pub struct Request {
    /// What is counted.
    pub subject: Subject,
    /// The run folder, if it is not the usual one.
    pub folder: Option<PathBuf>,
    /// Existing archives or censuses.
    pub files: Vec<PathBuf>,
}

/// What one command does of a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Whole,
    Part(Part),
    /// It finds out which parts are left.
    Survey,
    Merge,
}

impl Step {
    pub(crate) fn is_in_parts(self) -> bool {
        self != Self::Whole
    }

    /// Whether nothing else may run in the folder meanwhile.
    pub(crate) fn is_alone(self) -> bool {
        matches!(self, Self::Whole | Self::Merge)
    }
}

/// A request, resolved. Nothing else asks the settings for the method, the generator or the number of parts.
pub(crate) struct Run {
    pub(crate) parameters: Parameters,
    pub(crate) folder: Folder,
    pub(crate) inputs: Vec<Input>,
    pub(crate) step: Step,
}

impl Run {
    /// Writes nothing. Whether the folder may hold this run is for its claim to say.
    pub(crate) fn new(context: Context<'_>, request: &Request, step: Step) -> Result<Self> {
        let settings = context.settings;
        let subject = request.subject;
        let path = request.folder.clone().unwrap_or_else(|| settings.runs.join(subject.name()));
        let manifest = Manifest::of(&path)?;
        if step == Step::Merge && matches!(manifest, Manifest::Absent) {
            let error = Error::new(ErrorKind::Folder, "there is no run here to merge");
            return Err(error.in_file(&path));
        }
        let folder = Folder { path };
        let inputs = inputs(context, request, &folder, step)?;
        let begun = manifest.parameters().filter(|begun| begun.subject == subject);

        let given = if let Step::Part(part) = step { part.modulus() } else { settings.parts };
        if given > MAX_PARTS {
            return Err(Error::input(format!("a run has at most {MAX_PARTS} parts")));
        }
        // Another number of archives is dealt out anew.
        let kept = begun.as_ref().filter(|begun| begun.inputs.len() == inputs.len());
        let parts = if given > 0 { Some(given) } else { kept.map(|begun| begun.parts) };
        let (asked, parts_asked) = as_asked(settings, request, inputs.len(), step, parts);
        let (origin, parts) = match begun {
            Some(begun) if goes_on(begun.origin, asked, step) => {
                (begun.origin, parts.unwrap_or(begun.parts))
            }
            _ => (asked, parts_asked),
        };
        let mut names = Vec::from_iter(inputs.iter().map(full_name));
        names.sort_unstable();
        let parameters = Parameters { subject, origin, parts, inputs: names };
        Ok(Self { parameters, folder, inputs, step })
    }

    /// How its graphs are split, if it lists them itself.
    pub(crate) fn split(&self) -> Option<Split> {
        let Origin::Generator { generator, early_split, .. } = self.parameters.origin else {
            return None;
        };
        Some(Split::new(generator, early_split))
    }
}

/// The origin and the number of parts of a new run on so many `inputs`.
fn as_asked(
    settings: &Settings,
    request: &Request,
    inputs: usize,
    step: Step,
    parts: Option<u64>,
) -> (Origin, u64) {
    let subject = request.subject;
    let points = subject.points();
    let is_direct = match settings.method {
        Method::Auto => points > LAST_LISTED,
        method => method == Method::Direct,
    };
    match subject {
        Subject::Graded(_) | Subject::InClass { .. } => {
            let origin = if subject.class().is_some() { Origin::Levels } else { Origin::Shapes };
            let table = StoreyTable::new(subject.number(), subject.class());
            (origin, parts.unwrap_or(table.figures().parts))
        }
        _ if !request.files.is_empty() => {
            (Origin::Archives, parts.unwrap_or((inputs as u64).clamp(1, 1000)))
        }
        Subject::Rank3(_) if is_direct && step.is_in_parts() => {
            let parts = parts.unwrap_or(passes_for_parts(points, 1));
            (Origin::Direct { passes: Some(passes_for_parts(points, parts)) }, parts)
        }
        Subject::Rank3(_) if is_direct => (Origin::Direct { passes: None }, 1),
        Subject::Rank3(_) | Subject::Rank4(_) => {
            let parts = parts.unwrap_or(default_parts(points));
            let generator = settings.generator;
            let is_of_rank_4 = matches!(subject, Subject::Rank4(_));
            let fused = if is_of_rank_4 { settings.rank4.fused } else { settings.fused };
            let early_split = generator == GeneratorKind::Genbgl && parts > 1;
            (Origin::Generator { generator, fused, early_split }, parts)
        }
    }
}

/// The one rule for a run that is `begun`: if it was made by what is now `asked` for, then its manifest decides all
/// that a user cannot choose, such as the split and the passes. A merge computes nothing, so it need not even ask.
fn goes_on(begun: Origin, asked: Origin, step: Step) -> bool {
    let choices = |origin| match origin {
        Origin::Generator { generator, fused, .. } => Some((generator, fused)),
        _ => None,
    };
    match (begun, asked) {
        // Files must be named each time, and a direct run at one go has no parts to go on with.
        (Origin::Archives | Origin::Direct { passes: None }, _) | (_, Origin::Archives) => false,
        _ => step == Step::Merge || choices(begun) == choices(asked),
    }
}

fn inputs(
    context: Context<'_>,
    request: &Request,
    folder: &Folder,
    step: Step,
) -> Result<Vec<Input>> {
    if let Ok(home) = folder.path.canonicalize()
        && let Some(file) =
            request.files.iter().find(|file| file.canonicalize().is_ok_and(|file| file == home))
    {
        let error = Error::new(ErrorKind::Folder, "a run cannot use its input as its folder");
        return Err(error.with_hint("Give it another, with --dir.").in_file(file));
    }
    let inputs = expand(context, &request.files)?;
    if let Some(pipe) = inputs.iter().find(|input| step.is_in_parts() && input.size.is_none()) {
        let message = "a run in parts needs files, since a pipe can be read only once";
        return Err(Error::input(message).in_file(&pipe.path));
    }
    Ok(inputs)
}

fn full_name(input: &Input) -> String {
    match input.size {
        Some(_) => shown(&input.path.canonicalize().unwrap_or_else(|_| input.path.clone())),
        None => "a pipe".to_owned(),
    }
}
