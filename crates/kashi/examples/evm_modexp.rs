//! Ethereum's modexp precompile (EIP-198, with the length limit of EIP-7823), without the gas.
//!
//! `cargo run --example evm_modexp`

const MAX_LEN: usize = 1024;

/// The input is three 32-byte lengths, then the base, exponent and modulus, then endless zeros.
fn modexp(input: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = input.iter().copied().chain(std::iter::repeat(0));
    let mut take = |len| bytes.by_ref().take(len).collect::<Vec<u8>>();
    let grow =
        |len: usize, byte: &u8| Some(len << 8 | usize::from(*byte)).filter(|&len| len <= MAX_LEN);
    let mut length = || take(32).iter().try_fold(0, grow);
    let [base, exponent, modulus] = [length()?, length()?, length()?].map(take);
    // The only error is a zero modulus, for which the precompile returns zeros.
    Some(kashi::pow_mod_be_bytes(&base, &exponent, &modulus).unwrap_or(vec![0; modulus.len()]))
}

fn call(lengths: [u16; 3], operands: &[u8]) -> Option<Vec<u8>> {
    let header = lengths.map(|len| [&[0; 30][..], &len.to_be_bytes()].concat()).concat();
    modexp(&[&header, operands].concat())
}

fn main() {
    println!("2^10 mod 1000 = {:?}", call([1, 1, 2], &[2, 10, 0x03, 0xe8]));
}

#[test]
fn follows_the_specification() {
    // Fermat's little theorem modulo the secp256k1 prime.
    let p = [&[0xff; 27][..], &[0xfe, 0xff, 0xff, 0xfc, 0x2f]].concat();
    let p_less_one = [&p[..31], &[0x2e]].concat();
    let one = [&[0; 31][..], &[1]].concat();
    assert_eq!(call([1, 32, 32], &[&[3][..], &p_less_one, &p].concat()), Some(one));
    assert_eq!(call([1, 1, 2], &[2, 10, 0x03]), Some(vec![1, 0]), "a short input is padded");
    assert_eq!(call([1, 1, 3], &[2, 10]), Some(vec![0; 3]));
    assert_eq!(call([0, 0, 0], &[]), Some(vec![]));
    assert_eq!(call([1, 1025, 1], &[]), None);
}
