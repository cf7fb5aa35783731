//! The kinds of run. Each is one file that implements [`Kind`], and one line below.

mod archives;
mod direct;
mod direct_in_parts;
mod graded;
mod interface;
mod listing;
mod shard;
mod total;

pub(super) use interface::{Kind, Run};
pub(super) use total::admit_subject;

use rank3_store::Origin;

pub(super) fn of(run: &Run) -> Box<dyn Kind + '_> {
    match run.parameters.origin {
        Origin::Direct { passes: None } => Box::new(direct::Direct::new(run)),
        Origin::Direct { passes: Some(passes) } => {
            Box::new(direct_in_parts::DirectInParts::new(run, passes))
        }
        Origin::Levels | Origin::Shapes => Box::new(graded::Graded::new(run)),
        Origin::Archives => Box::new(archives::Archives::new(run)),
        Origin::Generator { generator, early_split, .. } => {
            Box::new(listing::Listing::new(run, generator, early_split))
        }
    }
}
