//! Orders as other programs write them: in JSON and its relatives, or as a table of pairs.
//!
//! A lattice and its dual have the same arcs, so the one danger is to take them the wrong way up.
//! A relation is therefore read as if its arcs pointed up, and all that its file says of their
//! direction is gathered beside it. What is understood is heeded, and what is not leaves a doubt
//! that only the user can settle.
//!
//! | module | job |
//! |---|---|
//! | `literal`, `text` | values, and reading them from text |
//! | `words`, `columns` | what a key or the name of a column means |
//! | `direction` | what is known of the way up, and the decision |
//! | `elements`, `relation` | one relation that generates a lattice |
//! | `shapes` | the ways to write one |
//! | `signs`, `remarks`, `notes` | what a file says beside it |
//! | `document`, `table` | finding the relations in a value, and in the rows of a table |

mod columns;
mod direction;
mod document;
mod elements;
mod literal;
mod notes;
mod relation;
mod remarks;
mod shapes;
mod signs;
mod table;
mod text;
mod words;

pub use direction::{Arcs, Direction};
pub use document::{only_order, orders};
pub use table::order_of_table;
pub use text::{Document, Literals, TextError};
