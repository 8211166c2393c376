//! Powers of secrets. Timing reveals lengths, never values.

use crate::side_by_side::SideBySide;
use crate::{Monoid, Montgomery, Residue, Words, kernel, limbs, method};

/// More than the deepest stack of any function that handles secrets.
const STACK_BYTES: usize = 24 << 10;

/// Runs `work`, then wipes the stack that it used.
pub fn wiping_stack<T>(work: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn in_own_frame<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    let result = in_own_frame(work);
    zeroize::zeroize_stack::<STACK_BYTES>();
    result
}

/// Makes one secret bit public. Every branch on something secret goes through here, with a comment
/// on why that is harmless.
pub fn reveal(bit: u64) -> bool {
    publish(Words::from(&[bit][..]))[0] & 1 == 1
}

/// Makes public a number that was computed from secrets, such as a signature or a public key.
pub fn publish(number: Words) -> Words {
    #[cfg(feature = "probe")]
    crate::probe::declassify(&number);
    core::hint::black_box(number)
}

/// The length in bits of a big-endian number. Timing reveals that, and nothing else.
pub fn bit_len(bytes: &[u8]) -> usize {
    let (mut seen, mut len) = (0, 0u64);
    for bit in bytes.iter().flat_map(|byte| (0..8).rev().map(move |place| byte >> place & 1)) {
        seen |= limbs::mask(bit.into());
        len = len.wrapping_sub(seen);
    }
    publish(Words::from(&[len][..]))[0] as usize
}

/// A secret base and exponent, for a modulus on a constant-time kernel.
#[derive(Clone, Copy)]
pub struct Power<'a> {
    /// The modulus.
    pub modulus: &'a Montgomery,
    /// The base, of any length.
    pub base: &'a [u64],
    /// The exponent.
    pub exponent: &'a [u64],
    /// A public bound on the exponent's length.
    pub bits: usize,
}

impl Power<'_> {
    /// The power, in as many limbs as the modulus.
    pub fn compute(self) -> Words {
        let (mut ring, width) = (self.modulus.ring(), method::secret_width(self.bits));
        let base = ring.enter(self.base);
        let digit = |low| limbs::extract(self.exponent, low, width);
        let power = method::secret_window(&mut ring, &base, self.bits, width, digit);
        ring.leave(power)
    }

    /// Two powers, with their digits interleaved in the same vectors if a kernel can do that for
    /// these moduli, and otherwise in turn.
    pub fn compute_pair(powers: [Self; 2]) -> [Words; 2] {
        let [layout, other] = powers.map(|power| power.modulus.layout);
        let moduli = powers.map(|power| power.modulus.n());
        let Some(kernel) = (layout == other).then(|| kernel::pair(moduli, layout)).flatten() else {
            return powers.map(Self::compute);
        };
        let words = kernel.layout().words;
        let join = |[a, b]: [Residue; 2]| Words::interleaved(&[&a.0, &b.0], 2, 64, words);
        let one = join(powers.map(|power| power.modulus.ring().identity()));
        let base = join(powers.map(|power| power.modulus.ring().enter(power.base)));
        let bits = powers[0].bits.max(powers[1].bits);
        let exponents: [_; 8] = core::array::from_fn(|lane| powers[lane % 2].exponent);
        let both = SideBySide::new(kernel, one).pow_secret(&base, &exponents, bits);
        [0, 1]
            .map(|way| powers[way].modulus.ring().leave(Residue(both.strand(way, 2, layout.words))))
    }
}
