//! The bytes of memory that work needs at most. Running out aborts the process, so the command and the
//! bindings ask the system for them first.

use alloc::vec::Vec;
use core::fmt;

use kashi_core::{Backend, Exponent, limbs, method};

use super::{bit_len, power_log2};
use crate::Integer;

/// The system would not give so many bytes.
#[derive(Debug)]
pub struct Refused(usize);

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mebibytes = self.0.div_ceil(1 << 20);
        write!(f, "this needs about {mebibytes} MiB of memory, which the system refuses")
    }
}

/// Takes so many `bytes` from the system, and gives them back untouched.
#[inline]
pub fn ask(bytes: usize) -> Result<(), Refused> {
    /// A process that lacks this much cannot report it either.
    const TRIFLE: usize = 256 << 10;
    if bytes < TRIFLE {
        return Ok(());
    }
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes);
    // An allocation that is never used may be optimised away.
    core::hint::black_box(trial);
    granted.or(Err(Refused(bytes)))
}

/// So many numbers of `bits` bits.
pub fn numbers(count: usize, bits: usize) -> usize {
    count.saturating_mul(bits.div_ceil(8))
}

/// Products and inverses modulo a number of `bits` bits, beside so many `stored` residues.
pub fn modular(bits: usize, stored: usize) -> usize {
    /// The operands and the scratch space of a product, in moduli.
    const WORKING: usize = 42;
    numbers(stored.saturating_mul(residue(bits)).saturating_add(WORKING), bits)
}

/// About a residue, in moduli. A weighted transform keeps digits of 9 to 16 bits in 32.
fn residue(bits: usize) -> usize {
    if Backend::current().integers().weighs(bits) { 3 } else { 1 }
}

/// Reducing a number of `bits` bits by a modulus.
pub fn reduction(bits: usize) -> usize {
    numbers(4, bits)
}

/// A public power modulo a number of `bits` bits, with its table.
pub fn power(bits: usize, exponent: &impl Integer) -> usize {
    let width = exponent
        .with_limbs(|e| method::sliding_width_for(Exponent::new(e), bits / 8 * residue(bits)));
    modular(bits, 1 << (width - 1))
}

/// The same for a secret exponent of so many bits. Each entry is held twice while the table is made.
pub fn secret_power(bits: usize, exponent_bits: usize) -> usize {
    modular(bits, 0).saturating_add(numbers(2 << method::secret_width(exponent_bits), bits))
}

/// The residues that a product of so many powers stores. With many `terms`, buckets take the place of their tables.
pub fn residues_for_terms(terms: usize) -> usize {
    4 * terms + 128 * terms.min(4)
}

/// The tables of a fixed base, which are held a few times over while they are made.
pub fn tables(bits: usize) -> usize {
    numbers(3 << 14, bits).min(24 << 20)
}

/// An exact product of `bits` bits.
pub fn product(bits: usize) -> usize {
    Backend::current().integers().product_bytes(bits)
}

/// An exact power, and a few copies of it for the caller. Factors of 2 take no products.
pub fn exact_power(base: &impl Integer, exponent: &impl Integer) -> usize {
    let bits = power_log2(base, exponent);
    if bits >= super::MAX_BITS {
        // It will be refused for its length.
        return 0;
    }
    let twos = base.with_limbs(limbs::trailing_zeros_vartime).unwrap_or(0) as u64;
    let odd_bits = bits.saturating_sub(twos.saturating_mul(super::saturated(exponent)));
    product(odd_bits as usize).max(numbers(4, bit_len(base).max(bits as usize)))
}

/// Writing a number of `bits` bits in decimal, which divides it by a power of ten of half the length.
pub fn decimal(bits: usize) -> usize {
    modular(bits / 2, 0).saturating_add(numbers(3, bits))
}
