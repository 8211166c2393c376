use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Progress and cancellation for long work. Every function whose name ends in `_with` takes one.
///
/// ```
/// use std::sync::atomic::AtomicBool;
///
/// let stop = AtomicBool::new(false);
/// let show = |progress: kashi::Progress| eprintln!("{} done", progress.done);
/// let options = kashi::Options::new().on_progress(&show).cancel_on(&stop);
/// assert_eq!(kashi::pow_mod_batch_with(&[(2, 10, 1000)], &options), [Ok(24)]);
/// ```
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    cancel: Option<&'a AtomicBool>,
}

/// How far some work has come, in units that its function states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The units that are finished.
    pub done: u64,
    /// How many there are, unless the work is a search.
    pub total: Option<u64>,
}

impl<'a> Options<'a> {
    /// No progress reports and no cancellation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `report` as the work advances. Calls come from the working threads, so they may
    /// overlap and arrive slightly out of order.
    #[must_use]
    pub fn on_progress(self, report: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Stops the work once `flag` is set. A power that has started is finished first.
    #[must_use]
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Whether the work should stop.
    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_some_and(|flag| flag.load(Relaxed))
    }

    /// Passes on a report, for code that does long work of its own under these options.
    pub fn report(&self, done: u64, total: Option<u64>) {
        if let Some(report) = self.progress {
            report(Progress { done, total });
        }
    }

    pub(crate) fn wants_progress(&self) -> bool {
        self.progress.is_some()
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options").field("cancel", &self.cancel).finish_non_exhaustive()
    }
}
