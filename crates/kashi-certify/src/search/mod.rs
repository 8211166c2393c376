//! Atkin and Morain's search for a certificate. First a chain of orders is found, down to 2^64, and then their curves.
//!
//! | File | Holds |
//! |---|---|
//! | `descent` | One step of the chain |
//! | `discriminant`, `trace`, `smooth` | What to try, the orders that it gives, and their small factors |
//! | `curve` | The curve and the point for a step |
//! | `class_polynomial`, `fixed` | The polynomial that has the curve's j as a root, from complex numbers |
//! | `field` | Roots modulo N |
//! | `chain` | All that has been found, and its saved form |

mod chain;
mod class_polynomial;
mod curve;
mod descent;
mod discriminant;
mod field;
mod fixed;
mod smooth;
mod trace;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use dashu_int::{UBig, ops::BitTest};
use kashi::Options;
use kashi::internal::{cost, memory};
use kashi_prime::internal::{Conclusion, Long, Pace, Pacer, State};
use kashi_prime::{Error, Verdict};
use rayon::prelude::*;

use crate::internal::Kept;
use chain::{Chain, Link};
use descent::{Cursor, Descent, Outcome};
use smooth::Primorial;

/// The steps of progress for the descent, for the curves, and for the verifier.
const SHARES: [u64; 3] = [5000, 4000, 1000];

pub struct Prover {
    chain: Chain,
    seed: u64,
    kept: Kept,
    /// From the chain's last number.
    descent: Option<Descent>,
    primorial: Primorial,
}

/// The time of a step grows with about the cube of its length.
fn weight(bits: usize) -> u64 {
    (bits as u64).pow(3)
}

impl Prover {
    /// For an `n` above 2^64 that passes Baillie–PSW.
    pub fn new(n: UBig, seed: u64, kept: Kept) -> Self {
        Self { chain: Chain::new(n), seed, kept, descent: None, primorial: Primorial::default() }
    }

    /// The weight of the links that have their curves, and that of all.
    fn built(&self) -> (u64, u64) {
        let weights = self
            .chain
            .links
            .iter()
            .map(|link| (link.twist.is_some(), weight(link.order.r.bit_len())));
        weights.fold((0, 0), |(built, all), (is_built, each)| {
            (built + u64::from(is_built) * each, all + each)
        })
    }

    fn steps_done(&self) -> u64 {
        let [first, last] = [&self.chain.n, self.chain.last()].map(|n| (n.bit_len() as u64).pow(4));
        match self.built() {
            (built, all) if self.chain.has_ended() => SHARES[0] + SHARES[1] * built / all,
            _ => SHARES[0] - (u128::from(SHARES[0]) * u128::from(last) / u128::from(first)) as u64,
        }
    }

    /// Tries one round from the last number.
    fn descend(&mut self, goes_on: &(dyn Fn() -> bool + Sync)) -> Result<(), Error> {
        let (cursor, rounds) = (self.chain.cursor, self.chain.rounds());
        let descent = self.descent.get_or_insert_with(|| Descent::new(self.chain.last()));
        match descent.search(cursor, &mut self.primorial, goes_on) {
            None => return Ok(()),
            Some(Outcome::NoneInRound) if cursor.round + 1 < rounds => {
                self.chain.cursor = Cursor { round: cursor.round + 1, rank: 0 };
                return Ok(());
            }
            Some(Outcome::Found(order, rank)) => {
                self.chain.links.push(Link {
                    order,
                    found_at: Cursor { rank, ..cursor },
                    twist: None,
                });
                self.chain.cursor = Cursor::default();
            }
            Some(Outcome::NoneInRound | Outcome::Composite) => {
                let Link { found_at, .. } = self.chain.links.pop().ok_or(Error::Fault)?;
                self.chain.cursor = Cursor { rank: found_at.rank + 1, ..found_at };
            }
        }
        self.descent = None;
        Ok(())
    }

