//! Printing the answers in order, and saving them as they come.

use std::collections::BTreeMap;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use serde_json::json;

use super::answer::Answer;
use super::checkpoint::Checkpoint;
use super::saved::Saved;
use super::workers::{Event, Workers};
use super::{Arguments, Plan, Test};
use crate::candidates::Row;
use crate::failure::{Failure, Outcome};
use crate::output::{Format, Output};
use crate::progress::{self, Progress};
use crate::signals::Caught;
use crate::warning::warn;

const TICK: Duration = Duration::from_millis(50);

pub struct Report<'a> {
    arguments: &'a Arguments,
    plan: &'a Plan,
    output: Output,
    progress: Progress,
    checkpoint: Option<(Checkpoint, Caught)>,
    saved: Saved,
    /// Whether there is anything that the checkpoint lacks, and when it may next be saved.
    has_news: bool,
    next_save: Option<Instant>,
    /// The events that wait for an earlier candidate's.
    waiting: BTreeMap<usize, Event>,
    printed: usize,
    /// The weight of all that is answered.
    weight: u64,
    has_hit: bool,
    outcome: Outcome,
}

impl<'a> Report<'a> {
    pub fn new(
        arguments: &'a Arguments,
        plan: &'a Plan,
        output: Output,
        checkpoint: Option<(Checkpoint, Caught)>,
        saved: Saved,
    ) -> Result<Self, String> {
        let mut this = Self {
            arguments,
            plan,
            output,
            progress: Progress::start(if plan.test == Test::Proof { "proving" } else { "testing" }),
            checkpoint,
            saved,
            has_news: !plan.is_one_proof(),
            next_save: None,
            waiting: BTreeMap::new(),
            printed: 0,
            weight: 0,
            has_hit: false,
            outcome: Outcome::Yes,
        };
        this.save_if_due()?;
        Ok(this)
    }

    pub fn saved(&self) -> &Saved {
        &self.saved
    }

    /// Goes on until the last answer, the first hit or a signal. `source` names the input.
    pub fn follow(mut self, mut workers: Workers, source: &str) -> Result<Outcome, Failure> {
        let followed = self.take_events(&mut workers);
        let saved = if self.next_save.is_some() { self.save() } else { Ok(()) };
        let is_over = self.has_stopped() || self.plan.is_lone && self.printed == 1;
        if let Some((_, caught)) =
            self.checkpoint.as_ref().filter(|_| workers.tickets.is_none() && !is_over)
        {
            saved?;
            progress::say(&format!("saved {}; the same command resumes", self.summary()));
            self.progress.hide();
            return Err(caught.end_the_process());
        }
        saved.unwrap_or_else(|cause| warn(&cause));
        followed?;
        // Exit 0 would say that all are prime.
        if self.printed == 0 {
            return Err(format!("{source} has no numbers").into());
        }
        let outcome = match self.outcome {
            Outcome::No if self.has_stopped() => Outcome::Yes,
            outcome => outcome,
        };
        drop(self.progress);
        self.output.finish().map(|()| outcome)
    }

    fn summary(&self) -> String {
        match self.saved.under_way.get(&0).filter(|_| self.plan.is_lone) {
            Some(paused) => format!("at step {}", paused.state.steps_done),
            None => {
                let results = self.saved.results.iter().flatten().count();
                format!("(results: {results}; tests under way: {})", self.saved.under_way.len())
            }
        }
    }

    fn has_stopped(&self) -> bool {
        self.arguments.stop_on_prime && self.has_hit
    }

