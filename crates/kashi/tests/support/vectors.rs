//! Reading public known answers in place, from the folder that `KASHI_VECTORS` names.

#![allow(dead_code)] // Each crate's tests use a part.

use std::collections::HashMap;

use num_bigint::BigInt;

pub fn read(file: &str) -> String {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/vectors");
    let path = format!("{}/{file}", std::env::var("KASHI_VECTORS").unwrap_or(default.into()));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The blocks of `Name = value` lines in a file.
pub fn cases(file: &str) -> Vec<HashMap<String, String>> {
    let field = |line: &str| {
        let (name, value) = line.split_once('=').filter(|_| !line.starts_with('#'))?;
        Some((name.trim().to_owned(), value.trim().to_owned()))
    };
    let text = read(file);
    let blocks = text.split("\n\n").map(|block| block.lines().filter_map(field).collect());
    blocks.filter(|block: &HashMap<_, _>| !block.is_empty()).collect()
}

pub fn hex(text: &str) -> BigInt {
    BigInt::parse_bytes(text.as_bytes(), 16).unwrap()
}
