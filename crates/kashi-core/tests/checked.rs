//! Powers under Gerbicz and Li's check: right without faults, and right or refused with any.

mod support;

use std::cell::Cell;
use std::rc::Rc;

use kashi_core::big::{self as dashu, IBig, UBig, ops::BitTest};
use kashi_core::probe::{Site, with_damage};
use kashi_core::{Backend, CheckedPower, Exponent, Form, Halt, Modulus, Pace, Problem};
use support::*;

#[derive(Clone)]
struct Case {
    backend: Backend,
    form: Option<Form>,
    base: UBig,
    exponent: UBig,
    n: UBig,
}

impl Case {
    /// Modulo `(k·b^n + c)/d`, with a random exponent of so many `bits`.
    fn of(backend: Backend, (k, b, n, c, d): (u64, u64, usize, i64, u64), bits: usize) -> Self {
        let value = ((IBig::from(b).pow(n) * k + c) / d).try_into().unwrap();
        Self { form: Form::simplest(k, b, n as u64, c, d), ..Self::modulo(backend, value, bits) }
    }

    /// The same from the first n on at which tight digits give a shorter transform.
    fn tight(backend: Backend, (k, b, n, c, d): (u64, u64, usize, i64, u64), bits: usize) -> Self {
        let cases = (n..2 * n).step_by(n / 60 * 2);
        cases.map(|n| Self::of(backend, (k, b, n, c, d), bits)).find(Self::is_tight).unwrap()
    }

    fn general(backend: Backend, modulus_bits: usize, bits: usize) -> Self {
        Self::modulo(backend, there(&Numbers::new(5).odd(modulus_bits)), bits)
    }

    fn modulo(backend: Backend, n: UBig, bits: usize) -> Self {
        let primes = [3u32, 5, 7, 11, 13, 251, 1_000_003];
        let base = primes.into_iter().find(|&base| &n % base != 0).unwrap().into();
        Self { backend, form: None, base, exponent: there(&Numbers::new(7).uniform(bits)), n }
    }

    fn problem(&self) -> Problem {
        Problem::new(&self.base, &self.exponent, &self.n)
    }

    fn begin(&self) -> CheckedPower {
        CheckedPower::new(self.backend, self.form, self.problem())
    }

    /// The power and the retries.
    fn finish(&self, mut power: CheckedPower) -> Result<(UBig, u32), Halt> {
        while power.state()?.0 < power.steps() {
            power.advance(&|| self.problem(), &mut |_| Pace::Go)?;
        }
        Ok((power.state()?.1, power.retries()))
    }

    /// By exact arithmetic, which other tests hold to an oracle.
    fn expected(&self) -> UBig {
        let modulus =
            Modulus::knowing(self.form, Backend::current(), &dashu::limbs(&self.n)).unwrap();
        let exponent = dashu::limbs(&self.exponent);
        dashu::from_limbs(&modulus.pow(&dashu::limbs(&self.base), Exponent::new(&exponent)))
    }

    /// The retries of a run that ends right. `damage` gets each visit to the `site`, numbered from 0.
    #[track_caller]
    fn survives(&self, site: Site, damage: impl Fn(usize, &mut [u64]) + 'static) -> u32 {
        let (power, retries) = self.damaged(site, damage).unwrap();
        assert!(power == self.expected(), "{site:?}, {} bits", self.n.bit_len());
        retries
    }

    fn damaged(
        &self,
        site: Site,
        damage: impl Fn(usize, &mut [u64]) + 'static,
    ) -> Result<(UBig, u32), Halt> {
        let mut visits = 0..;
        let hook = move |at, words: &mut [u64]| {
            if at == site {
                damage(visits.next().unwrap(), words);
            }
        };
        with_damage(hook, || self.finish(self.begin()))
    }

    /// How often a clean run comes to the `site`.
    fn visits(&self, site: Site) -> usize {
        let count = Rc::new(Cell::new(0));
        let counter = count.clone();
        assert_eq!(self.survives(site, move |visit, _| counter.set(visit + 1)), 0);
        count.get()
    }

