//! `kashi pow --input`: one thread reads ahead by a few chunks while the others compute.

use std::path::Path;
use std::sync::mpsc::{self, SyncSender};
use std::thread;

use dashu_int::IBig;
use kashi::Integer;
use rayon::prelude::*;
use serde_json::json;

use super::job::{self, Job, Way};
use super::{Arguments, Format, batch};
use crate::failure::{Failure, Outcome};
use crate::lines::Lines;
use crate::number::Typed;
use crate::progress::{self, Progress};
use crate::rows::{Field, Row, Rows};
use crate::warning::warn;

/// A row that is ready to compute, or what is wrong with it.
struct Task {
    line: u64,
    job: Result<Job, String>,
}

/// Rows that are computed together. It is cut off by memory, so that that stays flat, and by work,
/// so that results keep coming.
#[derive(Default)]
struct Chunk {
    tasks: Vec<Task>,
    bytes: usize,
    seconds: f64,
    /// How far into the file the last row is.
    position: u64,
}

impl Chunk {
    fn is_full(&self) -> bool {
        self.bytes >= 2 << 20
            || self.seconds >= 0.5 * rayon::current_num_threads() as f64
                && self.tasks.len() >= 16 * rayon::current_num_threads()
    }

    fn append(&mut self, mut later: Self) {
        self.tasks.append(&mut later.tasks);
        self.bytes += later.bytes;
        self.seconds += later.seconds;
        self.position = later.position;
    }
}

struct Reader {
    rows: Rows,
    /// The base, exponent and modulus that flags have fixed.
    fixed: [Option<Typed>; 3],
    way: Way,
}

impl Reader {
    /// Sends all the rows, and then the error that ended the file early, if any.
    fn run(mut self, chunks: &SyncSender<Result<Chunk, String>>) {
        let (mut chunk, mut rows) = (Chunk::default(), Vec::new());
        loop {
            let more = self.rows.advance(&mut rows);
            rows.drain(..).for_each(|row| self.add(&mut chunk, row));
            let waits = more != Ok(true) || !self.rows.lines.is_ready();
            if chunk.is_full() || waits && !chunk.tasks.is_empty() {
                chunk.position = self.rows.lines.bytes_read;
                if chunks.send(Ok(std::mem::take(&mut chunk))).is_err() {
                    return;
                }
            }
            match more {
                Ok(true) => {}
                Ok(false) => return,
                Err(cause) => return drop(chunks.send(Err(cause))),
            }
        }
    }

    fn add(&self, chunk: &mut Chunk, Row { line, numbers }: Row) {
        chunk.bytes += 4 * size_of::<Task>();
        let job = numbers.and_then(|numbers| {
            let mut numbers = numbers.into_iter();
            let mut take = |field: Field| {
                let number = self.fixed[field as usize].clone().or_else(|| numbers.next());
                let number = number.expect("the row has what is not fixed");
                chunk.bytes += number.value.with_limbs(size_of_val);
                number
            };
            let (base, exponent) = (take(Field::Base).value, take(Field::Exponent).value);
            let Typed { value: modulus, form } = take(Field::Modulus);
            let job = Job { base, exponent, modulus: Some(modulus), form, way: self.way };
            let estimate = job.check().map_err(|(_, cause)| cause)?;
            if let Some(warning) = estimate.warning() {
                warn(&format!("{warning} ({}, line {line})", self.rows.lines.name));
            }
            chunk.seconds += estimate.seconds();
            Ok(job)
        });
        chunk.tasks.push(Task { line, job });
    }
}

pub fn run(arguments: &Arguments, path: &Path) -> Result<Outcome, Failure> {
    let fixed = [
        arguments.number("--base", arguments.every_base.as_ref())?,
        arguments.number("--exp", arguments.every_exponent.as_ref())?,
        arguments.number("--mod", arguments.modulus.as_ref())?,
    ];
    if let Some(modulus) = &fixed[2] {
        job::check_modulus(&modulus.value).map_err(|error| format!("--mod: {error}"))?;
    }
    let wanted: Vec<_> =
        Field::ALL.into_iter().filter(|&field| fixed[field as usize].is_none()).collect();
    if wanted.is_empty() {
        return Err("--base, --exp and --mod leave nothing for --input to give; drop one"
            .to_owned()
            .into());
    }
    arguments.threads.start()?;
    let mut output = arguments.destination.open()?;
    let lines = Lines::open(path)?;
    let name = lines.name.clone();
    let progress = Progress::start("computing");
    lines.size.inspect(|&size| progress.set_length(size));

    let rows = Rows::new(lines, arguments.notation.radix, wanted);
    let reader = Reader { rows, fixed, way: arguments.way() };
    let (sender, chunks) = mpsc::sync_channel(2);
    // It may be waiting on a pipe when the output closes, so it is joined only at a normal end.
    let reader = thread::spawn(move || reader.run(&sender));

    let (mut outcome, mut count) = (Outcome::Yes, 0);
    let mut fatal = None;
    while let Some(chunk) = fatal.take().map(Err).or_else(|| chunks.recv().ok()) {
        let mut chunk = chunk?;
        while !chunk.is_full()
            && let Ok(later) = chunks.try_recv()
        {
            later.map_or_else(|cause| fatal = Some(cause), |later| chunk.append(later));
        }
        let results = compute(arguments, &chunk.tasks);
        for (task, result) in chunk.tasks.iter().zip(&results) {
            if let Err(cause) = result {
                let joint = if cause.starts_with("column") { "," } else { ":" };
                progress::say(&format!("error: {name}: line {}{joint} {cause}", task.line));
                outcome = Outcome::Failed;
            }
        }
        progress::aside(|| {
            for (task, result) in chunk.tasks.iter().zip(results) {
                output.line(result.unwrap_or_else(|cause| match arguments.format {
                    Format::Json => json!({"line": task.line, "error": cause}).to_string(),
                    _ => "error".into(),
                }))?;
            }
            output.flush()
        })?;
        count += chunk.tasks.len();
        progress.set_position(chunk.position);
        progress.set_message(format!("{count} rows"));
    }
    reader.join().map_err(|_| format!("reading {name} stopped early"))?;
    if count == 0 {
        warn(&format!("{name} has no data rows"));
    }
    output.finish()?;
    Ok(outcome)
}

/// Each task's output line, or the cause of its failure.
fn compute(arguments: &Arguments, tasks: &[Task]) -> Vec<Result<String, String>> {
    let jobs: Vec<_> = tasks.iter().filter_map(|task| task.job.as_ref().ok()).collect();
    let mut powers = batch::run(&jobs).into_iter();
    let outcome = |task: &Task| {
        task.job.as_ref()?;
        powers.next().expect("each job has a result").map_err(|(_, cause)| cause)
    };
    let outcomes: Vec<_> = tasks.iter().map(outcome).collect();
    let show = |(outcome, task): (Result<IBig, String>, &Task)| {
        Ok(arguments.format.show(&outcome?, Some(task.line)))
    };
    outcomes.into_par_iter().zip(tasks).with_min_len(64).map(show).collect()
}
