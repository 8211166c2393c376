//! The search. Whatever it gives has passed the verifier, which `verify.rs` tests.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use dashu_int::UBig;
use kashi::Options;
use kashi_certify::internal::{Kept, begin_certificate};
use kashi_certify::{Certificate, Error, certify, certify_with};
use kashi_prime::internal::{Begun, Long, Pace};
use kashi_prime::{Verdict, next_prime};

fn prime_after(base: u8, exponent: usize) -> UBig {
    next_prime(&UBig::from(base).pow(exponent)).unwrap()
}

fn check(n: &UBig) {
    let certificate = certify(n).unwrap_or_else(|error| panic!("{n}: {error}"));
    for text in [certificate.to_string(), certificate.to_primo()] {
        let read: Certificate = text.parse().unwrap();
        assert_eq!((read.verify(), read.number().to_integer()), (Ok(()), Some(n.clone())));
    }
}

#[test]
fn primes_of_many_lengths() {
    (0..130).chain([250, 400]).for_each(|exponent| check(&prime_after(3, exponent)));
    let near = std::iter::successors(Some(UBig::from(u64::MAX - 200)), |n| next_prime(n).ok());
    near.skip(1).take(400).for_each(|n| check(&n));
}

#[test]
#[ignore = "a long sweep"]
fn thousands_of_primes() {
    (41..700).for_each(|exponent| check(&prime_after(3, exponent)));
    let next = |n: &UBig| next_prime(n).ok();
    std::iter::successors(Some(prime_after(10, 35)), next).take(20_000).for_each(|n| check(&n));
}

/// Their square roots take other ways, or few small discriminants serve them.
#[test]
fn primes_of_awkward_forms() {
    for twos in [20, 66, 189, 408] {
        check(
            &(1u32..)
                .map(|k| (UBig::from(k) << twos << 50) + 1u8)
                .find(kashi_prime::is_prime)
                .unwrap(),
        );
    }
    let primorial: UBig = (2..200u8).filter(kashi_prime::is_prime).map(UBig::from).product();
    for sign in [1u8, 0] {
        let mut candidates = (1u32..).map(|k| &primorial * 4u8 * k + 2 * sign - 1u8);
        check(&candidates.find(kashi_prime::is_prime).unwrap());
    }
}

#[test]
fn what_is_not_prime_or_too_long_says_so() {
    let square = prime_after(2, 70).sqr();
    for n in [square, UBig::ones(67), UBig::ONE << 80, 561u16.into()] {
        assert!(matches!(certify(&n), Err(Error::NotPrime(Verdict::Composite(_)))));
    }
    for n in [-7, 0, 1] {
        assert_eq!(certify(&n).unwrap_err(), Error::NotPrime(Verdict::NotPrime));
    }
    assert_eq!(certify(&(UBig::ONE << 8192)).unwrap_err(), Error::TooLarge);
}

#[test]
fn it_can_be_cancelled_at_any_point() {
    let n = prime_after(10, 80);
    for at in [0, 2000, 6000, 9200] {
        let (stop, last) = (AtomicBool::new(false), AtomicU64::new(0));
        let report = |progress: kashi::Progress| {
            last.fetch_max(progress.done * 10_000 / progress.total.unwrap(), Relaxed);
            stop.fetch_or(last.load(Relaxed) >= at, Relaxed);
        };
        let options = Options::new().on_progress(&report).cancel_on(&stop);
        assert_eq!(certify_with(&n, &options).unwrap_err(), Error::Cancelled);
    }
}

fn begun(n: &UBig, kept: &Kept) -> Box<dyn Long> {
    let Ok(Begun::Long(proof)) = begin_certificate(n, 0, kept.clone()) else { panic!("{n}") };
    proof
}

#[test]
fn it_resumes_after_every_pause_to_the_same_certificate() {
    let (n, kept) = (prime_after(10, 80), Kept::default());
    let (mut proof, mut pauses) = (begun(&n, &kept), 0);
    loop {
        let calls = AtomicU64::new(0);
        let pace = |_| if calls.fetch_add(1, Relaxed) < pauses { Pace::Go } else { Pace::Pause };
        if proof.advance(&pace).unwrap().is_some() {
            break;
        }
        let state = proof.state().unwrap();
        (proof, pauses) = (begun(&n, &kept), pauses + 1);
        assert!(proof.resume(state));
    }
    assert_eq!(kept.get().unwrap().to_string(), certify(&n).unwrap().to_string());
    assert!(pauses > 15 && !begun(&prime_after(10, 81), &kept).resume(proof.state().unwrap()));
}

#[test]
fn a_step_that_leads_nowhere_is_taken_back() {
    let (n, kept) = (prime_after(10, 80), Kept::default());
    let mut proof = begun(&n, &kept);
    while proof.state().unwrap().residues.len() < 2 + 2 * 7 {
        proof.advance(&|_| Pace::Go).unwrap();
    }
    // It is in its last round, and past all of its orders.
    let mut state = proof.state().unwrap();
    let given_up = state.residues[2 + 7 + 4].to_string();
    state.residues[0] = 4u16.into();
    assert!(!begun(&n, &kept).resume(state.clone()), "no search comes to a later round");
    state.residues[..2].clone_from_slice(&[3u16.into(), 60_000u16.into()]);
    assert!(proof.resume(state));
    while proof.advance(&|_| Pace::Go).unwrap().is_none() {}
    assert!(certify(&n).unwrap().to_string().contains(&given_up));
    assert!(!kept.get().unwrap().to_string().contains(&given_up));
}

#[test]
fn a_wrong_curve_gives_no_verdict() {
    let (n, kept) = (prime_after(10, 80), Kept::default());
    let mut proof = begun(&n, &kept);
    while proof.advance(&|_| Pace::Go).unwrap().is_none() {}
    let (mut state, kept) = (proof.state().unwrap(), Kept::default());
    state.residues[2 + 5] = 0u8.into();
    let mut proof = begun(&n, &kept);
    assert!(proof.resume(state));
    assert_eq!(
        (proof.advance(&|_| Pace::Go), kept.get().is_some()),
        (Err(kashi_prime::Error::Fault), false)
    );
}
