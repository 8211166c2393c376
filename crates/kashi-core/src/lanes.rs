//! Eight powers side by side, each with its own modulus and exponent.

use alloc::vec::Vec;

use crate::big::{self, UBig};
use crate::side_by_side::SideBySide;
use crate::{Backend, Exponent, Monoid, Words, kernel, limbs, method};

/// How many powers run at once.
pub const LANES: usize = 8;

const DIGIT_BITS: usize = 52;

/// Up to eight odd moduli, set up for one kernel.
pub struct Lanes<'a> {
    residues: SideBySide,
    moduli: Vec<&'a [u64]>,
    digits: usize,
    r_squared: Words,
}

/// The number of digits in which `backend` runs a modulus of `bits` bits in a lane, if it can.
pub fn digits(backend: Backend, bits: usize) -> Option<usize> {
    kernel::lane_digits(backend, bits)
}

/// One number for each lane, interleaved digit by digit. Spare lanes repeat the first.
fn interleave(numbers: &[&[u64]], digits: usize) -> Words {
    Words::interleaved(numbers, LANES, DIGIT_BITS, LANES * digits)
}

impl<'a> Lanes<'a> {
    /// Sets up one to eight public, odd moduli with no zeros on top, if `backend` has lanes for
    /// the longest.
    pub fn new(backend: Backend, moduli: Vec<&'a [u64]>) -> Option<Self> {
        let digits = digits(backend, moduli.iter().map(|n| limbs::bit_len(n)).max()?)?;
        let kernel = kernel::lanes(backend, interleave(&moduli, digits))?;
        let distinct = if moduli.iter().all(|n| *n == moduli[0]) { &moduli[..1] } else { &moduli };
        let r_squared = |n: &&[u64]| {
            let remainder = (UBig::ONE << (2 * DIGIT_BITS * digits)) % big::from_limbs(n);
            Words::from(&*big::limbs(&remainder))
        };
        let r_squared: Vec<_> = distinct.iter().map(r_squared).collect();
        let r_squared = interleave(&r_squared.iter().map(|r| &**r).collect::<Vec<_>>(), digits);
        let mut one = interleave(&[&[1]], digits);
        kernel.multiply(&mut one, &r_squared, &mut Words::zeros(kernel.layout().scratch));
        Some(Self { residues: SideBySide::new(kernel, one), moduli, digits, r_squared })
    }

    /// The most bits that a base may have.
    pub fn base_bits(digits: usize) -> usize {
        DIGIT_BITS * digits
    }

    /// Each lane's `base^exponent`, in as many limbs as its modulus. Variable time.
    pub fn pow(mut self, bases: &[&[u64]], exponents: &[Exponent<'_>]) -> Vec<Words> {
        let (base, first) = (self.enter(bases), exponents[0]);
        let power = if exponents.iter().all(|exponent| exponent.limbs() == first.limbs()) {
            // Wider tables than this leave the cache, being eight times the size.
            method::sliding_window(
                &mut self.residues,
                &base,
                first,
                method::sliding_width(first).min(6),
            )
        } else {
            self.residues.pow_public(&base, exponents)
        };
        self.leave(power)
    }

    /// The same for exponents of at most `bits` bits. Timing reveals only that and the lengths.
    pub fn pow_secret(mut self, bases: &[&[u64]], exponents: &[&[u64]], bits: usize) -> Vec<Words> {
        let base = self.enter(bases);
        let power = self.residues.pow_secret(&base, exponents, bits);
        self.leave(power)
    }

    fn enter(&mut self, values: &[&[u64]]) -> Words {
        let mut residues = interleave(values, self.digits);
        self.residues.multiply(&mut residues, &self.r_squared);
        residues
    }

    fn leave(&mut self, mut residues: Words) -> Vec<Words> {
        self.residues.multiply(&mut residues, &interleave(&[&[1]], self.digits));
        let number = |(lane, n): (usize, &&[u64])| {
            // Multiplying by 1 leaves at most n.
            let mut number = Words::zeros(n.len());
            limbs::join(&mut number, &residues.strand(lane, LANES, self.digits), DIGIT_BITS);
            let borrow = limbs::subtract(&mut number, n);
            limbs::add_masked(&mut number, n, limbs::mask(borrow));
            number
        };
        self.moduli.iter().enumerate().map(number).collect()
    }
}

/// `2^exponent` modulo each of one to eight odd moduli of exactly `bits` bits, in as many limbs, if
/// `backend` has lanes for them. No exponent is longer. Timing reveals only `bits`.
pub fn powers_of_two(
    backend: Backend,
    moduli: &[&[u64]],
    exponents: &[&[u64]],
    bits: usize,
) -> Option<Vec<Words>> {
    let digits = digits(backend, bits + 2)?;
    let kernel = kernel::lanes(backend, interleave(moduli, digits))?;
    let ones: Vec<_> =
        moduli.iter().map(|n| limbs::power_of_two_mod(DIGIT_BITS * digits, n, bits)).collect();
    let one = interleave(&ones.iter().map(|one| &**one).collect::<Vec<_>>(), digits);
    let mut lanes = Lanes {
        residues: SideBySide::new(kernel, one),
        moduli: moduli.into(),
        digits,
        r_squared: Words::zeros(0),
    };
    let power = lanes.residues.pow_of_two(exponents, bits);
    Some(lanes.leave(power))
}
