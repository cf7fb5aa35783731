//! Graded lattices as other programs write them.
//!
//! A file says what it is by its syntax, and which way is up by a key or a header from the lists in `keys`.
//! Nothing else in it is read for meaning. Arcs are first taken to point up, and the lattice is turned
//! over at the end if they do not.
//!
//! | module | job |
//! |---|---|
//! | `reader` | from the bytes of an input to its lattices, each the right way up |
//! | `syntax`, `literal` | from text to a value |
//! | `document`, `kinds` | from a value to the orders in it, by its keys and its brackets |
//! | `shapes`, `operations`, `table` | to arcs from pairs or lists, from meets or joins, and from a table of pairs |
//! | `relation` | from arcs to a lattice |
//! | `keys`, `direction` | the known keys and headers; what they say of the way up, and the decision |

mod direction;
mod document;
mod keys;
mod kinds;
mod literal;
mod operations;
mod reader;
mod relation;
mod shapes;
mod syntax;
mod table;

pub use direction::{Arcs, Found, Given};
pub use reader::read_lattices;
