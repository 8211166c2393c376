//! How a command ends.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The exit status of a command that ran to its end. Of several, the greatest stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Yes = 0,
    No = 1,
    /// Some input was bad, and that has been reported.
    Failed = 2,
}

/// Why a command stopped early.
#[derive(Debug)]
pub enum Failure {
    /// Nobody is reading the output any more, which is no error.
    ClosedPipe,
    /// The place, the cause and the remedy.
    Message(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

static HIDDEN: AtomicBool = AtomicBool::new(false);

/// From now on, messages do not repeat the user's text, which may be secret.
pub fn hide_input() {
    HIDDEN.store(true, Relaxed);
}

/// The user's text for a message: quoted, shortened, and with no control character left to act.
pub fn quoted(text: &str) -> String {
    if HIDDEN.load(Relaxed) {
        return "(not shown)".into();
    }
    let start: String = text.chars().take(40).collect();
    let cut = if start.len() < text.len() { "…" } else { "" };
    format!("{start:?}{cut}")
}
