//! Messages and progress on standard error: bars on a terminal, and now and then a line elsewhere.
//!
//! A thread of its own shows the progress, so that it goes on while the work has nothing to report.

use std::io::{IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, Once};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rank3_context::{Observer, Unit};

use super::figures::figures;

const TICK: Duration = Duration::from_millis(200);
/// The first line in a log comes after this long, and each later one of a stage after twice the wait.
const FIRST_LINE: Duration = Duration::from_secs(4);
const LONGEST_WAIT: Duration = Duration::from_secs(120);

struct Stage {
    label: String,
    unit: Unit,
    done: u64,
    total: Option<u64>,
    start: Instant,
    /// On a terminal.
    bar: Option<ProgressBar>,
    /// In a log.
    next_line: Instant,
    wait: Duration,
}

impl Stage {
    fn show(&mut self) {
        let text = figures(self.done, self.total, self.start.elapsed(), self.unit);
        if let Some(bar) = &self.bar {
            bar.set_message(text);
            bar.set_position(self.done);
        } else if Instant::now() >= self.next_line {
            say(&format!("{}: {text}", self.label));
            self.wait = LONGEST_WAIT.min(self.wait * 2);
            self.next_line = Instant::now() + self.wait;
        }
    }
}

pub(super) struct Terminal {
    quiet: bool,
    /// Whether results are going to the same screen, where they would tear a bar.
    is_crowded: AtomicBool,
    stage: Arc<Mutex<Option<Stage>>>,
    ticker: Once,
}

fn say(message: &str) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

fn bar(label: &str, total: Option<u64>) -> ProgressBar {
    let template = match total {
        Some(_) => "{spinner} {prefix} [{bar:10}] {wide_msg}",
        None => "{spinner} {prefix} {wide_msg}",
    };
    let style = ProgressStyle::with_template(template).expect("a valid template");
    ProgressBar::with_draw_target(total, ProgressDrawTarget::stderr())
        .with_style(style.progress_chars("=> ").tick_chars("|/-\\ "))
        .with_prefix(label.to_owned())
}

impl Terminal {
    pub(super) fn new(quiet: bool) -> Self {
        Self { quiet, is_crowded: false.into(), stage: Arc::default(), ticker: Once::new() }
    }

    /// From now on results are written while a stage goes on.
    pub(super) fn make_way_for_results(&self) {
        self.is_crowded.store(std::io::stdout().is_terminal(), Relaxed);
    }

    fn stage(&self) -> MutexGuard<'_, Option<Stage>> {
        self.stage.lock().expect("no thread panics")
    }

    fn say_beside_bar(&self, message: &str) {
        match &*self.stage() {
            Some(Stage { bar: Some(bar), .. }) => bar.suspend(|| say(message)),
            _ => say(message),
        }
    }

    /// The thread ends with the terminal. If the system refuses it, there is only no progress to see.
    fn start_ticker(&self) {
        let stage = Arc::downgrade(&self.stage);
        let _ = std::thread::Builder::new().stack_size(1 << 18).spawn(move || {
            loop {
                std::thread::sleep(TICK);
                let Some(stage) = stage.upgrade() else { return };
                stage.lock().expect("no thread panics").iter_mut().for_each(Stage::show);
            }
        });
    }
}

impl Observer for Terminal {
    fn note(&self, message: &str) {
        if !self.quiet {
            self.say_beside_bar(message);
        }
    }

    /// A warning is about the result, so even a quiet run gives it.
    fn warn(&self, message: &str) {
        self.say_beside_bar(&format!("rank3: warning: {message}"));
    }

    fn begin(&self, label: &str, total: Option<u64>, unit: Unit) {
        if self.quiet || (unit == Unit::Results && self.is_crowded.load(Relaxed)) {
            return;
        }
        self.ticker.call_once(|| self.start_ticker());
        // indicatif draws nothing on a terminal that cannot move its cursor.
        let bar = Some(bar(label, total)).filter(|bar| !bar.is_hidden());
        let start = Instant::now();
        *self.stage() = Some(Stage {
            label: label.to_owned(),
            unit,
            done: 0,
            total,
            start,
            bar,
            next_line: start + FIRST_LINE,
            wait: FIRST_LINE,
        });
    }

    fn advance(&self, amount: u64) {
        self.stage().iter_mut().for_each(|stage| stage.done = stage.done.saturating_add(amount));
    }

    fn end(&self) {
        if let Some(Stage { bar: Some(bar), .. }) = self.stage().take() {
            bar.finish_and_clear();
        }
    }
}
