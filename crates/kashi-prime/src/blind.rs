//! Where base 2 is blind. A divisor of 2^m ± 1 can pass for that reason alone, whether or not it is
//! prime, as all Mersenne, Fermat and Wagstaff numbers and their cofactors do.

use alloc::{format, string::String, string::ToString};
use core::fmt;

use kashi::Integer;
use kashi_core::Form;
use kashi_core::big::{
    UBig,
    ops::{BitTest, PowerOfTwo},
};

use crate::internal::Test;
use crate::unsigned;

/// The number 2^m + 1 or 2^m − 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BesidePowerOfTwo {
    m: u64,
    is_above: bool,
}

impl fmt::Display for BesidePowerOfTwo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "2^{}{}1", self.m, if self.is_above { '+' } else { '-' })
    }
}

impl<B: Integer> Test<'_, B> {
    /// The multiple of `n` that makes it sure to pass, if every base is a power of two.
    pub fn blinded_by(&self, n: &impl Integer) -> Option<BesidePowerOfTwo> {
        let (Self::Fermat(bases) | Self::MillerRabin(bases)) = self else { return None };
        if !bases.iter().all(|base| unsigned(base).is_some_and(|base| base.is_power_of_two())) {
            return None;
        }
        let n = unsigned(n).filter(|n| n.bit(0) && n.bit_len() > 2)?;
        let multiple @ BesidePowerOfTwo { m, is_above } = least_multiple(&n)?;
        let order = m << u8::from(is_above);
        // An even order whose half does not give −1 shows the strong test another root of 1.
        let is_caught = matches!(self, Self::MillerRabin(_)) && !is_above && m % 2 == 0;
        (!is_caught && n % order == 1).then_some(multiple)
    }
}

/// The multiple of `n` that makes it sure to pass Fermat's test to `base`. With a `form`, any base may be blind, as 3 is
/// to `(3^p − 1)/2`.
pub fn blinding_multiple(n: &impl Integer, form: Option<Form>, base: u64) -> Option<String> {
    let Some(Form { k: 1, b, n: m, c: 1, is_below }) = form.filter(|form| form.b > 2 && form.n > 0)
    else {
        return Test::Fermat(&[base]).blinded_by(n).map(|multiple| multiple.to_string());
    };
    let n = unsigned(n).filter(|n| n.bit(0))?;
    let is_blind = b.pow(base.ilog(b)) == base && n % (m << u8::from(!is_below)) == 1;
    is_blind.then(|| format!("{b}^{m}{}1", if is_below { '-' } else { '+' }))
}

/// The least 2^m ± 1 that an odd `n` above 3 divides, if that is at most 64 times as long. Less is
/// tried below 256 bits, since every odd number divides one in the end.
fn least_multiple(n: &UBig) -> Option<BesidePowerOfTwo> {
    // Baby steps and giant steps. The baby steps are the powers of two below n, which need no table.
    let (stride, mut power) = (n.bit_len() - 1, UBig::ONE);
    (1..=(n.bit_len() / 4).clamp(2, 64) as u64).find_map(|strides| {
        power = (&power << stride) % n;
        [(&power, false), (&(n - &power), true)].into_iter().find_map(|(residue, is_above)| {
            let back = residue.bit_len() - 1;
            let m = strides * stride as u64 - back as u64;
            (residue.is_power_of_two() && back < stride).then_some(BesidePowerOfTwo { m, is_above })
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_doubling_and_with_the_tests() {
        for n in (5..70_000u64).step_by(2) {
            let bits = u64::from(n.ilog2()) + 1;
            let doubled = (1..=(bits / 4).max(2) * (bits - 1)).find_map(|m| {
                let power = (1u128 << m) % u128::from(n);
                let is_above = power + 1 == n.into();
                (power == 1 || is_above).then_some(BesidePowerOfTwo { m, is_above })
            });
            for (test, verdict) in [
                (Test::Fermat(&[2]), crate::fermat(&n, &[2])),
                (Test::MillerRabin(&[2]), crate::miller_rabin(&n, &[2])),
            ] {
                let expected = doubled.filter(|_| verdict.is_probably_prime());
                assert_eq!(test.blinded_by(&n), expected, "{n}");
            }
        }
    }
}
