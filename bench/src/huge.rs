//! Huge numbers: transforms, special moduli and proofs.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use kashi::Natural;
use kashi_core::{Arithmetic, Backend, Exponent, Form, Monoid, OddModulus, Route, Work, big};
use kashi_core::{CheckedPower, Pace, Problem};
use rayon::ThreadPoolBuilder;
use rug::{Assign, Integer, integer::Order, ops::Pow};

use crate::forms::forms;
use crate::inputs::*;
use crate::peers;
use crate::race::{Contender, Row, Table};

/// One power with a 64-bit exponent, set-up included.
fn power(table: &Table, bits: u32) {
    let mut numbers = Numbers::new(bits);
    let cases = [[numbers.exactly(bits - 1), numbers.exactly(64), numbers.odd(bits)]];
    table
        .race(Row::new(&format!("{bits} / 64"), 1), vec![peers::kashi(&cases), peers::gmp(&cases)]);
}

pub fn all(budget: Duration) {
    let table = Table::new("Huge numbers", budget);
    for bits in [16_000, 20_000, 1 << 15, 1 << 16, 1 << 18, 1_000_000, 1 << 21, 1 << 24] {
        power(&table, bits);
    }

    let digits = |text: String| vec![Integer::from_digits(text.as_bytes(), Order::Lsf)];
    let ours = || kashi::pow(&Natural::from(3u8), 10_000_000).unwrap().to_string();
    let theirs = || Integer::from(3).pow(10_000_000).to_string();
    table.race(
        Row::new("3^10,000,000 in decimal", 1),
        vec![Contender::whole("Kashi", ours, digits), Contender::whole("GMP", theirs, digits)],
    );
}

/// Each form and a general modulus, at each length, with the name of its row.
fn moduli() -> impl Iterator<Item = (String, Integer, Option<Form>)> {
    [20_000, 100_000, 330_000, 1_000_000, 4_000_000].into_iter().flat_map(|bits| {
        let with_forms = forms(bits).map(|(name, (k, b, n, c, d))| {
            (name, (Integer::from(b).pow(n) * k + c) / d, Form::simplest(k, b, n.into(), c, d))
        });
        let all = with_forms.into_iter().chain([("General", Numbers::new(bits).odd(bits), None)]);
        all.map(move |(name, n, form)| (format!("{name}, {bits}"), n, form))
    })
}

/// One step of Fermat's test, with its share of the set-up and the check, against the same power on exact digits. A
/// stretch is long, so each side runs once. From a million bits it is shorter than a test's, and its check costs more.
pub fn checked(budget: Duration) {
    let table = Table::new("Checked steps", budget);
    for (name, n, form) in moduli() {
        let steps = (2e10 / f64::from(n.significant_bits())).min(40_000.0) as u32;
        let base = (3..).find(|&base| n.clone().gcd_u(base) == 1).expect("there is one");
        let exponent = Numbers::new(1).exactly(steps + 1);
        let numbers = [&base.into(), &exponent, &n].map(|value| big::from_limbs(&limbs(value)));
        let problem = || Problem::new(&numbers[0], &numbers[1], &numbers[2]);

        let start = Instant::now();
        let mut power = CheckedPower::new(Backend::current(), form, problem());
        while power.state().unwrap().0 < power.steps() {
            power.advance(&problem, &mut |_| Pace::Go).unwrap();
        }
        let ours = start.elapsed();
        let modulus = kashi_core::Modulus::knowing(form, Backend::current(), &limbs(&n)).unwrap();
        let exact = modulus.pow(&[base.into()], Exponent::new(&limbs(&exponent)));
        let theirs = start.elapsed() - ours;
        assert!(power.state().unwrap().1 == big::from_limbs(&exact) && power.retries() == 0);
        let times = [("Kashi", ours.as_secs_f64()), ("our exact power", theirs.as_secs_f64())];
        table.report(Row::new(&name, steps as usize), &times);
    }
}

/// One squaring of a long power, against GMP's with no reduction.
pub fn squarings(budget: Duration) {
    let table = Table::new("Squarings", budget / 2);
    for (name, n, form) in moduli() {
        let (base, mut square) = (Numbers::new(0).below(&n), Integer::new());
        let modulus = kashi_core::Modulus::knowing(form, Backend::current(), &limbs(&n)).unwrap();
        let theirs = || (0..SQUARINGS).for_each(|_| square.assign(base.square_ref()));
        let expected = base.clone().pow_mod(&(Integer::from(1) << SQUARINGS), &n).unwrap();
        let contenders = vec![
            squaring("Kashi", modulus.odd_part_for(usize::MAX), &base, |work| work()),
            Contender::whole("GMP's bare square", theirs, |()| vec![expected]),
        ];
        table.race(Row::new(&name, SQUARINGS), contenders);
    }
}

