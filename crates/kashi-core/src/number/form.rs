//! Numbers of the form `k·b^n ± c`, whose kernels need no division. Variable time.

use super::big::{self, ops::Gcd};
use super::{Words, limbs};

/// `k·b^n + c`, or `k·b^n − c` if it `is_below`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    /// At least 1.
    pub k: u64,
    /// At least 2.
    pub b: u64,
    /// The exponent.
    pub n: u64,
    /// At least 1.
    pub c: u64,
    /// Whether `c` is subtracted.
    pub is_below: bool,
}

impl Form {
    /// The simplest form of a multiple of the odd part of `(k·b^n + c)/d`, for a `d` that divides that. There is none
    /// if `c` is 0, or if the first term does not grow with n.
    pub fn simplest(k: u64, mut b: u64, mut n: u64, c: i64, d: u64) -> Option<Self> {
        if k == 0 || b < 2 || c == 0 {
            return None;
        }
        let shared = k.gcd(c.unsigned_abs());
        let shared = (shared >> shared.trailing_zeros()).gcd(d) << shared.trailing_zeros();
        let (mut k, is_below, c) = (k / shared, c < 0, c.unsigned_abs() / shared);
        // A smaller base allows finer digits.
        for degree in (2..=b.ilog2()).rev() {
            #[allow(deprecated, reason = "dashu-int 0.6.4 lacks the trait that 0.6.5 prefers")]
            let root = big::UBig::from(b).nth_root(degree as usize);
            let root = u64::try_from(root).expect("it is below b");
            if root.pow(degree) == b {
                (b, n) = (root, n.checked_mul(degree.into())?);
                break;
            }
        }
        while k.is_multiple_of(b) {
            (k, n) = (k / b, n.checked_add(1)?);
        }
        Some(Self { k, b, n, c, is_below })
    }

    /// The form in base 2 of `value/2^twos`, which is odd, if it has one and at least six limbs.
    pub fn in_base_two(value: &[u64], twos: usize) -> Option<Self> {
        let (low, next) = (limbs::extract(value, twos, 64), limbs::extract(value, twos + 64, 64));
        if limbs::bit_len_vartime(value) <= twos + 5 * 64 || next != 0 && next != u64::MAX {
            return None;
        }
        // k·2^n, which may be a limb longer.
        let (mut multiple, is_below) = (Words::zeros(value.len() + 1), next != 0);
        limbs::split(&mut multiple[1..], 64, value, twos + 64);
        limbs::add_word_vartime(&mut multiple[1..], is_below.into());
        let n = limbs::trailing_zeros_vartime(&multiple)?;
        let (k, c) =
            (limbs::extract(&multiple, n, 64), if is_below { low.wrapping_neg() } else { low });
        (limbs::bit_len_vartime(&multiple) <= n + 64).then_some(Self {
            k,
            b: 2,
            n: n as u64,
            c,
            is_below,
        })
    }

    /// What is added to `k·b^n`.
    pub fn signed_c(self) -> i128 {
        if self.is_below { -i128::from(self.c) } else { self.c.into() }
    }

    /// About the length of `b^n`.
    pub fn bits(self) -> u64 {
        big::power_log2(&[self.b], self.n)
    }

    /// Whether k has an inverse modulo the number.
    pub fn is_primitive(self) -> bool {
        self.k.gcd(self.c) == 1
    }
}