    fn is_on_doubles(&self) -> bool {
        let modulus = Modulus::new(self.backend, &dashu::limbs(&self.n)).unwrap();
        modulus.odd_part().kernel_name().algorithm == "doubles"
    }

    fn is_tight(&self) -> bool {
        self.visits(Site::Reading) > 0
    }
}

/// Flips a `bit` at these `visits`.
fn flip(visits: std::ops::Range<usize>, bit: usize) -> impl Fn(usize, &mut [u64]) {
    move |visit, words| {
        if visits.contains(&visit) {
            words[bit / 64 % words.len()] ^= 1 << (bit % 64);
        }
    }
}

/// An exact kernel, and where there are transforms a tight one of each kind. The twins would assert on damaged digits.
fn targets() -> Vec<Case> {
    let backend = Backend::current();
    let mut cases = vec![Case::general(backend, 1500, 600)];
    if backend.transform_lanes().is_some() {
        let forms = [(1, 2, 18_001, -1, 1), (7, 10, 7_500, 1, 1)];
        cases.extend(forms.map(|terms| Case::tight(backend, terms, 600)));
        cases.push(Case::general(backend, 36_000, 1001));
        assert!(cases[1..].iter().all(Case::is_tight));
    }
    cases
}

#[test]
fn short_powers_of_any_base() {
    let mut numbers = Numbers::new(1);
    for backend in Backend::available() {
        for bits in (1..12).chain([101, 102, 103, 104, 500]) {
            for modulus_bits in [2, 64, 129, 1100] {
                let (n, exponent) = (numbers.odd(modulus_bits), numbers.uniform(bits));
                for base in [bit(1), bit(63), bit(modulus_bits + 70)] {
                    let [a, e, m] = [&base, &exponent, &n].map(there);
                    let case = Case { backend, form: None, base: a, exponent: e, n: m };
                    assert_eq!(
                        case.finish(case.begin()),
                        Ok((there(&base.modpow(&exponent, &n)), 0))
                    );
                }
            }
        }
    }
}

#[test]
fn tight_digits_of_every_kind() {
    let forms = [
        (1, 2, 18_001, -1, 1),
        (1, 2, 18_001, 1, 3),
        (1003, 2, 26_000, 1, 1),
        (3_000_001, 2, 28_000, -1, 1),
        (1, 2, 24_000, -105, 1),
        (7, 10, 7_500, 1, 1),
        (1, 10, 7_800, -1, 9),
        (81_700, 5, 10_000, 1, 1),
        (1, 400_002, 1024, 1, 1),
    ];
    for backend in with_transforms() {
        let cases = forms.map(|terms| Case::tight(backend, terms, 110)).into_iter();
        let general = Case::general(
            backend,
            if backend.name().contains("twin") { 4000 } else { 36_000 },
            1001,
        );
        for (index, case) in cases.chain([general]).enumerate() {
            assert!(case.is_tight(), "{backend:?}, case {index}");
            if index % 3 == 0 {
                Case { base: &case.n - 2u8, ..case }.visits(Site::Product);
            }
        }
    }
}

/// Modulo the whole form, this prime's last powers have digits that are all alike.
#[test]
fn a_prime_that_divides_its_form_needs_no_retry() {
    let case = Case::of(Backend::current(), (1, 2, 42_737, 1, 3), 1);
    let case = Case { exponent: &case.n - 1u8, base: 3u8.into(), ..case };
    assert_eq!(case.finish(case.begin()), Ok((UBig::ONE, 0)));
}

#[test]
fn the_powers_of_a_forms_own_base_need_no_retry() {
    for k in [1798, 2240] {
        let case = Case::of(Backend::current(), (k, 3, 30_000, -1, 1), 1);
        Case { exponent: &case.n >> (case.n.bit_len() - 300), base: 3u8.into(), ..case }
            .visits(Site::Product);
    }
}