pub fn two_cores(budget: Duration) {
    let (table, n) =
        (Table::new("A squaring on two cores", budget), (Integer::from(1) << 13_000_001u32) - 1u8);
    let (modulus, base) =
        (OddModulus::new(Backend::current(), &limbs(&n)), Numbers::new(0).below(&n));
    let on = |name, threads| {
        // Some virtual machines keep threads that often wait on one core.
        let cores = core_affinity::get_core_ids().expect("the system lists its cores");
        let pin =
            move |index: usize| assert!(core_affinity::set_for_current(cores[index % cores.len()]));
        let pool =
            ThreadPoolBuilder::new().num_threads(threads).start_handler(pin).build().unwrap();
        squaring(name, &modulus, &base, move |work| pool.install(work))
    };
    table.race(Row::new("2^p − 1, 13000001", SQUARINGS), vec![on("Kashi", 2), on("one core", 1)]);
}

const SQUARINGS: usize = 8;

fn limbs(value: &Integer) -> Vec<u64> {
    value.to_digits(Order::Lsf)
}

/// Squares a residue again and again, inside `run`. Entering and leaving the kernel are not timed.
fn squaring<'a>(
    name: &'static str,
    modulus: &'a OddModulus,
    base: &Integer,
    run: impl Fn(&mut (dyn FnMut() + Send)) + 'a,
) -> Contender<'a> {
    let mut ring = modulus.public_ring();
    let value = Rc::new(RefCell::new(ring.enter(&limbs(base))));
    let result = value.clone();
    let pass = move || {
        let value = &mut *value.borrow_mut();
        run(&mut || (0..SQUARINGS).for_each(|_| ring.square(value)));
    };
    let leave = |()| modulus.public_ring().leave(result.borrow().clone());
    Contender::whole(name, pass, |()| vec![Integer::from_digits(&leave(()), Order::Lsf)])
}

/// A whole test is long, so each side runs once.
pub fn proof(budget: Duration) {
    const P: u32 = 110_503;
    let (table, n) = (Table::new("A proof", budget), (Integer::from(1) << P) - 1u8);
    let start = Instant::now();
    assert_eq!(kashi_prime::prove(&natural(&n)), Ok(kashi_prime::Verdict::Prime));
    let ours = start.elapsed();
    let (mut term, mut square, less_two) = (Integer::from(4), Integer::new(), n.clone() - 2u8);
    for _ in 2..P {
        square.assign(term.square_ref());
        square += &less_two;
        term.assign(&square >> P);
        square.keep_bits_mut(P);
        term += &square;
        if term >= n {
            term -= &n;
        }
    }
    assert!(term.is_divisible(&n));
    let times = [("Kashi", ours.as_secs_f64()), ("GMP", (start.elapsed() - ours).as_secs_f64())];
    table.report(Row::new("Lucas–Lehmer on 2^110503 − 1", 1), &times);
}

/// For finding cliffs and crossovers: general moduli against GMP, and each other kernel against the general one.
pub fn sweep(budget: Duration, sizes: &[u32]) {
    let (table, backend) = (Table::new("Huge sweep", budget), Backend::current());
    let general = Route { splits: false, arithmetic: Arithmetic::General, max_word_base: 0 };
    for &bits in sizes {
        power(&table, bits);
        // A shorter modulus has no kernel for its form.
        for k in [1u16, 1003].into_iter().filter(|_| bits > 384) {
            let (n, base) =
                (limbs(&((Integer::from(k) << bits) + 1u8)), Numbers::new(0).exactly(bits));
            let form = Form::in_base_two(&n, 0).expect("it is long enough");
            let chosen = Route::choose(backend, &n, Work::Repeated).arithmetic;
            let others = [Arithmetic::Special(form), Arithmetic::McLaughlin];
            let weighted = matches!(chosen, Arithmetic::Weighted(_)).then_some(chosen);
            for arithmetic in others.into_iter().chain(weighted) {
                let [ours, theirs] = [Route { arithmetic, ..general }, general]
                    .map(|route| OddModulus::for_route(route, backend, &n));
                let contenders = [("Kashi", &ours), ("our general kernel", &theirs)]
                    .map(|(name, modulus)| squaring(name, modulus, &base, |work| work()));
                let row = format!("{k}·2^{bits} + 1 on {}", ours.kernel_name());
                table.race(Row::new(&row, SQUARINGS), contenders.into());
            }
        }
    }
}
