//! The emitted gates against the engine, through a simulator of this file's own.

use std::ops::Range;

use kashi::Natural;
use kashi_circuit::{Circuit, Construction, Gate};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

const CONSTRUCTIONS: [Construction; 2] = [Construction::Windowed, Construction::Textbook];

/// Each qubit holds a bit of 128 basis states.
fn apply<'a>(gates: impl Iterator<Item = &'a Gate>, qubits: &mut [u128]) {
    for gate in gates {
        match *gate {
            Gate::Not(a) => qubits[a as usize] ^= u128::MAX,
            Gate::Cnot(a, b) => qubits[b as usize] ^= qubits[a as usize],
            Gate::Toffoli(a, b, c) => qubits[c as usize] ^= qubits[a as usize] & qubits[b as usize],
        }
    }
}

fn check(
    base: u64,
    n: u64,
    exponent_bits: Option<usize>,
    construction: Construction,
    exponents: &[u128],
) {
    let circuit = Circuit::new(&base, &n, exponent_bits, construction).unwrap();
    let (registers, counts, mut gates) = (circuit.registers(), circuit.counts(), Vec::new());
    circuit.for_each_gate(|gate| gates.push(gate));
    let mut emitted = [0; 3];
    for gate in &gates {
        emitted[match *gate {
            Gate::Not(_) => 0,
            Gate::Cnot(a, b) if a != b => 1,
            Gate::Toffoli(a, b, c) if a != b && b != c && a != c => 2,
            _ => panic!("{gate:?} repeats a qubit"),
        }] += 1;
    }
    assert_eq!(([counts.not, counts.cnot, counts.toffoli], counts.estimated), (emitted, false));
    for exponents in exponents.chunks(128) {
        let mut start = vec![0; counts.qubits as usize];
        for at in registers.exponent.clone() {
            start[at as usize] = exponents.iter().rfold(0, |bits, e| bits << 1 | e >> at & 1);
        }
        let mut qubits = start.clone();
        apply(gates.iter(), &mut qubits);
        for (lane, &exponent) in exponents.iter().enumerate() {
            let read = |register: &Range<u32>| {
                register.clone().rfold(0, |value, at| value << 1 | qubits[at as usize] >> lane & 1)
            };
            let expected = kashi::pow_mod(&base, &exponent, &n).unwrap();
            assert_eq!(
                (read(&registers.exponent), read(&registers.result)),
                (exponent, expected.into()),
                "{base} mod {n}"
            );
        }
        assert!(qubits[registers.work.start as usize..].iter().all(|&qubit| qubit == 0));
        apply(gates.iter().rev(), &mut qubits);
        assert_eq!(qubits, start);
    }
}

#[test]
fn every_exponent_for_every_odd_modulus_below_64() {
    for n in (1..64u64).step_by(2) {
        let exponents: Vec<_> = (0..1 << (2 * n.ilog2() + 2)).collect();
        for base in [1, 2, 5, 7, 11, n - 1, 1_000_003] {
            for construction in CONSTRUCTIONS {
                match kashi::pow_mod(&base, &-1, &n) {
                    Ok(_) => check(base, n, None, construction, &exponents),
                    Err(_) => assert!(Circuit::new(&base, &n, None, construction).is_err()),
                }
            }
        }
    }
}

#[test]
fn random_exponents_up_to_64_bit_moduli() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for (n, bits) in [
        (u64::MAX - 58, 128),
        (1 << 63 | 29, 128),
        (1_000_000_007, 1),
        (1_000_000_007, 61),
        (8191, 7),
    ] {
        let exponents: Vec<_> = (0..128).map(|_| rng.random::<u128>() >> (128 - bits)).collect();
        for construction in CONSTRUCTIONS {
            check(rng.random_range(2..n), n, Some(bits), construction, &exponents);
        }
    }
}

#[test]
fn a_run_of_several_limbs() {
    let (n, exponent) = (Natural::from_be_bytes(&[0xc5; 17]), 0xfedc_ba98u32);
    let base = Natural::from(1u8 << 7);
    for construction in CONSTRUCTIONS {
        let circuit = Circuit::new(&base, &n, Some(32), construction).unwrap();
        let run = circuit.run(&exponent).unwrap();
        assert_eq!((run.result, run.clean), (kashi::pow_mod(&base, &exponent, &n).unwrap(), true));
        assert!(circuit.run(&(1u64 << 32)).is_err() && circuit.run(&-1).is_err());
    }
}

#[test]
fn the_costs_stay_within_their_goals() {
    for (bytes, toffoli) in [(4, 200_000), (256, 11_000_000_000)] {
        let counts = Circuit::new(
            &2u8.into(),
            &Natural::from_be_bytes(&vec![0xc5; bytes]),
            None,
            Construction::Windowed,
        )
        .unwrap()
        .counts();
        assert!(counts.toffoli <= toffoli && counts.qubits <= 7 * 8 * bytes as u64, "{counts:?}");
    }
}
