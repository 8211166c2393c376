//! Long work: off the GIL, on threads that survive a fork, and stopped by Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kashi::Options;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

struct Threads {
    /// Zero for rayon's default.
    count: usize,
    /// The pool, and the process that its threads are in.
    pool: Option<(Arc<ThreadPool>, u32)>,
}

/// The lock is taken only with the GIL, so no fork can come while it is held.
fn threads(_: Python<'_>) -> MutexGuard<'static, Threads> {
    static THREADS: Mutex<Threads> = Mutex::new(Threads { count: 0, pool: None });
    let mut threads = THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    // A fork copies a pool without its threads, and even dropping that copy could wait for them.
    std::mem::forget(threads.pool.take_if(|pool| pool.1 != std::process::id()));
    threads
}

fn pool(py: Python<'_>) -> PyResult<Arc<ThreadPool>> {
    let mut threads = threads(py);
    if let Some((pool, _)) = &threads.pool {
        return Ok(pool.clone());
    }
    let pool = ThreadPoolBuilder::new().num_threads(threads.count).build();
    let pool =
        pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
    Ok(threads.pool.insert((pool.into(), std::process::id())).0.clone())
}

/// Set how many threads this process uses for batches and searches. The default is one for each core.
#[pyfunction]
pub fn set_threads(py: Python<'_>, count: i64) -> PyResult<()> {
    if !(1..=1024).contains(&count) {
        return Err(PyValueError::new_err("the number of threads is from 1 to 1024"));
    }
    *threads(py) = Threads { count: count as usize, pool: None };
    Ok(())
}

/// Runs `work` in the pool while this thread watches for signals.
pub fn interruptibly<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Options<'_>) -> T + Send,
) -> PyResult<T> {
    let (pool, cancelled) = (pool(py)?, &AtomicBool::new(false));
    py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work(&Options::new().cancel_on(cancelled)))));
            loop {
                match receiver.recv_timeout(Duration::from_millis(50)) {
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| cancelled.store(true, Relaxed))?,
                    // If the work panicked, the scope passes that on instead.
                    outcome => {
                        return outcome.map_err(|error| PyRuntimeError::new_err(error.to_string()));
                    }
                }
            }
        })
    })
}
