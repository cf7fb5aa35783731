//! The disk space that a run needs.

use rank3_context::{Bytes, Context};
use rank3_core::{Error, ErrorKind, Result, shown};
use rank3_store::Piece;

use crate::kinds::Run;

/// Refuses to begin `pieces` if their graphs will not fit the disk.
pub(crate) fn check_disk<'a>(
    context: Context<'_>,
    run: &Run,
    pieces: impl Iterator<Item = &'a dyn Piece>,
) -> Result<()> {
    let need = Bytes(pieces.map(|piece| piece.bytes_of_graphs(context)).sum::<Result<_>>()?);
    if need.0 == 0 {
        return Ok(());
    }
    let path = &run.folder.path;
    if let Some(free) = rank3_context::system::free_space(path).filter(|&free| free < need.0.into())
    {
        let folder = shown(path);
        let free = Bytes(free as u64);
        let message = format!(
            "the graphs need about {need} of disk space in {folder}, and only {free} is free"
        );
        return Err(Error::new(ErrorKind::Io, message).with_hint(
            "Free some space and give the same command again, or keep no graphs: --fused, in another folder.",
        ));
    }
    context.note(format!("The graphs will take up to about {need} of disk space."));
    Ok(())
}