#[test]
fn a_flipped_bit_in_the_residue_or_the_product() {
    for case in targets() {
        let (steps, blocks) = (case.visits(Site::Residue), case.visits(Site::Product));
        // The first step, the check's own squarings, and the very last of them.
        let sample =
            (0..steps).step_by(steps / 7).chain((steps - 60..steps).step_by(6)).chain([steps - 1]);
        // A low bit of a double that is zero weighs too little to change anything.
        let place = if case.is_on_doubles() { 62 } else { 3 };
        for (visit, bit) in sample.zip((3..).step_by(67)) {
            let bit = if case.n.bit_len() < 2000 { bit % 5 * 64 + place } else { bit };
            assert_eq!(case.survives(Site::Residue, flip(visit..visit + 1, bit)), 1, "{visit}");
        }
        for visit in [0, blocks / 3, blocks - 1] {
            assert_eq!(case.survives(Site::Product, flip(visit..visit + 1, 128 + place)), 1);
        }
        // Zero on both sides would satisfy the identity.
        let wipe = |visit, words: &mut [u64]| {
            if visit == 2 {
                words.fill(0);
            }
        };
        assert_eq!(case.survives(Site::Product, wipe), 1);
    }
}

#[test]
fn a_flipped_bit_in_a_table() {
    for case in targets() {
        assert_eq!(case.survives(Site::Powers, flip(0..1, 2)), 1);
        // A kernel for another modulus agrees with itself.
        if case.form.is_none() {
            assert_eq!(case.survives(Site::Modulus, flip(0..1, 700)), 2);
            assert_eq!(case.damaged(Site::Modulus, flip(0..usize::MAX, 700)), Err(Halt::Fault));
        }
        for site in [Site::Weights, Site::Roots].into_iter().filter(|_| case.n.bit_len() > 2000) {
            // The first vector holds phases, or may be 0.
            let word = case.backend.transform_lanes().unwrap() + 1;
            let clean = case.visits(Site::Modulus);
            for bit in [30, 51, 62] {
                let (set_ups, damage) = (Rc::new(Cell::new(0)), flip(0..1, 64 * word + bit));
                let (counter, mut visits) = (set_ups.clone(), 0..);
                let hook = move |at, words: &mut [u64]| match at {
                    Site::Modulus => counter.set(counter.get() + 1),
                    _ if at == site
                        && counter.get() == 1
                        && (site == Site::Weights || words.len() > word) =>
                    {
                        damage(visits.next().unwrap() * usize::from(site == Site::Weights), words);
                    }
                    _ => {}
                };
                let power = with_damage(hook, || case.finish(case.begin())).unwrap().0;
                assert!(power == case.expected() && set_ups.get() == clean + 1, "{site:?} {bit}");
            }
        }
    }
}

#[test]
fn a_flipped_bit_in_the_exponent_gives_no_state() {
    for case in targets() {
        for visit in [0, 1] {
            assert_eq!(case.damaged(Site::Exponent, flip(visit..visit + 1, 1)), Err(Halt::Fault));
        }
        let mut power = case.begin();
        let damage =
            |at, words: &mut [u64]| flip(0..usize::from(at == Site::Exponent), 300)(0, words);
        let outcome = with_damage(damage, || power.advance(&|| case.problem(), &mut |_| Pace::Go));
        assert_eq!((outcome, power.state().unwrap().0), (Err(Halt::Fault), 0));
    }
}

#[test]
fn a_flipped_bit_in_the_kept_state() {
    for case in targets() {
        // Each stretch comes to both copies.
        for visit in 0..4 {
            assert_eq!(case.survives(Site::State, flip(visit..visit + 1, 77)), 0);
        }
        assert_eq!(case.damaged(Site::State, flip(2..4, 77)), Err(Halt::Fault));
    }
}

#[test]
fn a_fault_at_every_try_is_an_error() {
    for case in targets() {
        assert_eq!(case.damaged(Site::Product, flip(0..usize::MAX, 1)), Err(Halt::Fault));
    }
}