    /// Builds curves, the longest first, until it is time to save them.
    fn build(&mut self, goes_on: &(dyn Fn(u64) -> bool + Sync)) -> Result<(), Error> {
        let (due, (built, all)) = (Instant::now() + Duration::from_secs(60), self.built());
        let (numbers, built): (Vec<_>, _) =
            (self.chain.numbers().cloned().collect(), AtomicU64::new(built));
        let goes_on = || goes_on(SHARES[0] + SHARES[1] * built.load(Relaxed) / all);
        let pending =
            numbers.iter().zip(&mut self.chain.links).filter(|(_, link)| link.twist.is_none());
        pending.take_while(|_| Instant::now() < due && goes_on()).par_bridge().try_for_each(
            |(n, link)| {
                link.twist = curve::build(n, &link.order, self.seed, &goes_on);
                built.fetch_add(weight(link.order.r.bit_len()), Relaxed);
                if link.twist.is_none() && goes_on() { Err(Error::Fault) } else { Ok(()) }
            },
        )
    }

    fn verify(&self, goes_on: &(dyn Fn(u64) -> bool + Sync)) -> Result<Option<Conclusion>, Error> {
        let (certificate, stop) =
            (self.chain.certificate().ok_or(Error::Fault)?, AtomicBool::new(false));
        let report = |progress: kashi::Progress| {
            let share = SHARES[2] * progress.done / self.chain.links.len() as u64;
            stop.fetch_or(!goes_on(SHARES[0] + SHARES[1] + share), Relaxed);
        };
        match certificate.verify_with(&Options::new().on_progress(&report).cancel_on(&stop)) {
            Ok(()) => self.kept.get_or_init(|| certificate),
            Err(crate::Error::Cancelled) => return Ok(None),
            Err(_) => return Err(Error::Fault),
        };
        Ok(Some(Conclusion::new(Verdict::Prime, self.name())))
    }
}

impl Long for Prover {
    fn name(&self) -> &'static str {
        "ecpp"
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn steps(&self) -> u64 {
        SHARES.iter().sum()
    }

    /// A proof takes about as long as a few powers for each bit.
    fn seconds(&self) -> f64 {
        let (bits, left) = (self.chain.n.bit_len(), self.steps() - self.steps_done());
        let whole =
            3.0 * bits as f64 * cost::power(bits, bits) / rayon::current_num_threads() as f64;
        whole * left as f64 / self.steps() as f64
    }

    fn bytes(&self) -> usize {
        memory::product(self.chain.n.bit_len().pow(2) / 2)
    }

    fn detail(&self) -> Option<String> {
        Some(match self.chain.has_ended() {
            true => format!("0 bits left, {} curves to build and verify", self.chain.links.len()),
            false => format!("{} bits left", self.chain.last().bit_len()),
        })
    }

    fn has_own_pauses(&self) -> bool {
        true
    }

    fn state(&self) -> Result<State, Error> {
        Ok(State { steps_done: self.steps_done(), residues: self.chain.save() })
    }

    fn resume(&mut self, state: State) -> bool {
        self.descent = None;
        Chain::load(&self.chain.n, &state.residues).map(|chain| self.chain = chain).is_some()
    }

    fn advance(&mut self, pace: Pacer<'_>) -> Result<Option<Conclusion>, Error> {
        // Once stopped, it stays so.
        let (is_stopped, is_cancelled) = (AtomicBool::new(false), AtomicBool::new(false));
        let goes_on = |done| {
            let pace = pace(done);
            is_cancelled.fetch_or(pace == Pace::Cancel, Relaxed);
            !is_stopped.fetch_or(pace != Pace::Go, Relaxed) && pace == Pace::Go
        };
        let (done, (built, all)) = (self.steps_done(), self.built());
        let conclusion = match self.chain.has_ended() {
            false => self.descend(&|| goes_on(done)).map(|()| None),
            true if built < all => self.build(&goes_on).map(|()| None),
            true => self.verify(&goes_on),
        };
        if is_cancelled.into_inner() { Err(Error::Cancelled) } else { conclusion }
    }
}
