//! Seeded inputs, and their conversion to each library's types. GMP's integer is the common one.

use kashi::Natural;
use openssl::bn::BigNum;
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use rug::{Integer, integer::Order};

pub struct Numbers(pub Xoshiro256PlusPlus);

impl Numbers {
    pub fn new(seed: u32) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed.into()))
    }

    /// A number of exactly `bits` bits.
    pub fn exactly(&mut self, bits: u32) -> Integer {
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.0.next_u64()).collect();
        Integer::from_digits(&limbs, Order::Lsf).keep_bits(bits) | (Integer::from(1) << (bits - 1))
    }

    pub fn odd(&mut self, bits: u32) -> Integer {
        self.exactly(bits) | 1
    }

    pub fn below(&mut self, n: &Integer) -> Integer {
        self.exactly(n.significant_bits() + 64) % n
    }
}

/// A base, an exponent and a modulus.
pub type Case = [Integer; 3];

pub fn bytes(value: &Integer) -> Vec<u8> {
    value.to_digits(Order::Msf)
}

pub fn from_bytes(bytes: &[u8]) -> Integer {
    Integer::from_digits(bytes, Order::Msf)
}

pub fn natural(value: &Integer) -> Natural {
    Natural::from_be_bytes(&bytes(value))
}

pub fn from_natural(value: &Natural) -> Integer {
    from_bytes(&value.to_be_bytes())
}

pub fn bignum(value: &Integer) -> BigNum {
    BigNum::from_slice(&bytes(value)).unwrap()
}

pub fn from_bignum(value: &BigNum) -> Integer {
    from_bytes(&value.to_vec())
}

pub fn convert<T>(cases: &[Case], to: impl Fn(&Integer) -> T) -> Vec<[T; 3]> {
    cases.iter().map(|case| case.each_ref().map(&to)).collect()
}
