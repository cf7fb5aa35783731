//! Progress from a loop whose turns are too short to report each.

use rank3_core::Cancelled;

use crate::context::Context;

/// Tells the observer now and then, and looks for a cancellation when it does.
pub struct Pace<'a> {
    context: Context<'a>,
    stride: u64,
    unreported: u64,
}

impl<'a> Pace<'a> {
    pub fn new(context: Context<'a>, stride: u64) -> Self {
        Self { context, stride, unreported: 0 }
    }

    #[inline]
    pub fn add(&mut self, amount: u64) -> Result<(), Cancelled> {
        self.unreported = self.unreported.saturating_add(amount);
        if self.unreported < self.stride {
            return Ok(());
        }
        self.context.observer.advance(std::mem::take(&mut self.unreported));
        self.context.cancellation.check()
    }
}

impl Drop for Pace<'_> {
    fn drop(&mut self) {
        self.context.observer.advance(self.unreported);
    }
}
