//! Everything that goes to standard error: messages, and a bar for work longer than a second.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The bar on the screen, which must step aside for any other output.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn shown() -> std::sync::MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `print` with the bar off the screen.
pub fn aside<T>(print: impl FnOnce() -> T) -> T {
    match &*shown() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn say(message: &str) {
    let _ = aside(|| stderr().write_all(format!("kashi: {message}\n").as_bytes()));
}

/// A bar that appears on a terminal after a second, and goes when dropped. It shows the time alone
/// until it is given a length.
pub struct Progress {
    bar: ProgressBar,
    painter: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(activity: &'static str) -> Self {
        let bar = ProgressBar::hidden().with_prefix(activity);
        set_template(&bar, "{prefix} {spinner} {elapsed} {msg}");
        let painter = stderr().is_terminal().then(|| {
            let (stop, stopped) = mpsc::channel();
            let bar = bar.clone();
            (stop, thread::spawn(move || paint(&bar, &stopped)))
        });
        Self { bar, painter }
    }

    pub fn set_length(&self, steps: u64) {
        self.bar.set_length(steps);
        set_template(&self.bar, "{prefix} [{wide_bar}] {percent}% {eta} left {msg}");
    }

    pub fn set_position(&self, steps: u64) {
        self.bar.set_position(steps);
    }

    /// Runs `work` with options that move this bar. A search, which has no length, counts `units`.
    pub fn follow<T>(&self, units: &str, work: impl FnOnce(&kashi::Options<'_>) -> T) -> T {
        let show = |progress: kashi::Progress| match progress.total {
            Some(total) => {
                if self.bar.length() != Some(total) {
                    self.set_length(total);
                }
                self.set_position(progress.done);
            }
            None => self.set_message(format!("{} {units}", progress.done)),
        };
        work(&kashi::Options::new().on_progress(&show))
    }

    pub fn set_message(&self, message: String) {
        self.bar.set_message(message);
    }
}

fn set_template(bar: &ProgressBar, template: &str) {
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.set_style(style.progress_chars("=> "));
}

fn paint(bar: &ProgressBar, stopped: &mpsc::Receiver<()>) {
    let goes_on = |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if goes_on(Duration::from_secs(1)) {
        *shown() = Some(bar.clone());
        bar.set_draw_target(ProgressDrawTarget::stderr());
        while goes_on(Duration::from_millis(100)) {
            bar.tick();
        }
        bar.finish_and_clear();
        *shown() = None;
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            let _ = painter.join();
        }
    }
}
