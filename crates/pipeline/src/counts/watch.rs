//! How the engine for any rank is followed and stopped.

use rank3_core::Cancellation;
use rank3_graded::Watch;

use crate::context::Context;

impl Watch for Context<'_> {
    fn cancellation(&self) -> &Cancellation {
        self.cancellation
    }

    fn advance(&self, steps: u64) {
        self.observer.advance(steps);
    }
}
