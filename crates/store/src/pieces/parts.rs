//! A sum in equal parts, each a piece whose result is an entry of a cache.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rank3_context::{Context, Unit};
use rank3_core::{Error, ErrorKind, Part, Result};

use super::piece::{Estimate, Found, Lack, Piece, pieces};
use super::stage::Stage;
use crate::cache::{Cache, is_piece_of};

type Compute<'a, T> = Box<dyn Fn(Context<'_>, Part) -> Result<T> + Send + Sync + 'a>;
type Read<T> = Box<dyn Fn(&[u8]) -> Option<T> + Send + Sync>;

/// How the parts of one sum are computed and stored.
pub struct Recipe<'a, T> {
    /// Says all that the parts depend on, but for their number. It is [`versioned`].
    pub name: String,
    /// Of all parts, on one core.
    pub time: Duration,
    /// How far one part advances the progress.
    pub steps_of_part: u64,
    pub compute: Compute<'a, T>,
    pub write: fn(&T) -> Vec<u8>,
    pub read: Read<T>,
}

/// The name for parts of this `version`. Parts of two versions do not add up, so they must never meet.
pub fn versioned(name: &str, version: u32) -> String {
    if version == 1 { name.to_owned() } else { format!("{name}-v{version}") }
}

fn entry(name: &str, part: Part) -> String {
    format!("piece-{name}-{}-of-{}", part.residue(), part.modulus())
}

struct OnePart<'a, T> {
    recipe: Arc<Recipe<'a, T>>,
    cache: Cache,
    part: Part,
    result: Mutex<Option<T>>,
}

impl<T: Send> Piece for OnePart<'_, T> {
    fn part(&self) -> Part {
        self.part
    }

    fn name(&self) -> String {
        format!("part {}", self.part)
    }

    fn look(&self, _: Context<'_>) -> Result<Found<u64>> {
        let entry = entry(&self.recipe.name, self.part);
        self.cache.check_readable(&entry)?;
        let mut result = self.result.lock().expect("no thread panics");
        *result = self.cache.get(&entry).and_then(|bytes| (self.recipe.read)(&bytes));
        Ok(result.as_ref().map(|_| 0).ok_or(Lack::Missing))
    }

    fn estimate(&self, _: Context<'_>) -> Result<Estimate> {
        Ok(Estimate { time: self.recipe.time / self.part.modulus() as u32, ..Estimate::default() })
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        let Recipe { steps_of_part, compute, write, .. } = &*self.recipe;
        let result = context.in_steps(*steps_of_part, |context| compute(context, self.part))?;
        if self.cache.is_anywhere() {
            self.cache.put(&entry(&self.recipe.name, self.part), &write(&result))?;
        }
        *self.result.lock().expect("no thread panics") = Some(result);
        Ok(())
    }
}

pub struct Parts<'a, T>(Vec<OnePart<'a, T>>);

impl Parts<'_, ()> {
    /// What is left of the `time` for the `count` parts of this `name`, by those that seem to be in `cache`.
    pub fn time_left(cache: &Cache, name: &str, count: u64, time: Duration) -> Duration {
        let lacking = Part::all(count).filter(|&part| !cache.has(&entry(name, part)));
        time / count as u32 * lacking.count() as u32
    }

    /// What `work` gives, which adds up parts whose names begin with `name`. Those of every version are removed once
    /// the entry of their `sum` is stored.
    pub fn tidied<T>(
        cache: &Cache,
        name: &str,
        sum: &str,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let result = work()?;
        if cache.has(sum) {
            cache.remove(|entry| is_piece_of(name, entry));
        }
        Ok(result)
    }
}

impl<'a, T: Send> Parts<'a, T> {
    /// `count` parts, which wait in `cache`.
    pub fn new(recipe: Recipe<'a, T>, count: u64, cache: &Cache) -> Self {
        let recipe = Arc::new(recipe);
        let one = |part| OnePart {
            recipe: recipe.clone(),
            cache: cache.clone(),
            part,
            result: None.into(),
        };
        Self(Part::all(count).map(one).collect())
    }

    pub fn stage(&self, label: String, bytes_of_thread: u64) -> Stage<'_> {
        Stage {
            bytes_of_thread,
            ..Stage::new("count", &label, Unit::Milliseconds, pieces(&self.0))
        }
    }

    /// The results of all, which were just found or computed.
    pub fn results(&self) -> Result<Vec<T>> {
        let take = |one: &OnePart<'_, T>| {
            let lacking =
                || Error::new(ErrorKind::Unfinished, format!("{} is missing", one.name()));
            one.result.lock().expect("no thread panics").take().ok_or_else(lacking)
        };
        self.0.iter().map(take).collect()
    }

    /// The same within a plan, after computing those that are not done.
    pub fn worked_off(self, context: Context<'_>) -> Result<Vec<T>> {
        let stage = self.stage(String::new(), 0);
        stage.work_off(context, &stage.left(context)?)?;
        self.results()
    }
}
