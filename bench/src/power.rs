//! The races for one power.

use std::time::Duration;

use rug::Integer;

use crate::inputs::{Case, Numbers};
use crate::peers;
use crate::race::{Row, Table};

/// Enough different inputs that no branch predictor learns the exponents, and never just one.
pub fn cases(bits: u32, exponent_bits: u32) -> Vec<Case> {
    let work = u64::from(bits).pow(2) * u64::from(exponent_bits);
    some_cases((1_500_000_000 / work).clamp(3, 2000) as usize, bits, exponent_bits)
}

pub fn some_cases(count: usize, bits: u32, exponent_bits: u32) -> Vec<Case> {
    let mut numbers = Numbers::new(bits);
    let case = |_| {
        let n = numbers.odd(bits);
        [numbers.below(&n), numbers.exactly(exponent_bits), n]
    };
    (0..count).map(case).collect()
}

fn against_all(table: &Table, work: &str, cases: &[Case]) {
    table.race(Row::new(work, cases.len()), peers::all(cases));
}

pub fn headline(budget: Duration) {
    let table = Table::new("One power", budget);
    for (bits, exponent_bits) in [
        (64, 64),
        (128, 128),
        (256, 256),
        (384, 384),
        (512, 512),
        (768, 768),
        (1024, 1024),
        (1536, 1536),
        (2048, 2048),
        (3072, 3072),
        (4096, 4096),
        (4096, 256),
        (6144, 3072),
        (8192, 8192),
        (16384, 2048),
        (521, 521),
        (1279, 1279),
        (2049, 2049),
        (5000, 5000),
    ] {
        let work = format!("{bits} / {exponent_bits}");
        against_all(&table, &work, &cases(bits, exponent_bits));
    }
    let public = cases(2048, 17).into_iter().map(|[a, _, n]| [a, 65537.into(), n]);
    against_all(&table, "2048, exponent 65537", &public.collect::<Vec<_>>());
    let even = cases(2048, 2048).into_iter().map(|[a, e, n]| [a | 1, e, n - 1]);
    against_all(&table, "2048 / 2048, even", &even.collect::<Vec<_>>());
    let twos = cases(2048, 2048).into_iter().map(|[a, e, _]| [a | 1, e, Integer::from(1) << 2048]);
    against_all(&table, "2^2048 / 2048", &twos.collect::<Vec<_>>());
}

/// Any sizes, to find cliffs and crossovers.
pub fn sweep(budget: Duration, sizes: &[u32], max_exponent_bits: u32) {
    let table = Table::new("Sweep", budget);
    for &bits in sizes {
        let exponent_bits = bits.min(max_exponent_bits);
        let cases = cases(bits, exponent_bits);
        let contenders = vec![peers::kashi(&cases), peers::gmp(&cases), peers::openssl(&cases)];
        table.race(Row::new(&format!("{bits} / {exponent_bits}"), cases.len()), contenders);
    }
}
