//! The threads that take candidates in turn. A huge candidate takes the cores of several.

use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use kashi::internal::{THREADS_FROM_BITS, bit_len};

use super::answer::Answer;
use super::board::{self, Board, Slot};
use super::saved::{Paused, Saved};
use super::source::{Rows, Source};
use super::stages::Stages;
use super::{Plan, Test};
use crate::candidates::Row;
use crate::number::Typed;
use crate::threads::{Threads, cannot_start};
use crate::warning::warn;

/// The most answers that wait for an earlier one, so that memory does not grow with the file.
const WINDOW: usize = 1 << 16;

pub enum Event {
    Paused(Paused),
    /// With the row's weight. An error is the whole message.
    Answered(Row, u64, Result<Answer, String>),
    /// The input cannot be read beyond here.
    Failed(String),
}

/// The other end of the threads. They are not joined, since one may be waiting on a pipe.
pub struct Workers {
    /// Each with the index of its candidate. It ends when all threads have.
    pub events: Receiver<(usize, Event)>,
    /// One for each candidate that has been taken. Receiving it makes room for another.
    pub tickets: Option<Receiver<()>>,
    pub shared: Arc<Shared>,
}

pub struct Shared {
    pub plan: Plan,
    pub board: Arc<Board>,
    threads: Threads,
    is_interrupted: AtomicBool,
    queue: Mutex<Queue>,
    idle_cores: (Mutex<usize>, Condvar),
}

struct Queue {
    rows: Rows,
    taken: usize,
    saved: Saved,
    tickets: SyncSender<()>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start(
    plan: &Plan,
    threads: Threads,
    source: &Source,
    saved: &Saved,
) -> Result<Workers, String> {
    let count = threads.count().min(source.count().unwrap_or(usize::MAX));
    let ((sender, events), (tickets, taken)) = (mpsc::channel(), mpsc::sync_channel(WINDOW));
    let shared = Arc::new(Shared {
        plan: plan.clone(),
        board: Arc::new(Board::new(count)),
        threads,
        is_interrupted: false.into(),
        queue: Queue { rows: source.rows()?, taken: 0, saved: saved.clone(), tickets }.into(),
        idle_cores: (threads.count().into(), Condvar::new()),
    });
    if std::io::stderr().is_terminal() && source.can_repeat() {
        shared.board.count(source.rows()?);
    }
    for index in 0..count {
        let (shared, sender) = (shared.clone(), sender.clone());
        let work = move || {
            // A library then stays on this thread, unless it is given a larger pool.
            let _own = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
            while shared.take_one(&shared.board.slots[index], &sender).is_some() {}
        };
        match std::thread::Builder::new().spawn(work) {
            Err(error) if index == 0 || threads.were_asked_for() => {
                return Err(cannot_start(error));
            }
            _ => {}
        }
    }
    Ok(Workers { events, tickets: Some(taken), shared })
}

impl Workers {
    /// Asks each thread to end at a state that can be saved.
    pub fn interrupt(&mut self) {
        self.shared.is_interrupted.store(true, Relaxed);
        self.tickets = None;
    }
}

/// A bug must not leave its candidate unanswered for ever.
fn without_panic<T>(place: &str, work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(format!("{place}: the work broke down")))
}

impl Shared {
    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Relaxed)
    }

    /// The cores for a number. Apart, candidates use them better, until they are too long for the caches.
    fn cores_for(&self, number: &Typed) -> usize {
        const BITS_FOR_A_CORE: usize = 1 << 22;
        match bit_len(&number.value) {
            THREADS_FROM_BITS.. if self.plan.is_lone => self.threads.count(),
            256..=kashi_certify::MAX_BITS if self.plan.is_lone && self.plan.test == Test::Proof => {
                self.threads.count()
            }
            bits => (bits / BITS_FOR_A_CORE).clamp(1, self.threads.count()),
        }
    }

    /// Answers the next candidate, unless the work is over.
    fn take_one(&self, slot: &Slot, events: &Sender<(usize, Event)>) -> Option<()> {
        // Holding this until the cores are free keeps the candidates in order.
        let mut queue = lock(&self.queue);
        queue.tickets.send(()).ok().filter(|()| !self.is_interrupted())?;
        let row = without_panic("the input", || queue.rows.next().transpose()).transpose()?;
        let index = queue.taken;
        queue.taken += 1;
        let send = |event| events.send((index, event)).ok();
        let row = match row {
            Ok(row) => row,
            Err(cause) => return send(Event::Failed(cause)),
        };
        let (weight, place) = (board::weight(&row), &row.place);
        let answer = |answer| send(Event::Answered(row.clone(), weight, answer));
        if let Some(earlier) = queue.saved.results.get_mut(index).and_then(Option::take) {
            self.board.has_jumped.store(true, Relaxed);
            return answer(Ok(earlier));
        }
        let paused = queue.saved.under_way.remove(&index);
        let evaluated = without_panic(place, || {
            let candidate = row.candidate.as_ref()?;
            Ok((candidate, candidate.evaluate(place)?))
        });
        let (candidate, number) = match evaluated {
            Ok(evaluated) => evaluated,
            Err(cause) => return answer(Err(cause)),
        };
        let (cores, (idle, freed)) = (self.cores_for(&number), &self.idle_cores);
        *freed
            .wait_while(lock(idle), |idle| *idle < cores)
            .unwrap_or_else(PoisonError::into_inner) -= cores;
        drop(queue);

        let post = &|paused| send(Event::Paused(paused)).unwrap_or_default();
        let test = || {
            let (number, number_sha256) = (&number, Default::default());
            Stages { shared: self, slot, place, candidate, number, weight, post, number_sha256 }
                .run(paused)
        };
        let outcome = without_panic(place, || self.on_cores(cores, test));
        slot.set(None);
        *lock(idle) += cores;
        freed.notify_all();
        let conclusion = outcome.transpose()?;
        if let Some(retries @ 1..) = conclusion.as_ref().ok().map(|conclusion| conclusion.retries) {
            let times = if retries == 1 { "once".into() } else { format!("{retries} times") };
            warn(&format!(
                "{place}: a check failed {times}, and that work was done again; the result is right, \
                 but unless this number always does so, the machine may be faulty"
            ));
        }
        answer(conclusion.map(|conclusion| Answer::new(self.plan.test, &conclusion)))
    }

    /// Unless threads were asked for, one will do.
    fn on_cores<T: Send>(
        &self,
        cores: usize,
        work: impl FnOnce() -> Result<T, String> + Send,
    ) -> Result<T, String> {
        match (cores > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(cores).build()) {
            Some(Ok(pool)) => pool.install(work),
            Some(Err(error)) if self.threads.were_asked_for() => Err(cannot_start(error)),
            _ => work(),
        }
    }
}
