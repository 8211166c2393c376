//! [`Integer`](super::Integer) for the types of other crates.

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
macro_rules! num_bigint {
    ($module:ident, $krate:ident) => {
        mod $module {
            use alloc::vec::Vec;

            use kashi_core::limbs::NativeWord;
            use $krate::{BigInt, BigUint, Sign};

            use crate::Integer;

            impl Integer for BigUint {
                fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
                    read(&self.iter_u64_digits().collect::<Vec<_>>())
                }

                fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
                    (!negative).then(|| Self::from_slice(&u32::from_limbs(limbs)))
                }
            }

            impl Integer for BigInt {
                fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
                    self.magnitude().with_limbs(read)
                }

                fn is_below_zero(&self) -> bool {
                    self.sign() == Sign::Minus
                }

                fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
                    let sign = if negative { Sign::Minus } else { Sign::Plus };
                    Some(Self::from_slice(sign, &u32::from_limbs(limbs)))
                }
            }
        }
    };
}

#[cfg(feature = "num-bigint")]
num_bigint!(for_num_bigint, num_bigint);
#[cfg(feature = "num-bigint-04")]
num_bigint!(for_num_bigint_04, num_bigint_04);

#[cfg(feature = "dashu")]
mod for_dashu {
    use kashi_core::big::{self, IBig, UBig};
    use kashi_core::limbs::NativeWord;

    use crate::Integer;

    impl Integer for UBig {
        fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
            read(&big::limbs(self))
        }

        fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
            (!negative).then(|| big::from_limbs(limbs))
        }
    }

    impl Integer for IBig {
        fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
            read(&NativeWord::to_limbs(self.as_sign_words().1))
        }

        fn is_below_zero(&self) -> bool {
            *self < Self::ZERO
        }

        fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
            Some(Self::from_parts(negative.into(), big::from_limbs(limbs)))
        }
    }
}

#[cfg(feature = "crypto-bigint")]
mod for_crypto_bigint {
    use crypto_bigint::{BoxedUint, Uint, Word};
    use kashi_core::limbs::NativeWord;

    use crate::Integer;

    impl<const LIMBS: usize> Integer for Uint<LIMBS> {
        const MAX_BITS: Option<u64> = Some(Self::BITS as u64);

        fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
            read(&Word::to_limbs(self.as_words()))
        }

        fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
            let words = Word::from_limbs(limbs);
            let fits = !negative && words.iter().skip(LIMBS).all(|&word| word == 0);
            let word = |index| words.get(index).copied().unwrap_or(0);
            fits.then(|| Self::from_words(core::array::from_fn(word)))
        }
    }

    /// A modular result has the precision of the modulus, rounded up to 64 bits.
    impl Integer for BoxedUint {
        fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
            read(&Word::to_limbs(self.as_words()))
        }

        fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
            let limbs = if limbs.is_empty() { &[0] } else { limbs };
            (!negative).then(|| Self::from_words(Word::from_limbs(limbs).iter().copied()))
        }
    }
}

#[cfg(feature = "ruint")]
impl<const BITS: usize, const LIMBS: usize> crate::Integer for ruint::Uint<BITS, LIMBS> {
    const MAX_BITS: Option<u64> = Some(BITS as u64);

    fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
        read(self.as_limbs())
    }

    fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
        Self::checked_from_limbs_slice(limbs).filter(|_| !negative)
    }
}
