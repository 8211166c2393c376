//! The forms that prime hunters test. The main benchmark times them too.

/// The k, b, n, c and d of `(k·b^n + c)/d`.
pub type Terms = (u64, u64, u32, i64, u64);

/// Forms of about so many `bits`.
pub fn forms(bits: u32) -> [(&'static str, Terms); 7] {
    let (tens, fermat_n) =
        ((f64::from(bits) / 10f64.log2()) as u32, bits.div_ceil(12).next_power_of_two());
    let fermat_b = (f64::from(bits) / f64::from(fermat_n)).exp2() as u64 & !1;
    [
        ("2^p − 1", (1, 2, bits | 1, -1, 1)),
        ("2^n + 1", (1, 2, bits, 1, 1)),
        ("(2^p + 1)/3", (1, 2, bits | 1, 1, 3)),
        ("1003·2^n + 1", (1003, 2, bits, 1, 1)),
        ("7·10^n + 1", (7, 10, tens, 1, 1)),
        ("(10^n − 1)/9", (1, 10, tens, -1, 9)),
        ("b^(2^m) + 1", (1, fermat_b, fermat_n, 1, 1)),
    ]
}
