//! Montgomery multiplication from subquadratic products, for huge moduli. Variable time.

#![forbid(unsafe_code)]

use super::{Kernel, Layout};
use crate::big::{self, UBig};
use crate::{Backend, Integers};

pub const NAME: &str = "large";

pub struct Large {
    integers: Integers,
    n: UBig,
    /// `1/n` modulo `R`.
    inverse: UBig,
    len: usize,
}

impl Large {
    pub fn new(backend: Backend, n: &[u64]) -> Self {
        let (integers, len) = (Integers::new(backend), n.len());
        let n = big::from_limbs(n);
        let inverse = integers.low_inverse(&n, 64 * len);
        Self { integers, n, inverse, len }
    }

    /// `out = wide/R`. The multiple of `n` with the same low half is subtracted. Since that half
    /// is known, its high half follows from the cheaper product modulo `R − 1`.
    fn reduce(&self, out: &mut [u64], wide: UBig) {
        let bits = 64 * self.len;
        let (low, high) = wide.split_bits(bits);
        let quotient = self.integers.low_product(&low, &self.inverse, bits);
        let mut wrapped = self.integers.wrapped_product(&quotient, &self.n, bits);
        let ones = UBig::ones(bits);
        if wrapped < low {
            wrapped += &ones;
        }
        let mut excess = wrapped - low;
        if excess == ones {
            excess = UBig::ZERO;
        }
        let lifted = if high < excess { high + &self.n } else { high };
        let result = lifted - excess;
        let limbs = big::limbs(&result);
        out.fill(0);
        out[..limbs.len()].copy_from_slice(&limbs);
    }
}

impl Kernel for Large {
    fn layout(&self) -> Layout {
        Layout::limbs(NAME, self.len, 0)
    }

    fn multiply(&self, value: &mut [u64], by: &[u64], _: &mut [u64]) {
        let (a, b) = (big::from_limbs(value), big::from_limbs(by));
        self.reduce(value, self.integers.product(&a, &b));
    }

    fn square(&self, value: &mut [u64], _: &mut [u64]) {
        self.reduce(value, self.integers.squared(&big::from_limbs(value)));
    }
}
