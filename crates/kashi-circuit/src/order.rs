//! From a measured phase to an order. Nothing here searches for one: it only checks and reduces
//! what was measured.

use crate::power;

/// A measurement, which stands for `measured / 2^bits` of a turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase {
    /// The bits that the control qubit gave.
    pub measured: u64,
    /// How many there are.
    pub bits: u32,
}

/// One run of order finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// The number to split.
    pub modulus: u64,
    /// Whose order is sought.
    pub base: u64,
    /// What was measured.
    pub phase: Phase,
    /// The last convergent of the phase whose denominator is below the modulus.
    pub convergent: [u64; 2],
    /// The order, if the denominators that were measured for this base give it.
    pub order: Option<u64>,
    /// A proper factor, if the order gives one.
    pub factor: Option<u64>,
}

impl Phase {
    pub(crate) const EMPTY: Self = Self { measured: 0, bits: 0 };

    pub(crate) fn with(self, bit: bool) -> Self {
        Self { measured: self.measured | u64::from(bit) << self.bits, bits: self.bits + 1 }
    }

    pub(crate) fn convergent(self, below: u64) -> [u64; 2] {
        let (mut rest, mut divisor) = (1u64 << self.bits, self.measured);
        let (mut before, mut last) = ([1, 0], [0, 1]);
        while let Some(quotient) = rest.checked_div(divisor) {
            let next = [0, 1].map(|i| quotient * last[i] + before[i]);
            if next[1] >= below {
                break;
            }
            (before, last, rest, divisor) = (last, next, divisor, rest % divisor);
        }
        last
    }

    /// The nearest whole number of `parts` of a turn.
    pub(crate) fn in_parts(self, parts: u64) -> u64 {
        ((self.measured * parts + (1 << (self.bits - 1))) >> self.bits) % parts
    }
}

/// The order of `base`, if `candidate` is a multiple of it.
pub fn confirm(base: u64, candidate: u64, modulus: u64) -> Option<u64> {
    if power(base, candidate, modulus) != 1 {
        return None;
    }
    let divisors = (1..=candidate.isqrt()).filter(|&low| candidate.is_multiple_of(low));
    divisors
        .flat_map(|low| [low, candidate / low])
        .filter(|&divisor| power(base, divisor, modulus) == 1)
        .min()
}
