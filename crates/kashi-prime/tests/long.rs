//! Progress and cancellation inside one test.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use kashi::{Natural, Options, Progress};
use kashi_prime::internal::Test;
use kashi_prime::{Error, Verdict};

/// `2^p − 1`.
fn mersenne(p: usize) -> Natural {
    Natural::from_be_bytes(&[vec![(1 << (p % 8)) - 1], vec![0xff; p / 8]].concat())
}

/// Work that is estimated to be brief makes no reports, so this prime must be long for every backend.
#[test]
fn the_test_of_a_long_prime_reports_nearly_to_its_end() {
    let (n, percent) = (mersenne(44_497), AtomicU64::new(0));
    let note = |at: Progress| percent.store(100 * at.done / at.total.unwrap(), Relaxed);
    let verdict = Test::<u8>::BailliePsw.run(&n, None, &Options::new().on_progress(&note));
    assert_eq!((verdict, percent.into_inner()), (Ok(Verdict::ProbablePrime), 99));
}

#[test]
fn many_rounds_on_a_short_prime_can_be_cancelled() {
    let (stop, rng) = (AtomicBool::new(false), &mut rand::rng());
    let watch = |at: Progress| stop.store(at.done > 10_000, Relaxed);
    let options = Options::new().on_progress(&watch).cancel_on(&stop);
    let test = Test::<u8>::RandomMillerRabin(u32::MAX, rng);
    assert_eq!(test.run(&mersenne(127), None, &options), Err(Error::Cancelled));
}

#[test]
fn a_cancelled_test_gives_no_verdict() {
    let (n, stop, rng) = (mersenne(216_091), AtomicBool::new(true), &mut rand::rng());
    let bases = [3u8];
    let random = Test::RandomMillerRabin(64, rng);
    for test in [Test::BailliePsw, Test::Fermat(&bases), Test::MillerRabin(&bases), random] {
        assert_eq!(test.run(&n, None, &Options::new().cancel_on(&stop)), Err(Error::Cancelled));
    }
}
