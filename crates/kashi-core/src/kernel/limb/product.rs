//! Products of large public integers: the kernels' schoolbook, then Karatsuba over it, then transforms,
//! or where a backend has none, the Toom and FFT products of `dashu-int`. Variable time.

use alloc::{boxed::Box, vec::Vec};

use crate::kernel::transform::Transforms;
use crate::kernel::transform::product::{Factor, Size, Transform};
use crate::method::Monoid;
use crate::number::big::{self, UBig, ops::BitTest};
use crate::number::division::{self, SubtractMultiple};
use crate::number::{Words, limbs};

/// `a·b`, or `a²` without `b`, in quadratic time. The operands have one non-zero length.
type Schoolbook = fn(a: &[u64], b: Option<&[u64]>) -> Vec<u64>;

/// How a backend multiplies, by the length of the operands in bits.
#[derive(Clone, Copy)]
pub struct Products {
    /// Each with the length from which it is the fastest. Below the first, `dashu-int` is.
    pub schoolbook: &'static [(usize, Schoolbook)],
    /// The inner loop of long division.
    pub subtract_multiple: SubtractMultiple,
    /// The length from which a product is split in three. Squares wait for twice this, and
    /// half-products start at half.
    pub karatsuba_from: usize,
    /// The length from which `dashu-int` is faster.
    pub dashu_from: usize,
    pub transforms: Option<Transforms>,
}

