//! Seeded operands, and num-bigint as the oracle.

#![allow(dead_code)] // Each test file uses a part.

use kashi_core::{Backend, Exponent, Modulus, Montgomery};
pub use num_bigint::BigUint;
use rand::{Rng, RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

pub fn big(limbs: &[u64]) -> BigUint {
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    BigUint::from_bytes_le(&bytes)
}

pub fn bit(index: usize) -> BigUint {
    BigUint::from(1u8) << index
}

pub fn ones(bits: usize) -> BigUint {
    bit(bits) - 1u8
}

pub struct Numbers(Xoshiro256PlusPlus);

impl Numbers {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    /// A uniform number of exactly `bits` bits.
    pub fn uniform(&mut self, bits: usize) -> BigUint {
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.0.next_u64()).collect();
        big(&limbs) & ones(bits) | bit(bits) >> 1
    }

    pub fn odd(&mut self, bits: usize) -> BigUint {
        self.uniform(bits) | bit(0)
    }

    /// A number of exactly `bits` bits whose `width`-bit digits are long runs of 0, of the largest
    /// digit or of their neighbours, so that carries ripple.
    pub fn rippling(&mut self, bits: usize, width: usize) -> BigUint {
        let full = u64::MAX >> (64 - width);
        let (mut value, mut digit) = (BigUint::ZERO, full);
        for _ in 0..bits.div_ceil(width) {
            if self.below(4) == 0 {
                digit = [0, 0, 1, full / 2 + 1, full - 1, full, full, full][self.below(8)];
            }
            value = (value << width) + digit;
        }
        value & ones(bits) | bit(bits) >> 1
    }
}

/// `modpow` spends as long on a short exponent as on a whole word.
fn oracle(base: &BigUint, exponent: &BigUint, n: &BigUint) -> BigUint {
    if exponent.bits() > 8 {
        return base.modpow(exponent, n);
    }
    (0..exponent.bits()).rev().fold(bit(0) % n, |power, index| {
        let square = &power * &power % n;
        if exponent.bit(index) { square * base % n } else { square }
    })
}

/// Checks one power on every backend that this CPU has, and on the vector twin.
pub fn check(base: &BigUint, exponent: &BigUint, n: &BigUint) {
    check_on(&Backend::available(), base, exponent, n);
}

pub fn check_on(backends: &[Backend], base: &BigUint, exponent: &BigUint, n: &BigUint) {
    let expected = oracle(base, exponent, n);
    let (base_limbs, exponent_limbs) = (base.to_u64_digits(), exponent.to_u64_digits());
    let e = Exponent::new(&exponent_limbs);
    for &backend in backends {
        let modulus = Modulus::new(backend, &n.to_u64_digits()).unwrap();
        let mut powers = vec![modulus.pow(&base_limbs, e)];
        // With a longer modulus, only the shortest exponents take another path.
        if n.bits() <= 1400 || exponent.bits() <= 5 && n.bits() <= 17_000 {
            powers.extend(kashi_core::once::pow(backend, &base_limbs, e, modulus.n()));
        }
        // The extreme moduli are special ones, and must reach the other kernels too.
        if modulus.kernel_name().algorithm == "special" {
            let general =
                Modulus::with_odd_part(backend, modulus.n(), Montgomery::whatever_its_form);
            powers.push(general.unwrap().pow(&base_limbs, e));
        }
        // `pow` keeps small moduli in registers; the kernels must agree with it there too.
        if n.bits() <= 128 {
            let mut residues = modulus.residues();
            let base = modulus.enter(&mut residues, &base_limbs);
            let power = kashi_core::method::left_to_right(&mut residues, &base, e);
            powers.push(modulus.leave(&mut residues, power));
        }
        for power in powers {
            assert!(big(&power) == expected, "{backend:?}: {base:#x} ^ {exponent:#x} mod {n:#x}");
        }
    }
}

/// The backend is one for the process, so the tests take turns.
pub fn on_each_backend(test: impl Fn(&mut Numbers)) {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    for backend in Backend::available() {
        println!("on {backend:?}");
        backend.make_current();
        test(&mut Numbers::new(1798));
    }
}
