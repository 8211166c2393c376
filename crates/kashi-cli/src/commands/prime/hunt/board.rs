//! Progress: what each thread is at, and how much of all the work is done.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use super::source::Rows;
use super::workers::lock;
use crate::candidates::Row;
use crate::progress::Progress;

/// The time of a test grows about as the square of the length.
pub fn weight(row: &Row) -> u64 {
    row.candidate.as_ref().map_or(1, |candidate| (candidate.bits() / 64 + 16).pow(2))
}

/// One thread's test. Each has its own line of the cache, since `done` is written at every step.
#[derive(Default)]
#[repr(align(128))]
pub struct Slot {
    /// What to call it, its steps, and what it adds to the whole.
    test: Mutex<Option<(String, u64, u64)>>,
    pub done: AtomicU64,
}

impl Slot {
    pub fn set(&self, test: Option<(String, u64, u64)>) {
        *lock(&self.test) = test;
    }
}

pub struct Board {
    pub slots: Vec<Slot>,
    /// Set when work is resumed, which must not count towards the speed.
    pub has_jumped: AtomicBool,
    /// The count and the weight of all candidates, once they are known.
    total: OnceLock<(usize, u64)>,
}

impl Board {
    pub fn new(threads: usize) -> Self {
        let slots = (0..threads).map(|_| Slot::default()).collect();
        Self { slots, has_jumped: true.into(), total: OnceLock::new() }
    }

    /// Adds up `rows` on another thread. With very many, or with no thread, the time left stays unknown.
    pub fn count(self: &Arc<Self>, rows: Rows) {
        const MOST: usize = 5_000_000;
        let board = self.clone();
        let _ = std::thread::Builder::new().spawn(move || {
            let add =
                |(count, sum): (usize, u64), row| (count + 1, sum.saturating_add(weight(&row)));
            let total = rows.map_while(Result::ok).take(MOST).fold((0, 0), add);
            if total.0 < MOST && board.total.set(total).is_ok() {
                board.has_jumped.store(true, Relaxed);
            }
        });
    }

    /// Moves the bar. So many candidates are `answered`, which have this `weight` together.
    pub fn show(&self, progress: &Progress, answered: usize, mut weight: u64) {
        let mut message = match self.total.get() {
            Some((1, _)) => String::new(),
            Some((count, _)) => format!("{answered} of {count} done; "),
            None => format!("{answered} done; "),
        };
        let mut first = None;
        for slot in &self.slots {
            let test = lock(&slot.test);
            let Some((label, steps, whole)) = &*test else { continue };
            let share = slot.done.load(Relaxed) as f64 / (*steps).max(1) as f64;
            weight = weight.saturating_add((share * *whole as f64) as u64);
            first.get_or_insert_with(|| format!("{label} {:.0}%", 100.0 * share));
        }
        message.extend(first);
        progress.set_message(message);
        match self.total.get() {
            Some(&(_, total)) if self.has_jumped.swap(false, Relaxed) => {
                progress.resume_at(weight, total)
            }
            _ => progress.set_position(weight),
        }
    }
}
