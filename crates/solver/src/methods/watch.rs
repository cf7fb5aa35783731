//! How the engine for any rank is followed and stopped.

use rank3_context::Context;
use rank3_core::Cancellation;
use rank3_graded::Watch;

pub struct Watched<'a>(pub Context<'a>);

impl Watch for Watched<'_> {
    fn cancellation(&self) -> &Cancellation {
        self.0.cancellation
    }

    fn advance(&self, steps: u64) {
        self.0.observer.advance(steps);
    }
}