#[test]
fn digits_that_are_too_wide_give_way_to_safer_ones() {
    let set_ups_and_retries = |case: &Case, is_blind: bool| {
        let set_ups = Rc::new(Cell::new(0));
        let counter = set_ups.clone();
        let hook = move |at, words: &mut [u64]| match at {
            Site::Modulus => counter.set(counter.get() + 1),
            Site::Allowance => words[0] = 1e5f64.to_bits(),
            Site::Reading if is_blind => words[0] = 0,
            _ => {}
        };
        let (power, retries) = with_damage(hook, || case.finish(case.begin())).unwrap();
        assert!(power == case.expected());
        (set_ups.get(), retries)
    };
    for case in &targets()[1..] {
        // Where a number only just needs its transform, even the widest digits are safe.
        let longer = (50..100).map(|share| match case.form {
            Some(Form { k, b, n, .. }) => {
                Case::of(case.backend, (k, b, n as usize * share / 50, 1, 1), 300)
            }
            None => Case::general(case.backend, case.n.bit_len() * share / 50, 1001),
        });
        let mut failing = longer.filter(|case| set_ups_and_retries(case, true) == (3, 4));
        assert_eq!(set_ups_and_retries(&failing.next().unwrap(), false), (3, 0));
    }
}

/// One step is too few for the identity, which would only compare the kernel with itself.
#[test]
fn a_last_step_alone_is_checked_too() {
    let case = Case::general(Backend::current(), 1500, 200);
    let before = Case { exponent: &case.exponent >> 1, ..case.clone() }.expected();
    let resumed = || {
        let mut power = case.begin();
        assert!(power.resume(198, &dashu::limbs(&before)));
        case.finish(power)
    };
    assert_eq!(resumed(), Ok((case.expected(), 0)));
    let always = |at, words: &mut [u64]| flip(0..usize::from(at == Site::Residue), 5)(0, words);
    assert_eq!(with_damage(always, resumed), Err(Halt::Fault));
}

#[test]
fn it_pauses_at_checked_states_and_cancels_at_once() {
    for case in targets() {
        let (mut power, mut pauses) = (case.begin(), 0);
        let cancel = &mut |done| if done < 50 { Pace::Go } else { Pace::Cancel };
        assert_eq!(power.advance(&|| case.problem(), cancel), Err(Halt::Cancelled));
        while power.state().unwrap().0 < power.steps() {
            power.advance(&|| case.problem(), &mut |_| Pace::Pause).unwrap();
            let (done, value) = power.state().unwrap();
            power = case.begin();
            assert!(power.resume(done, &dashu::limbs(&value)));
            pauses += 1;
        }
        assert!(pauses > 8 && power.state().unwrap().1 == case.expected());
        assert!(!power.resume(power.steps() + 1, &[1]) && !power.resume(1, &dashu::limbs(&case.n)));
    }
}

/// At the longest exponent for each transform, the round-off stays below what trips the watch.
#[test]
#[ignore = "a long sweep"]
fn the_chosen_digits_have_room() {
    let mut worst: f64 = 0.0;
    for (k, b, c) in [(1, 2, -1), (1, 2, 1), (1003, 2, 1), (7, 10, 1), (81_700, 5, 1)] {
        for bits in std::iter::successors(Some(9_000), |bits| Some(bits + bits / 61)).take(190) {
            let n = (f64::from(bits) / (b as f64).log2()) as usize;
            let (case, reading) =
                (Case::of(Backend::current(), (k, b, n, c, 1), 300), Rc::new(Cell::new(0)));
            let (case, most) = (Case { base: 1_000_003u32.into(), ..case }, reading.clone());
            assert_eq!(
                case.survives(Site::Reading, move |_, words| most.set(words[0].max(most.get()))),
                0
            );
            worst = worst.max(f64::from_bits(reading.get() << 32).sqrt());
        }
    }
    assert!((0.15..0.35).contains(&worst), "{worst}");
}