    fn take_events(&mut self, workers: &mut Workers) -> Result<(), Failure> {
        let mut next_tick = Instant::now();
        while !self.has_stopped() {
            let received = workers.events.try_recv().or_else(|_| {
                // Output that fails here fails again at the next line, or at the end.
                let _ = progress::aside(|| self.output.flush());
                workers.events.recv_timeout(TICK)
            });
            match received {
                Ok((index, event)) => self.note(index, event),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            self.save_if_due()?;
            while !self.has_stopped()
                && let Some(event) = self.waiting.remove(&self.printed)
            {
                match event {
                    Event::Answered(row, _, answer) => self.print(&row, answer)?,
                    Event::Failed(cause) => return Err(cause.into()),
                    Event::Paused(_) => unreachable!("a pause does not wait"),
                }
                workers.tickets.as_ref().map(|tickets| tickets.try_recv());
            }
            if self.checkpoint.as_ref().is_some_and(|(_, caught)| caught.has_come()) {
                workers.interrupt();
            }
            if Instant::now() >= next_tick {
                next_tick = Instant::now() + TICK;
                workers.shared.board.show(
                    &self.progress,
                    self.printed + self.waiting.len(),
                    self.weight,
                );
                // Once a signal has come, the reader may be gone, and only the save matters.
                progress::aside(|| self.output.flush())
                    .or_else(|e| workers.tickets.as_ref().map_or(Ok(()), |_| Err(e)))?;
            }
        }
        Ok(())
    }

    fn note(&mut self, index: usize, event: Event) {
        if let Event::Paused(paused) = event {
            self.saved.under_way.insert(index, paused);
            return self.has_news = true;
        }
        if let Event::Answered(_, weight, answer) = &event {
            self.weight = self.weight.saturating_add(*weight);
            if let (Ok(answer), true) =
                (answer, self.checkpoint.is_some() && !self.plan.is_one_proof())
            {
                let results = &mut self.saved.results;
                results.resize(results.len().max(index + 1), None);
                self.has_news |= results[index].replace(answer.clone()).is_none();
                self.saved.under_way.remove(&index);
            }
        }
        self.waiting.insert(index, event);
    }

    /// A file that cannot be written, or that another run has just made, shows at the first save. After that the work
    /// in memory is good, and the next save may succeed.
    fn save_if_due(&mut self) -> Result<(), String> {
        match self.next_save {
            _ if !self.has_news => Ok(()),
            None => self.save().inspect_err(|_| self.next_save = None),
            Some(due) if Instant::now() >= due => {
                self.save().unwrap_or_else(|cause| warn(&cause));
                Ok(())
            }
            Some(_) => Ok(()),
        }
    }

    /// Saves are a second apart at least, and take at most 2% of the time. After a failure they wait a minute.
    fn save(&mut self) -> Result<(), String> {
        let Some((checkpoint, _)) = self.checkpoint.as_mut().filter(|_| self.has_news) else {
            return Ok(());
        };
        let start = Instant::now();
        let saved = checkpoint.save(&self.saved);
        let least = Duration::from_secs(if saved.is_ok() { 1 } else { 60 });
        (self.has_news, self.next_save) =
            (saved.is_err(), Some(start + least.max(50 * start.elapsed())));
        saved
    }

    fn print(&mut self, row: &Row, answer: Result<Answer, String>) -> Result<(), Failure> {
        if let (Ok(_), Some(certificate)) = (&answer, &self.plan.certificate) {
            progress::aside(|| certificate.write())?;
        }
        let input = row.candidate.as_ref().ok().map(|candidate| &*candidate.text);
        let is_hit = answer.as_ref().is_ok_and(Answer::is_hit);
        let outcome = if answer.is_err() {
            Outcome::Failed
        } else if is_hit {
            Outcome::Yes
        } else {
            Outcome::No
        };
        let line = match (answer, self.arguments.format) {
            (Ok(answer), Format::Text) => answer.text(input.unwrap_or_default()),
            (Ok(answer), Format::Json) => {
                answer.json(self.plan.test, input.unwrap_or_default()).to_string()
            }
            (Err(cause), _) if self.plan.is_lone => return Err(cause.into()),
            (Err(cause), format) => {
                progress::say(&format!("error: {cause}"));
                let mut object = json!({"line": row.line, "input": input, "error": cause});
                object.as_object_mut().expect("it is one").retain(|_, value| !value.is_null());
                match format {
                    Format::Text => input.map_or("error".into(), |input| format!("{input} error")),
                    Format::Json => object.to_string(),
                }
            }
        };
        (self.printed, self.has_hit) = (self.printed + 1, self.has_hit || is_hit);
        self.outcome = self.outcome.max(outcome);
        progress::aside(|| self.output.line(line))
    }
}
