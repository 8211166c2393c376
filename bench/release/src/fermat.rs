//! Steps of Fermat's test. The release has no `prp`, so there they are steps of a plain power, with no check.

use dashu_int::{UBig, ops::Gcd};
use kashi::{Modulus, Natural};

use crate::forms::{Terms, forms};
use crate::rows::{Row, number, row};

/// About one block of the check.
const STEPS: usize = 256;

/// Each pass takes the next steps of one test, which waits in between.
#[cfg(feature = "prp")]
fn steps(n: &UBig, terms: Option<Terms>, base: u64) -> impl Fn() + use<> {
    use std::sync::{Arc, Barrier, atomic::AtomicU64, atomic::Ordering::Relaxed};

    let modulus = match terms {
        Some((k, b, n, c, d)) => Modulus::from_form(k, b, n.into(), c, d).unwrap(),
        None => Modulus::new(&natural(n)).unwrap(),
    };
    let barrier = Arc::new(Barrier::new(2));
    let shared = barrier.clone();
    std::thread::spawn(move || {
        let last = AtomicU64::new(0);
        let wait = |kashi::Progress { done, .. }| {
            if done > 0 && done.is_multiple_of(STEPS as u64) && last.swap(done, Relaxed) != done {
                shared.wait();
                shared.wait();
            }
        };
        loop {
            kashi_prime::prp_with(&modulus, base, &kashi::Options::new().on_progress(&wait))
                .unwrap();
        }
    });
    barrier.wait();
    move || {
        barrier.wait();
        barrier.wait();
    }
}

/// Each pass takes the first steps again.
#[cfg(not(feature = "prp"))]
fn steps(n: &UBig, _: Option<Terms>, base: u64) -> impl Fn() -> Natural + use<> {
    let exponent = natural(&((n - 1u8) >> (dashu_int::ops::BitTest::bit_len(n) - STEPS - 1)));
    let (modulus, base) = (Modulus::new(&natural(n)).unwrap(), Natural::from(base));
    move || modulus.pow(&base, &exponent).unwrap()
}

fn natural(value: &UBig) -> Natural {
    Natural::from_be_bytes(&value.to_be_bytes())
}

pub fn rows(rows: &mut Vec<Row>) {
    for bits in [100_000, 330_000, 1_000_000, 4_000_000] {
        let with_forms = forms(bits).map(|(name, terms)| (name, Some(terms)));
        for (name, terms) in with_forms.into_iter().chain([("General", None)]) {
            rows.push(row(format!("`prp`, {name}, {bits}"), move || {
                let n = match terms {
                    Some((k, b, n, c, d)) => {
                        let sum = (UBig::from(b).pow(n as usize) * k).as_ibig() + c;
                        sum.into_parts().1 / d
                    }
                    None => UBig::from_be_bytes(&number(bits as usize, 0, true).to_be_bytes()),
                };
                let base = (3u64..).find(|&base| (&n).gcd(UBig::from(base)).is_one());
                steps(&n, terms, base.expect("there is one"))
            }));
        }
    }
}
