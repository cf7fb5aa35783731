//! From a question about numbers of lattices to its answer. An inner crate of `rank3`, which promises nothing.
//!
//! Read in this order:
//!
//! | where | job |
//! |---|---|
//! | `question` | what can be asked, and the one function that answers it |
//! | `questions/` | for each kind of question, the methods that compete for it |
//! | `plan/` | a plan with its cost; the contest among plans; the double check; the evidence for a result |
//! | `methods/` | each method: how far it reaches, its cache, and its call of an engine |
//! | `figures` | the measured times and memory of all methods |
//! | `encoding` | how results and pieces are written into the cache |

mod encoding;
pub mod figures;
pub mod methods;
mod plan;
mod question;
pub mod questions;

pub use methods::verdict::{Counts, Verdict};
pub use plan::{Contest, Evidence, Plan, Provenance};
pub use question::{Answer, Question, answer};
pub use questions::from_graphs::{Graphs, census};
pub use questions::sequence::USUAL_TERMS_IN_CLASS;
pub use questions::tables::lines_of;
