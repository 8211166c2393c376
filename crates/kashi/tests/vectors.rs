//! BoringSSL's known answers, and Mlucas's.

#[path = "support/vectors.rs"]
mod vectors;
use vectors::{cases, hex};

#[test]
#[ignore = "needs the public vectors"]
fn powers() {
    let cases = cases("boringssl/mod_exp_tests.txt");
    assert!(cases.len() >= 121);
    for case in &cases {
        let [a, e, m, expected] = ["A", "E", "M", "ModExp"].map(|name| hex(&case[name]));
        assert_eq!(kashi::pow_mod(&a, &e, &m), Ok(expected));
    }
}

#[test]
#[ignore = "needs the public vectors"]
fn inverses() {
    let cases = cases("boringssl/mod_inv_tests.txt");
    assert!(cases.len() >= 28);
    for case in &cases {
        let [a, m, expected] = ["A", "M", "ModInv"].map(|name| hex(&case[name]));
        assert_eq!(kashi::pow_mod(&a, &-1, &m), Ok(expected));
    }
}

/// Checks the Mersenne and Fermat numbers of these `lengths`, and counts them.
fn hundred_squarings(lengths: std::ops::Range<u64>) -> usize {
    let check = |line: &str| {
        let (number, expected) = line.strip_prefix("2^")?.split_once('\t').unwrap();
        let (bits, c) = number.split_at(number.len() - 2);
        let bits = bits.parse().ok().filter(|bits| lengths.contains(bits))?;
        let modulus = kashi::Modulus::from_form(1, 2, bits, c.parse().unwrap(), 1).unwrap();
        let power = modulus.pow(&num_bigint::BigUint::from(3u8), &(1u128 << 100)).unwrap();
        assert_eq!(
            format!("{:016x}", power.iter_u64_digits().next().unwrap()),
            expected,
            "2^{number}"
        );
        Some(())
    };
    vectors::read("primes/hundred_squarings.tsv").lines().filter_map(check).count()
}

#[test]
#[ignore = "needs the public vectors"]
fn a_hundred_squarings() {
    assert_eq!(hundred_squarings(0..400_000), 22);
}

#[test]
#[ignore = "needs the public vectors, and takes many minutes"]
fn a_hundred_squarings_in_the_longest_rows() {
    assert_eq!(hundred_squarings(400_000..u64::MAX), 86);
}
