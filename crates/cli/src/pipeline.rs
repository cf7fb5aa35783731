//! What every function of the library is handed.

use std::sync::Arc;

use rank3_context::{Context, Memo, Observer, Settings};
use rank3_core::{Cancellation, Claim, Error};
use rank3_pipeline::{Request, Summary};
use rank3_solver::{Answer, Question};

/// Settings, an observer of progress, and a cancellation.
pub struct Pipeline<'a> {
    settings: Settings,
    observer: &'a dyn Observer,
    cancellation: Cancellation,
    memo: Arc<Memo>,
}

impl Default for Pipeline<'_> {
    /// The default settings, and silence.
    fn default() -> Self {
        Self::new(Settings::default(), &())
    }
}

impl<'a> Pipeline<'a> {
    /// A pipeline that reports to `observer`. For silence, pass `&()`.
    pub fn new(settings: Settings, observer: &'a dyn Observer) -> Self {
        let memory = Claim::within(settings.bytes_of_tables());
        let cancellation = Cancellation::new().child_with(memory);
        Self { settings, observer, cancellation, memo: Arc::default() }
    }

    /// Once `cancellation` is cancelled, work ends within about a second, with an error of the kind
    /// [`Cancelled`](crate::ErrorKind::Cancelled). Whatever was finished stays in the cache or the
    /// run folder, and the same call resumes from it.
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation: cancellation.child_with(self.cancellation.claim()), ..self }
    }

    /// Answers `question` by the cheapest method that reaches it.
    pub fn answer(&self, question: &Question) -> Result<Answer, Error> {
        rank3_solver::answer(self.context(), question).map(|(answer, _)| answer)
    }

    /// Does whatever is left of a run in a folder, and writes its results there.
    pub fn run(&self, request: &Request) -> Result<Summary, Error> {
        rank3_pipeline::run(self.context(), request)
    }

    /// Shares `memo` with other pipelines, unless the settings ask for everything anew.
    #[doc(hidden)]
    pub fn sharing(self, memo: &Arc<Memo>) -> Self {
        let anew = !self.settings.cache || self.settings.double_check;
        if anew { self } else { Self { memo: memo.clone(), ..self } }
    }

    /// For one call of an inner crate.
    #[doc(hidden)]
    pub fn context(&self) -> Context<'_> {
        Context::new(&self.settings, self.observer, &self.cancellation, &self.memo)
    }
}
