//! The constants of one odd modulus in the digits of one kernel, and the linear-time arithmetic on them.

use super::timing::Timing;
use crate::kernel::Layout;
use crate::kernel::limb::Integers;
use crate::number::{Words, limbs, modular};

/// Timing reveals only lengths, unless a function says otherwise.
pub struct Constants {
    /// How the kernel stores a residue.
    pub layout: Layout,
    /// The modulus.
    pub n: Words,
    /// `n·2^headroom` in the kernel's digits. Every residue is below it.
    pub ceiling: Words,
    /// `R² mod n`, below `n`: multiplying by it brings a number into Montgomery's form.
    pub r_squared: Words,
}

impl Constants {
    /// For a kernel with its own digits, which needs no constants from here.
    pub fn none(layout: Layout, n: &[u64]) -> Self {
        Self { layout, n: n.into(), ceiling: Words::zeros(0), r_squared: Words::zeros(0) }
    }

    /// Everything but `r_squared`, which a secret modulus finds with its own kernel.
    pub fn new(layout: Layout, n: &[u64]) -> Self {
        let mut this = Self::none(layout, n);
        let mut ceiling = Words::zeros(n.len() + 1);
        ceiling[0] = n[0] << layout.headroom;
        limbs::split(&mut ceiling[1..], 64, n, 64 - layout.headroom);
        this.ceiling = this.digits(&ceiling, 0);
        this
    }

    /// For a public `n`, in variable time.
    pub fn public(integers: Integers, layout: Layout, n: &[u64]) -> Self {
        let mut constants = Self::new(layout, n);
        constants.r_squared =
            constants.digits(&integers.power_of_two_modulo(2 * layout.radix_bits(), n), 0);
        constants
    }

    /// The digits of `value/2^low mod R`.
    #[inline]
    pub fn digits(&self, value: &[u64], low: usize) -> Words {
        let Layout { digit_bits, digits, words, .. } = self.layout;
        let mut out = Words::zeros(words);
        limbs::split(&mut out[..digits], digit_bits, value, low);
        out
    }

    /// The number that these `digits` are, modulo `n` and in as many limbs. Variable time.
    pub fn stored(&self, digits: &[u64]) -> Words {
        let mut value = Words::zeros(self.n.len());
        let top = limbs::join(&mut value, digits, self.layout.digit_bits);
        modular::reduce(&mut value, top, &self.n);
        value
    }

    /// `value += by`, modulo the ceiling.
    #[inline]
    pub fn add<T: Timing>(&self, value: &mut [u64], by: &[u64]) {
        let (carry, top) = (self.pass::<false>(value, by, u64::MAX), self.layout.digits - 1);
        // The top digits nearly always decide.
        if T::may_skip(carry | u64::from(value[top] >= self.ceiling[top])) {
            return;
        }
        let borrow = self.pass::<true>(value, &self.ceiling, u64::MAX);
        self.add_ceiling::<T>(value, limbs::mask(borrow & !carry));
    }

    /// `value −= by`, modulo the ceiling.
    #[inline]
    pub fn subtract<T: Timing>(&self, value: &mut [u64], by: &[u64]) {
        let borrow = self.pass::<true>(value, by, u64::MAX);
        self.add_ceiling::<T>(value, limbs::mask(borrow));
    }

    /// Adds the ceiling if `mask` is set, and drops what carries out.
    #[inline]
    pub fn add_ceiling<T: Timing>(&self, value: &mut [u64], mask: u64) {
        if !T::may_skip(mask) {
            self.pass::<false>(value, &self.ceiling, mask);
        }
    }

    /// Adds or subtracts `by & mask`, and returns the carry or the borrow.
    #[inline(always)]
    fn pass<const SUBTRACT: bool>(&self, value: &mut [u64], by: &[u64], mask: u64) -> u64 {
        let (value, width) = (&mut value[..self.layout.digits], self.layout.digit_bits);
        if width == 64 {
            let pass = if SUBTRACT { limbs::subtract_masked } else { limbs::add_masked };
            return pass(value, by, mask);
        }
        let mut carry = 0i64;
        for (digit, &by) in value.iter_mut().zip(by) {
            let by = (by & mask) as i64;
            carry += *digit as i64 + if SUBTRACT { -by } else { by };
            (*digit, carry) = (carry as u64 & ((1 << width) - 1), carry >> width);
        }
        carry as u64 & 1
    }

    /// Whether `result` is below `n·result_bound`, with zeros after its digits. Variable time.
    pub fn is_within_bound(&self, result: &[u64]) -> bool {
        let Layout { digit_bits, digits, headroom, result_bound, .. } = self.layout;
        // The sign of result·2^headroom − ceiling·result_bound.
        let carry =
            result.iter().zip(&self.ceiling[..digits]).fold(0, |carry, (&digit, &limit)| {
                let difference =
                    (i128::from(digit) << headroom) - i128::from(limit) * i128::from(result_bound);
                (carry + difference) >> digit_bits
            });
        carry < 0 && result[digits..].iter().all(|&word| word == 0)
    }
}
