//! A modulus that serves only one power, where set-up counts too. Variable time.

use super::Montgomery;
use super::power_of_two::PowerOfTwo;
use crate::arch::Backend;
use crate::kernel::limb::{Integers, direct, word};
use crate::kernel::{DualKernel, Name};
use crate::method::Watch;
use crate::number::{Exponent, Words, limbs, with_zeros};

/// `base^exponent mod n`, in as many limbs as `n` has without its zeros on top, unless it is zero.
pub fn pow(backend: Backend, base: &[u64], exponent: Exponent<'_>, n: &[u64]) -> Option<Words> {
    let (base, n) = (limbs::trim(base), limbs::trim(n));
    let (bits, integers) = (limbs::bit_len(n), backend.integers());
    if bits == 0 {
        return None;
    }
    let is_direct = bits > word::MAX_BITS && backend.is_quicker_by_division(n, exponent);
    // A long base costs less to divide by the odd part, if that is whole limbs shorter.
    let saves_division = n[0] == 0 && base.len() > 2 * n.len();
    if n[0] % 2 == 0 && (saves_division || bits > word::MAX_BITS && !is_direct) {
        return by_parts(backend, base, exponent, n);
    }
    let base = if base.len() > n.len() { &integers.remainder(base, n) } else { base };
    if is_direct {
        return Some(direct::pow(integers, base, exponent, n));
    }
    if let Some(power) = word::pow(limbs::trim(base), exponent, n) {
        return Some(Words::from(&power[..n.len()]));
    }
    Some(match backend.bare_kernel(n, exponent) {
        Some(kernel) => bare(&*kernel, integers, base, exponent, n),
        None => {
            Montgomery::new(backend.for_one_power(bits, exponent.bits()), n).pow(base, exponent)
        }
    })
}

/// One power modulo the odd part of `n`, and another modulo its power of two.
fn by_parts(backend: Backend, base: &[u64], exponent: Exponent<'_>, n: &[u64]) -> Option<Words> {
    let even = PowerOfTwo { integers: backend.integers(), bits: limbs::trailing_zeros(n)? };
    with_zeros(n.len() - even.bits / 64, |odd_part| {
        limbs::split(odd_part, 64, n, even.bits);
        let odd_part = limbs::trim(odd_part);
        let odd = pow(backend, base, exponent, odd_part)?;
        let low = even.pow(base, exponent, &Watch::idle());
        Some(even.join(&low, &odd, odd_part, &even.joining_inverse(odd_part), n.len()))
    })
}

/// The power on a fully reduced kernel alone, for an exponent from 2. One division brings the base into
/// Montgomery's form, where a ring would need one for `R²` and then a product.
fn bare(
    kernel: &dyn DualKernel,
    integers: Integers,
    base: &[u64],
    exponent: Exponent<'_>,
    n: &[u64],
) -> Words {
    /// With no more bits set, a table of windows does not repay.
    const FEW_ONES: usize = 10;
    with_zeros(3 * n.len() + kernel.layout().scratch, |room| {
        let (shifted, room) = room.split_at_mut(2 * n.len());
        shifted[n.len()..][..base.len()].copy_from_slice(base);
        let mut value = integers.remainder(shifted, n);
        let ((one, base), (entered, scratch)) =
            (shifted.split_at_mut(n.len()), room.split_at_mut(n.len()));
        // A product with a plain number leaves the form: with 1, or with the base if that comes last.
        one[0] = 1;
        let mut last = one;
        if exponent.ones() <= FEW_ONES || !kernel.pow_public(&mut value, exponent) {
            entered.copy_from_slice(&value);
            for index in (0..exponent.bits() - 1).rev() {
                kernel.square_public(&mut value, scratch);
                if index > 0 && exponent.bit(index) {
                    kernel.multiply_public(&mut value, entered, scratch);
                }
            }
            if exponent.bit(0) {
                last = base;
            }
        }
        // Only the operand on the left may exceed `n`, as the base can.
        kernel.multiply_public(last, &value, scratch);
        value.copy_from_slice(last);
        value
    })
}

/// The kernel that [`pow`] runs on.
pub fn kernel_name(backend: Backend, exponent: Exponent<'_>, n: &[u64]) -> Option<Name> {
    let (n, bits, twos) = (limbs::trim(n), limbs::bit_len(n), limbs::trailing_zeros(n)?);
    Some(match bits {
        ..=word::MAX_BITS => word::NAME,
        _ if backend.is_quicker_by_division(n, exponent) => direct::NAME,
        _ if twos > 0 => kernel_name(backend, exponent, &limbs::shifted_down(n, twos))?,
        _ => match backend.bare_kernel(n, exponent) {
            Some(kernel) => kernel.layout().name,
            None => Montgomery::new(backend.for_one_power(bits, exponent.bits()), n).kernel_name(),
        },
    })
}
