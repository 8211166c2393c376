//! A `bigint` of JavaScript, or a `BigInteger` of Java.

#![forbid(unsafe_code)]

#[derive(Default)]
pub struct Signed {
    pub negative: bool,
    pub limbs: Vec<u64>,
}

impl kashi::Integer for Signed {
    fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
        read(&self.limbs)
    }

    fn is_below_zero(&self) -> bool {
        self.negative
    }

    fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
        Some(Self { negative, limbs: limbs.to_vec() })
    }
}
