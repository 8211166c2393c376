//! The test of one candidate: any trial division, and then the test itself. Each can pause and resume.

use std::cell::OnceCell;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use dashu_int::UBig;
use kashi_certify::internal::{begin_any_proof, begin_certificate};
use kashi_prime::Error;
use kashi_prime::internal::{Begun, Conclusion, Long, Pace, begin_prp, begin_trial};

use super::board::Slot;
use super::checkpoint::refusal;
use super::saved::{Paused, sha256};
use super::workers::Shared;
use super::{Plan, Test};
use crate::candidates::Candidate;
use crate::cost::{Estimate, reserve};
use crate::number::Typed;
use crate::progress;
use crate::warning::{Doubt, warn, warn_once};

/// For the tests that do not pause by themselves.
const BETWEEN_PAUSES: Duration = Duration::from_secs(60);

const TRIAL: &str = "trial-division";

pub struct Stages<'a> {
    pub shared: &'a Shared,
    pub slot: &'a Slot,
    pub place: &'a str,
    pub candidate: &'a Candidate,
    pub number: &'a Typed,
    /// Its share of the progress.
    pub weight: u64,
    /// Takes each state that can be saved.
    pub post: &'a (dyn Fn(Paused) + Sync),
    pub number_sha256: OnceCell<String>,
}

impl Stages<'_> {
    /// There is no conclusion if the work was interrupted. An error is the whole message.
    pub fn run(&self, mut paused: Option<Paused>) -> Result<Option<Conclusion>, String> {
        let (Plan { test, trial, seed, certificate, .. }, Typed { value, form }) =
            (&self.shared.plan, self.number);
        if paused.as_ref().is_some_and(|paused| paused.number_sha256 != self.number_sha256()) {
            return Err(self.refusal("is for another number"));
        }
        let zero = UBig::ZERO;
        let (n, mut conclusion) = (value.as_ubig().unwrap_or(&zero), None);
        if let Some(limit) = trial.filter(|_| paused.as_ref().is_none_or(|at| at.test == TRIAL)) {
            let Some(found) = self.finish(begin_trial(n, *form, limit), paused.take())? else {
                return Ok(None);
            };
            conclusion = Some(found).filter(|found| !found.verdict.is_probably_prime());
        }
        if conclusion.is_none() {
            let begun = match *test {
                Test::Fermat { base } => {
                    begin_prp(n, *form, base).inspect(|_| self.warn_if_blind(base))
                }
                Test::Proof => match certificate {
                    Some(file) => begin_certificate(n, *seed, file.kept.clone()),
                    None => begin_any_proof(n, *form, *seed),
                },
            };
            conclusion = self.finish(begun.map_err(|error| self.describe(&error))?, paused)?;
        }
        match conclusion {
            Some(_) if !self.candidate.still_is(self.number) => Err(self.describe(&Error::Fault)),
            _ => Ok(conclusion),
        }
    }

    fn number_sha256(&self) -> &str {
        self.number_sha256.get_or_init(|| sha256(format!("{:x}", self.number.value)))
    }

    fn refusal(&self, fault: &str) -> String {
        refusal(self.shared.plan.checkpoint.as_deref().unwrap_or_default(), fault)
    }

    fn describe(&self, error: &Error) -> String {
        let remedy = match error {
            Error::TooLarge(_) if self.shared.plan.certificate.is_some() => {
                "; without --certificate, a longer number can be proved if it has a special form"
            }
            Error::TooLarge(_) => "; `kashi prime prp` and `kashi prime test` take any number",
            _ => "",
        };
        format!("{}: {error}{remedy}", self.place)
    }

    /// Warns of one candidate, or of the first of many.
    fn caution(&self, doubt: Doubt, message: String) {
        match self.shared.plan.is_lone {
            true => warn(&message),
            false => warn_once(doubt, || format!("{}: {message}", self.place)),
        }
    }

    fn warn_if_blind(&self, base: u64) {
        let Typed { value, form } = self.number;
        if let Some(multiple) = kashi_prime::internal::blinding_multiple(value, *form, base) {
            let doubt = format!(
                "base {base} tells nothing of this number: it divides {multiple}, and so passes \
                 whether or not it is prime; use another --base"
            );
            self.caution(Doubt::BlindBase, doubt);
        }
    }

    /// Takes up the saved state, and refuses what cannot be done.
    fn prepare(&self, test: &mut dyn Long, paused: Option<Paused>) -> Result<(), String> {
        let here = |cause| format!("{}: {cause}", self.place);
        reserve(test.bytes()).map_err(here)?;
        self.slot.done.store(0, Relaxed);
        if let Some(Paused { test: name, seed, state, .. }) = paused {
            let done = state.steps_done;
            if name != test.name() || seed != test.seed() {
                return Err(self.refusal(
                    "is for another test of this number: its options, or the way that the number \
                     is typed, have changed",
                ));
            }
            if !test.resume(state) {
                return Err(self.refusal("is damaged: this test has no such state"));
            }
            let place = if self.shared.plan.is_lone { "" } else { &here(String::new()) };
            progress::say(&format!("{place}resuming at step {done} of {}", test.steps()));
            self.slot.done.store(done, Relaxed);
            self.shared.board.has_jumped.store(true, Relaxed);
        }
        let is_trial = test.name() == TRIAL;
        let remedy = if is_trial { "use a lower --trial" } else { "use a smaller number" };
        let estimate = Estimate::of(test.seconds()).within_limit(remedy).map_err(here)?;
        if let Some(warning) = estimate.warning() {
            let subject = if is_trial { "if it finds no factor, " } else { "" };
            self.caution(Doubt::LongTest, format!("{subject}{warning}"));
        }
        Ok(())
    }

    fn show(&self, test: &dyn Long) {
        let shown: String = self.candidate.text.chars().take(24).collect();
        let mut label = format!("{shown} {}", test.name());
        label.extend(test.detail().map(|detail| format!(", {detail},")));
        self.slot.set(Some((
            label,
            test.steps(),
            if test.name() == TRIAL { 0 } else { self.weight },
        )));
    }

    fn finish(
        &self,
        begun: Begun<'_>,
        paused: Option<Paused>,
    ) -> Result<Option<Conclusion>, String> {
        let mut test = match begun {
            Begun::Settled(conclusion) => return Ok(Some(conclusion)),
            Begun::Long(test) => test,
        };
        self.prepare(&mut *test, paused)?;
        let plan = &self.shared.plan;
        let post = |test: &dyn Long| {
            if plan.checkpoint.is_some() {
                let state = test.state().map_err(|error| self.describe(&error))?;
                let number_sha256 = self.number_sha256().into();
                (self.post)(Paused {
                    number_sha256,
                    test: test.name().into(),
                    seed: test.seed(),
                    state,
                });
            }
            Ok::<_, String>(())
        };
        if plan.is_one_proof() {
            post(&*test)?;
        }
        loop {
            self.show(&*test);
            let due = (plan.checkpoint.is_some() && !test.has_own_pauses())
                .then(|| Instant::now() + BETWEEN_PAUSES);
            let (shared, slot) = (self.shared, self.slot);
            let conclusion = test.advance(&|done| {
                slot.done.store(done, Relaxed);
                let is_due = due.is_some_and(|due| Instant::now() > due);
                if is_due || shared.is_interrupted() { Pace::Pause } else { Pace::Go }
            });
            let conclusion = conclusion.map_err(|error| self.describe(&error))?;
            if conclusion.is_none() || plan.is_one_proof() {
                post(&*test)?;
            }
            if conclusion.is_some() || self.shared.is_interrupted() {
                return Ok(conclusion);
            }
        }
    }
}
