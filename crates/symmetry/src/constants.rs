//! The constants of the refinement hashes.
//!
//! **Never change one of these, or the way in which it is used.** Any values would give the right
//! groups and counts. But these decide which labelling is canonical, and on that rests the numbering
//! of lattices. So do `PARTS_VERSION`, `PASSES_VERSION` and `ENDS_PIECES` in the crates that use this one.

/// The odd factor that spreads the bits of a lane.
pub(crate) const MIX: u16 = 0x9e3b;
/// Added to a colour before the first round, since zero would mix to zero.
pub(crate) const START: u16 = 0x51ed;
/// Added in each round, for the same reason.
pub(crate) const ROUND: u16 = 0x3c6f;

/// Stands for two points that are joined.
pub(crate) const JOINED: u16 = 0x6b43;
/// Stands for two points on one long line.
pub(crate) const COLLINEAR: u16 = 0x1a72;
/// Stands for a point and its image under the automorphism.
pub(crate) const SUCCESSOR: u16 = 0x1a72;
/// Stands for a point and a neighbour of its image.
pub(crate) const SEEN_BY_SUCCESSOR: u16 = 0x4d0c;

/// Shifted by the size of a long line, this stands for that size.
pub(crate) const LINE_SIZE: u16 = 0x2f1d;
/// Begins the sum of the colours on a long line.
pub(crate) const LINE_START: u32 = 0x7f4a;
/// Spreads the bits of that sum.
pub(crate) const LINE_MIX: u32 = 0x9e37_79b1;

/// Marks one point of a tie, in a batch of normal forms.
pub(crate) const MARK: u16 = 0x2545;
/// The rounds of refinement in one attempt at such a form.
pub(crate) const ROUNDS: usize = 3;
/// Points that are still tied after this many attempts are left as they come.
pub(crate) const ATTEMPTS: usize = 5;
