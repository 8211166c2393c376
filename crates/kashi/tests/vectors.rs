//! BoringSSL's known answers, read from the folder that `KASHI_VECTORS` names.

use std::collections::HashMap;

use num_bigint::BigInt;

/// The blocks of `Name = hex` lines in a file.
fn cases(file: &str) -> Vec<HashMap<String, BigInt>> {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/vectors");
    let path = format!("{}/{file}", std::env::var("KASHI_VECTORS").unwrap_or(default.into()));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let field = |line: &str| {
        let (name, hex) = line.split_once(" = ").filter(|_| !line.starts_with('#'))?;
        Some((name.to_owned(), BigInt::parse_bytes(hex.trim().as_bytes(), 16).unwrap()))
    };
    let blocks = text.split("\n\n").map(|block| block.lines().filter_map(field).collect());
    blocks.filter(|block: &HashMap<_, _>| !block.is_empty()).collect()
}

#[test]
#[ignore = "needs the public vectors"]
fn powers() {
    let cases = cases("boringssl/mod_exp_tests.txt");
    assert_eq!(cases.len(), 121);
    for case in &cases {
        assert_eq!(
            kashi::pow_mod(&case["A"], &case["E"], &case["M"]).as_ref(),
            Ok(&case["ModExp"])
        );
    }
}

#[test]
#[ignore = "needs the public vectors"]
fn inverses() {
    let cases = cases("boringssl/mod_inv_tests.txt");
    assert_eq!(cases.len(), 28);
    for case in &cases {
        assert_eq!(kashi::pow_mod(&case["A"], &-1, &case["M"]).as_ref(), Ok(&case["ModInv"]));
    }
}
