//! A `BigInteger`, which crosses as the bytes of its two's complement.

#![forbid(unsafe_code)]

pub use crate::signed::Signed as Number;

impl Number {
    /// From what `BigInteger.toByteArray` gives.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let negative = bytes.first().is_some_and(|top| top >> 7 == 1);
        let (top, whole) = bytes.as_rchunks();
        let top = top
            .iter()
            .fold(u64::from(negative).wrapping_neg(), |limb, &byte| limb << 8 | u64::from(byte));
        let mut limbs: Vec<_> =
            whole.iter().rev().map(|&limb| u64::from_be_bytes(limb)).chain([top]).collect();
        if negative {
            let mut carry = true;
            for limb in &mut limbs {
                (*limb, carry) = (!*limb).overflowing_add(carry.into());
            }
        }
        while limbs.last() == Some(&0) {
            limbs.pop();
        }
        Self { negative, limbs }
    }

    /// The magnitude, big-endian. No result is negative.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.limbs.iter().rev().map(|limb| limb.to_be_bytes()).collect::<Vec<_>>().into_flattened()
    }
}
