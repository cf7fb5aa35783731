//! From what the user asks for to the parameters of a run.

use std::path::PathBuf;

use rank3_context::{GeneratorKind, MAX_PARTS, Method, Settings};
use rank3_core::{Error, Result, shown};
use rank3_graphs::Input;
use rank3_solver::methods::graph_numbers::default_parts;
use rank3_solver::methods::storeys::StoreyTable;
use rank3_store::layout::{CENSUSES, GRAPHS};
use rank3_store::{Manifest, Origin, Parameters, Split, Subject};

use crate::folder::Folder;

/// Above this, listing takes long and the direct method no time.
const LAST_LISTED: usize = 9;
/// Up to here, a run in parts is one that lists.
const LAST_LISTED_IN_PARTS: usize = 10;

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

impl Request {
    pub(crate) fn path(&self, settings: &Settings) -> PathBuf {
        self.folder.clone().unwrap_or_else(|| settings.runs.join(self.subject.name()))
    }
}

/// What `folder` holds already decides all that the settings leave open.
pub(crate) fn parameters(
    settings: &Settings,
    request: &Request,
    inputs: &[Input],
    in_parts: bool,
    folder: &Folder,
) -> Result<Parameters> {
    let subject = request.subject;
    let points = request.subject.points();
    let existing =
        Manifest::of(&folder.path)?.parameters().filter(|parameters| parameters.subject == subject);
    let begun = existing.as_ref().map(|parameters| parameters.origin);
    let parts = |usual: u64| match (settings.parts, &existing) {
        (0, Some(existing)) if existing.inputs.len() == inputs.len() => Ok(existing.parts),
        (0, _) => Ok(usual),
        (1..=MAX_PARTS, _) => Ok(settings.parts),
        _ => Err(Error::input(format!("a run has at most {MAX_PARTS} parts"))),
    };
    let is_direct = match (subject, settings.method) {
        (Subject::Rank4(_) | Subject::Graded(_) | Subject::InClass { .. }, _)
        | (_, Method::Graphs) => false,
        (_, Method::Direct) => true,
        (_, Method::Auto) => points > if in_parts { LAST_LISTED_IN_PARTS } else { LAST_LISTED },
    };
    let (origin, parts) = if subject.is_by_elements() {
        let table = StoreyTable::new(subject.number(), subject.class());
        let origin = if subject.class().is_some() { Origin::Levels } else { Origin::Shapes };
        (origin, parts(table.figures().parts)?)
    } else if !request.files.is_empty() {
        (Origin::Archives, parts((inputs.len() as u64).clamp(1, 1000))?)
    } else if !is_direct {
        let generator = settings.generator;
        let parts = parts(default_parts(points))?;
        let fused = if matches!(subject, Subject::Rank4(_)) {
            settings.rank4.fused
        } else {
            settings.fused
        };
        let early_split =
            generator == GeneratorKind::Genbgl && parts > 1 && !was_split_late(folder, begun);
        (Origin::Generator { generator, fused, early_split }, parts)
    } else if in_parts || matches!(begun, Some(Origin::Direct { passes: Some(_) })) {
        let parts = parts(rank3_direct::passes_for_parts(points, 1))?;
        (Origin::Direct { passes: Some(rank3_direct::passes_for_parts(points, parts)) }, parts)
    } else {
        (Origin::Direct { passes: None }, 1)
    };
    let name = |input: &Input| match input.size {
        Some(_) => shown(&input.path.canonicalize().unwrap_or_else(|_| input.path.clone())),
        None => "a pipe".to_owned(),
    };
    let mut inputs: Vec<String> = inputs.iter().map(name).collect();
    inputs.sort_unstable();
    Ok(Parameters { subject, origin, parts, inputs })
}

/// The two splits of genbgL give a part other graphs, so a begun run keeps its own. Without a
/// manifest, the names of its files tell.
fn was_split_late(folder: &Folder, begun: Option<Origin>) -> bool {
    let mark = format!("-{}-", Split::GenbglLate.name());
    match begun {
        Some(Origin::Generator { generator: GeneratorKind::Genbgl, early_split, .. }) => {
            !early_split
        }
        _ => [GRAPHS, CENSUSES]
            .iter()
            .flat_map(|name| folder.names_in(name))
            .any(|name| name.contains(&mark)),
    }
}
