//! Any huge modulus on two weighted transforms, by McLaughlin's form of Montgomery's reduction.
//!
//! Take `R = 2^w − 1`, coprime to n, and `Q = 2^w + 1`. For a product T and `m = −T/n mod R`, R divides `T + m·n`. The
//! quotient is short, and R is −2 modulo Q, so `T + m·n` modulo Q is exactly −2 times it. A residue x is therefore stored
//! as a small, signed number that is `−x·R/2` modulo n. A squaring takes seven transforms, none of them padded.

use alloc::boxed::Box;

use super::size::Rule;
use super::{Size, Wrapping};
use crate::kernel::limb::Integers;
use crate::kernel::transform::Shape;
use crate::kernel::{LANES, Layout, Name, OwnDigits, VariableTimeKernel};
use crate::number::big::{self, IBig, UBig, ops::BitTest, ops::RemEuclid};
use crate::number::{Words, limbs};

/// A stored number is below 3.1n. So w has this much more than n, and a factor of 32 bits keeps it below Q/4.
const SPARE_BITS: usize = 37;

/// The kernel for an odd `n` with no zeros on top, unless the backend has no transforms or `n` shares a factor with R.
pub fn kernel(integers: Integers, n: &[u64]) -> Option<Box<dyn VariableTimeKernel>> {
    by(Rule::EXACT, integers, n, integers.transforms()?.weighted)
}

/// The same with digits by this `rule`, on two transforms from `make`.
pub(super) fn by(
    rule: Rule,
    integers: Integers,
    n: &[u64],
    make: impl Fn(Size) -> Box<dyn Wrapping>,
) -> Option<Box<dyn VariableTimeKernel>> {
    let (transforms, bits) = (integers.transforms()?, limbs::bit_len_vartime(n));
    // With a prime w, every factor of R is 1 modulo 2w.
    let w = (bits + SPARE_BITS..).find(|&w| (2..=w.isqrt()).all(|divisor| w % divisor != 0))?;
    let (sizes, r) = (Size::pair_by(rule, transforms.lanes, w as u64)?, UBig::ones(w));
    let n_prime = &r - integers.long_inverse(&big::from_limbs(n), &r)?;
    let [below, above] = sizes.map(make);
    let spectrum = |kernel: &dyn Wrapping, size: Size, digits: &[u64]| {
        let mut rows = Words::zeros(size.shape.words());
        kernel.spectrum(&mut rows, digits);
        rows
    };
    let (n_prime, digits) = (
        spectrum(&*below, sizes[0], &entered(&*below, &big::limbs(&n_prime))),
        entered(&*above, n),
    );
    let n_spectrum = spectrum(&*above, sizes[1], &digits);
    Some(Box::new(McLaughlin {
        below,
        above,
        shape: sizes[0].shape,
        w,
        bits,
        digits,
        n_spectrum,
        n_prime,
    }))
}

fn entered(kernel: &dyn Wrapping, value: &[u64]) -> Words {
    let mut digits = Words::zeros(kernel.layout().words);
    kernel.enter(&mut digits, 0, value);
    digits
}

struct McLaughlin {
    /// Modulo R and Q. They store a number as the same digits.
    below: Box<dyn Wrapping>,
    above: Box<dyn Wrapping>,
    /// The larger of their two.
    shape: Shape,
    w: usize,
    /// The length of the modulus, its digits, and their transform modulo Q.
    bits: usize,
    digits: Words,
    n_spectrum: Words,
    /// The transform of `−1/n` modulo R.
    n_prime: Words,
}

impl McLaughlin {
    /// From T modulo R to `m·n` modulo Q.
    fn multiple(&self, value: &mut [u64], work: &mut [u64]) {
        self.below.multiply_by_spectrum(value, &self.n_prime, work);
        self.above.multiply_by_spectrum(value, &self.n_spectrum, work);
    }

    /// Brings a `value` below `3.1·2^32·n` under 3.1n. The first quotient may be right to only 24 bits.
    fn shrink(&self, value: &mut [u64]) {
        let leading = |digits: &[u64]| self.above.leading(digits, self.bits - 24);
        // Two rounds are enough. The limit only ends the work on digits that a fault has spoiled.
        for _ in 0..4 {
            let Some(quotient @ (..=-3 | 3..)) = leading(value).checked_div(leading(&self.digits))
            else {
                return;
            };
            self.above.add_multiple(value, &self.digits, quotient.wrapping_neg() as i64);
        }
    }
}

impl VariableTimeKernel for McLaughlin {
    fn layout(&self) -> Layout {
        let Layout { name, words, .. } = self.below.layout();
        Layout::plain(
            Name { algorithm: "mclaughlin", ..name },
            words,
            self.shape.words() + self.shape.words().max(words + self.shape.room()),
        )
    }

    fn multiply_public(&self, value: &mut [u64], by: &[u64], scratch: &mut [u64]) {
        let (multiple, work) = scratch.split_at_mut(value.len());
        multiple.copy_from_slice(value);
        self.below.product(multiple, Some(by), work);
        self.multiple(multiple, work);
        self.above.product(value, Some(by), work);
        self.above.add_multiple(value, multiple, 1);
    }

    /// The digits of m lie where the last transform will work.
    fn square_public(&self, value: &mut [u64], scratch: &mut [u64]) {
        let (last, work) = scratch.split_at_mut(self.shape.words());
        let m = &mut last[..value.len()];
        m.copy_from_slice(value);
        self.below.product(m, None, work);
        self.below.multiply_by_spectrum(m, &self.n_prime, work);
        let m_spectrum = &mut work[..self.n_spectrum.len()];
        self.above.spectrum(m_spectrum, m);
        self.above.square_plus(value, [m_spectrum, &self.n_spectrum], last);
    }

    fn own_digits(&self) -> Option<&dyn OwnDigits> {
        Some(self)
    }
}

impl OwnDigits for McLaughlin {
    fn enter(&self, residue: &mut [u64], _: usize, value: &[u64]) {
        let (n, value) = (self.above.number(&self.digits).into_parts().1, big::from_limbs(value));
        // Short quotients take less memory.
        let steps = (0..8).map(|step| (self.w + step) / 8);
        let shifted = steps.fold(value.clone(), |shifted, bits| (shifted << bits) % &n);
        let twice = (value + &n - shifted) % &n;
        let stored = if twice.bit(0) { twice + n } else { twice } >> 1;
        self.above.enter(residue, 0, &big::limbs(&stored));
    }

    /// A product with a plain 1.
    fn leave(&self, residue: &[u64], _: usize, n: &[u64]) -> Words {
        let mut value = Words::from(residue);
        self.multiple(&mut value, &mut Words::zeros(self.shape.words()));
        self.above.add_multiple(&mut value, residue, 1);
        let rest = self.above.number(&value).rem_euclid(IBig::from(big::from_limbs(n)));
        Words::resized(&big::limbs(&rest), n.len())
    }

    fn add(&self, value: &mut [u64], by: &[u64], is_negated: bool) {
        self.above.add(value, by, is_negated);
        self.shrink(value);
    }

    fn scale(&self, value: &mut [u64], factors: &[u32; LANES]) {
        self.above.scale(value, factors);
        self.shrink(value);
    }
}
