//! Paillier encryption of a vector. The product of the ciphertexts decrypts to the vector's sum.
//!
//! `cargo run --release --example paillier`

use kashi::{Error, Modulus, Secret};
use num_bigint::BigUint;
use rand::Rng;

fn secret(value: &BigUint, len: usize) -> Secret {
    let bytes = value.to_bytes_be();
    Secret::from_be_bytes(&[vec![0; len - bytes.len()], bytes].concat())
}

fn total_of_encrypted(votes: &[u32]) -> Result<BigUint, Error> {
    // Two well-known primes keep this short. A real key needs secret, random ones, and constant-time
    // arithmetic around the powers too.
    let [p, q] = [521, 607].map(|bits| (BigUint::from(1u8) << bits) - 1u8);
    let (n, phi): (BigUint, BigUint) = (&p * &q, (p - 1u8) * (q - 1u8));
    let (n_squared, len) = (&n * &n, n.to_bytes_be().len());
    let modulus = Modulus::new(&n_squared)?;

    // Encrypt each vote m as (1 + m·n)·r^n. The powers are nearly all of the work.
    let random = |_| {
        let mut bytes = vec![0; len + 16];
        rand::rng().fill_bytes(&mut bytes);
        Secret::from_be_bytes(&bytes)
    };
    let (nonces, exponent): (Vec<_>, _) = (votes.iter().map(random).collect(), secret(&n, len));
    let masks =
        modulus.pow_secret_batch(&nonces.iter().map(|r| (r, &exponent)).collect::<Vec<_>>());
    let mut product = BigUint::from(1u8);
    for (vote, mask) in votes.iter().zip(masks) {
        let ciphertext = (&n * vote + 1u8) * BigUint::from_bytes_be(mask?.expose_be_bytes());
        product = product * ciphertext % &n_squared;
    }

    let opened = modulus.pow_secret(&secret(&product, 2 * len), &secret(&phi, len))?;
    let scaled = (BigUint::from_bytes_be(opened.expose_be_bytes()) - 1u8) / &n;
    Ok(scaled * kashi::pow_mod(&phi, &-1, &n)? % &n)
}

fn main() -> Result<(), Error> {
    let votes: Vec<u32> = (1..=100).collect();
    println!("the encrypted votes add up to {}", total_of_encrypted(&votes)?);
    Ok(())
}

#[test]
fn the_sum_survives_encryption() {
    assert_eq!(total_of_encrypted(&(1..=100).collect::<Vec<_>>()), Ok(5050u32.into()));
}