/// The non-negative integers under multiplication.
#[derive(Clone, Copy)]
pub struct Integers(&'static Products);

impl Integers {
    pub(crate) const fn new(products: &'static Products) -> Self {
        Self(products)
    }

    #[inline(always)]
    pub(crate) fn transforms(self) -> Option<&'static Transforms> {
        // In WebAssembly only twins have any. Saying so keeps the code that uses them out of the download.
        const POSSIBLE: bool = cfg!(any(feature = "probe", not(target_family = "wasm")));
        if POSSIBLE { self.0.transforms.as_ref() } else { None }
    }

    /// Whether a modulus of so many `bits` may run on a weighted transform.
    pub fn weighs(self, bits: usize) -> bool {
        self.transforms().is_some_and(|transforms| bits >= transforms.weighted_from)
    }

    pub(crate) fn subtract_multiple(self) -> SubtractMultiple {
        self.0.subtract_multiple
    }

    /// `value` modulo a non-zero `n` with no zeros on top, in as many limbs as that has.
    pub fn remainder(self, value: &[u64], n: &[u64]) -> Words {
        /// From so many limbs in both the divisor and the quotient, subquadratic division wins.
        const LONG: usize = 300;
        if cfg!(target_pointer_width = "64")
            && n.len().min(value.len().saturating_sub(n.len())) < LONG
        {
            return division::remainder(value, n, self.0.subtract_multiple);
        }
        Words::resized(&big::limbs(&(big::from_limbs(value) % big::from_limbs(n))), n.len())
    }

    /// `2^exponent` modulo such an `n`.
    pub(crate) fn power_of_two_modulo(self, exponent: usize, n: &[u64]) -> Words {
        crate::number::with_zeros(exponent / 64 + 1, |power| {
            power[exponent / 64] = 1 << (exponent % 64);
            self.remainder(power, n)
        })
    }

    /// The transform for operands of so many limbs, if that is the fastest way to multiply them.
    pub(crate) fn transform(self, a_len: usize, b_len: usize) -> Option<Box<dyn Transform>> {
        let transforms = self
            .transforms()
            .filter(|transforms| 64 * a_len.min(b_len) >= transforms.products_from)?;
        Some((transforms.product)(Size::whole(transforms.lanes, a_len + b_len)))
    }

    /// A function that multiplies `by` by a number that is no longer, to be called so many `times`.
    pub(crate) fn multiplier(self, by: &UBig, times: usize) -> impl Fn(&UBig) -> UBig {
        let len = by.bit_len().div_ceil(64);
        let transform = (times > 1).then(|| self.transform(len, len)).flatten();
        let prepared = transform.map(|transform| (transform.spectrum(&big::limbs(by)), transform));
        move |value| {
            let Some((spectrum, transform)) = &prepared else { return self.product(value, by) };
            let (mut scratch, mut product) =
                (Words::zeros(transform.size().scratch()), Words::zeros(2 * len));
            transform.multiply(&mut scratch, &big::limbs(value), Factor::Spectrum(spectrum));
            transform.read_whole(&mut scratch, &mut product);
            scratch.discard();
            big::from_limbs(&product)
        }
    }

    /// A bound on the bytes of memory for a product of so many `bits`, its operands included.
    pub fn product_bytes(self, bits: usize) -> usize {
        /// What `dashu-int` takes, in results.
        const WITHOUT_TRANSFORMS: usize = 10;
        let limbs = bits.div_ceil(64);
        let words = match self.transforms() {
            Some(transforms) if bits >= 2 * transforms.products_from => {
                let size = Size::whole(transforms.lanes, limbs);
                2 * size.scratch() + size.shape.root_words() + 3 * limbs
            }
            _ => WITHOUT_TRANSFORMS * limbs,
        };
        words.saturating_mul(8)
    }

    fn by_transform(self, a: &UBig, b: Option<&UBig>) -> Option<UBig> {
        let [a_len, b_len] = [a, b.unwrap_or(a)].map(|value| value.bit_len().div_ceil(64));
        let transform = self.transform(a_len, b_len)?;
        let (size, mut product) = (transform.size(), Words::zeros(a_len + b_len));
        let mut scratch = Words::zeros(size.scratch() * if b.is_some() { 2 } else { 1 });
        transform.product(&mut product, &big::limbs(a), b.map(big::limbs).as_deref(), &mut scratch);
        scratch.discard();
        Some(big::from_limbs(&product))
    }

    /// `a·b`, or `a²` without `b`, for operands of one length and in twice as many limbs.
    pub(crate) fn limb_product(self, a: &[u64], b: Option<&[u64]>) -> Vec<u64> {
        let (bits, limit) = (64 * a.len(), self.0.karatsuba_from * if b.is_some() { 1 } else { 2 });
        if let Some(product) = self.schoolbook_for(bits).filter(|_| bits < limit) {
            return product(a, b);
        }
        let (a_value, b) = (big::from_limbs(a), b.map(big::from_limbs));
        let product = b.map_or_else(|| self.squared(&a_value), |b| self.product(&a_value, &b));
        let mut limbs = big::limbs(&product).into_owned();
        limbs.resize(2 * a.len(), 0);
        limbs
    }

    fn schoolbook_for(self, bits: usize) -> Option<Schoolbook> {
        self.0.schoolbook.iter().rfind(|row| row.0 <= bits).map(|row| row.1)
    }

    /// `a·b`.
    pub fn product(self, a: &UBig, b: &UBig) -> UBig {
        if let Some(product) = self.by_transform(a, Some(b)) {
            return product;
        }
        let (short, long) = (a.bit_len().min(b.bit_len()), a.bit_len().max(b.bit_len()));
        if short <= 256 || 2 * short < long || long >= self.0.dashu_from {
            return a * b;
        }
        if long < self.0.karatsuba_from {
            return self.schoolbook(a, Some(b), long);
        }
        let half = half_of(long);
        let ((a0, a1), (b0, b1)) = (a.clone().split_bits(half), b.clone().split_bits(half));
        let (low, high) = (self.product(&a0, &b0), self.product(&a1, &b1));
        karatsuba(low, self.product(&(a0 + a1), &(b0 + b1)), high, half)
    }

    /// The product of all `factors`, as a balanced tree.
    pub fn product_of(self, factors: impl Iterator<Item = UBig>) -> UBig {
        // It holds one subtree for each set bit of the count so far.
        let mut stack: Vec<UBig> = Vec::new();
        for (count, factor) in (1u64..).zip(factors) {
            let lower = stack.drain(stack.len() - count.trailing_zeros() as usize..);
            let subtree = lower.rfold(factor, |product, lower| self.product(&product, &lower));
            stack.push(subtree);
        }
        stack.into_iter().rev().reduce(|a, b| self.product(&a, &b)).unwrap_or(UBig::ONE)
    }

    /// `a²`.
    pub fn squared(self, a: &UBig) -> UBig {
        if let Some(square) = self.by_transform(a, None) {
            return square;
        }
        let bits = a.bit_len();
        if bits <= 256 || bits >= self.0.dashu_from {
            return a.sqr();
        }
        if bits < 2 * self.0.karatsuba_from {
            return self.schoolbook(a, None, bits);
        }
        let half = half_of(bits);
        let (a0, a1) = a.clone().split_bits(half);
        let (low, high) = (self.squared(&a0), self.squared(&a1));
        karatsuba(low, self.squared(&(a0 + a1)), high, half)
    }

    fn schoolbook(self, a: &UBig, b: Option<&UBig>, bits: usize) -> UBig {
        let Some(product) = self.schoolbook_for(bits) else {
            return a * b.unwrap_or(a);
        };
        let padded = |value| Words::resized(&big::limbs(value), bits.div_ceil(64));
        big::from_limbs(&product(&padded(a), b.map(padded).as_deref()))
    }

    /// `a·b` modulo `2^bits`, for operands below that.
    pub fn low_product(self, a: &UBig, b: &UBig, bits: usize) -> UBig {
        let whole_from =
            self.transforms().map_or(self.0.dashu_from, |transforms| transforms.products_from);
        if bits < self.0.karatsuba_from / 2 || bits >= whole_from {
            return big::low_bits(self.product(a, b), bits);
        }
        // Mulders' uneven split: one whole product, and two small low ones for the corners.
        let split = (bits * 7 / 10).next_multiple_of(64);
        let rest = bits - split;
        let ((a0, a1), (b0, b1)) = (a.clone().split_bits(split), b.clone().split_bits(split));
        let whole = self.product(&a0, &b0);
        let corners = self.low_product(&big::low_bits(a0, rest), &b1, rest)
            + self.low_product(&a1, &big::low_bits(b0, rest), rest);
        big::low_bits(whole + (corners << split), bits)
    }

    /// `a·b` modulo `2^bits − 1`, which may stand for zero.
    pub fn wrapped_product(self, a: &UBig, b: &UBig, bits: usize) -> UBig {
        if bits < self.0.karatsuba_from / 2 || bits % 2 == 1 {
            return wrap(self.product(a, b), bits);
        }
        // 2^bits − 1 = (2^half − 1)(2^half + 1): two products of half the length.
        let half = bits / 2;
        let minus = self.wrapped_product(&wrap(a.clone(), half), &wrap(b.clone(), half), half);
        let (a, b) = (negawrap(a.clone(), half), negawrap(b.clone(), half));
        let plus = negawrap(self.product(&a, &b), half);
        // The result is plus + k(2^half + 1), where 2k = minus − plus modulo 2^half − 1.
        let ones = UBig::ones(half);
        let twice = wrap(minus + &ones - wrap(plus.clone(), half), half);
        let k = if twice.bit(0) { twice + ones } else { twice } >> 1;
        wrap((&k << half) + k + plus, bits)
    }

    /// The inverse of an odd `value` modulo `2^bits`, by Newton's iteration.
    pub fn low_inverse(self, value: &UBig, bits: usize) -> UBig {
        if bits <= 64 {
            return big::low_bits(limbs::inverse(big::limbs(value)[0]).into(), bits);
        }
        let value = big::low_bits(value.clone(), bits);
        let inverse = self.low_inverse(&value, bits.div_ceil(2));
        let excess = self.low_product(&value, &self.squared(&inverse), bits);
        big::low_bits((UBig::ONE << (bits + 1)) + (inverse << 1) - excess, bits)
    }
}

fn half_of(bits: usize) -> usize {
    64 * bits.div_ceil(128)
}

/// Joins the products of the low halves, of the sums of the halves, and of the high halves.
fn karatsuba(low: UBig, sums: UBig, high: UBig, half: usize) -> UBig {
    let middle = sums - &low - &high;
    (((high << half) + middle) << half) + low
}

/// `value` modulo `2^bits − 1`, which may stand for zero.
fn wrap(mut value: UBig, bits: usize) -> UBig {
    while value.bit_len() > bits {
        let (low, high) = value.split_bits(bits);
        value = low + high;
    }
    value
}

/// `value` modulo `2^bits + 1`, for a `value` of at most `2^(2·bits)`.
fn negawrap(value: UBig, bits: usize) -> UBig {
    let (mut low, high) = value.split_bits(bits);
    if low < high {
        low.set_bit(bits);
        low += UBig::ONE;
    }
    low - high
}

impl Monoid for Integers {
    type Element = UBig;

    fn identity(&mut self) -> UBig {
        UBig::ONE
    }

    fn multiply(&mut self, value: &mut UBig, by: &UBig) {
        *value = self.product(value, by);
    }

    fn square(&mut self, value: &mut UBig) {
        *value = self.squared(value);
    }
}
