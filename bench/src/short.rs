//! The races with short exponents, where set-up is most of the cost.

use std::time::Duration;

use rug::Integer;

use crate::inputs::{Case, Numbers};
use crate::peers;
use crate::race::{Row, Table, measure, speed_up};

/// Races each of `cells`, and prints the one with the least speed-up. Timing is noisy and the least
/// of many is biased, so the worst few are raced again, for longer.
fn worst(table: &Table, bits: u32, cells: &[(String, Vec<Case>)], budget: Duration) {
    const AGAIN: usize = 4;
    let race = |cell: &(String, Vec<Case>), budget| measure(&cell.0, peers::all(&cell.1), budget);
    let each = budget / 2 / cells.len() as u32;
    let mut results: Vec<_> = cells.iter().map(|cell| (cell, race(cell, each))).collect();
    results.sort_by(|a, b| speed_up(&a.1).total_cmp(&speed_up(&b.1)));
    let again =
        results[..AGAIN].iter().map(|&(cell, _)| (cell, race(cell, budget / 2 / AGAIN as u32)));
    let ((name, cases), times) =
        again.min_by(|a, b| speed_up(&a.1).total_cmp(&speed_up(&b.1))).unwrap();
    table.report(Row::new(&format!("{bits}: {name}"), cases.len()), &times);
}

/// Moduli of `bits` bits with so many factors of 2, and odd bases, since an even one soon vanishes
/// modulo those.
fn cases(
    bits: u32,
    twos: u32,
    base_bits: u32,
    exponent: impl Fn(&mut Numbers) -> Integer,
) -> Vec<Case> {
    let mut numbers = Numbers::new(bits);
    let case =
        |_| [numbers.odd(base_bits), exponent(&mut numbers), numbers.odd(bits - twos) << twos];
    (0..(16_384 / base_bits.max(bits)).clamp(3, 64)).map(case).collect()
}

/// The worst of four exponents, with odd and even moduli.
pub fn exponents(budget: Duration) {
    let table = Table::new("Short exponents", budget);
    for bits in [64, 128, 256, 512, 1024, 2048, 4096, 8192] {
        let cell = |exponent: u32, (twos, parity)| {
            (
                format!("{parity}, exponent {exponent}"),
                cases(bits, twos, bits - 1, |_| exponent.into()),
            )
        };
        let cells = [2, 3, 17, 65537].map(|e| [(0, "odd"), (1, "even")].map(|kind| cell(e, kind)));
        worst(&table, bits, cells.as_flattened(), budget);
    }
}

/// The shapes that whoever pays for a power by its lengths might choose.
pub fn worst_shapes(budget: Duration) {
    let table = Table::new("The worst shape at each length", budget);
    for bits in [32, 64, 65, 128, 129, 192, 256, 320, 448, 512, 576, 704, 1024, 2048, 4096, 8192] {
        let mut cells = Vec::new();
        for exponent_bits in [2, 3, 4, 6, 8, 12, 16, 32, 64, 256] {
            for (twos, parity) in [(0, "odd"), (1, "even"), (bits / 2, "half twos")] {
                for base_bits in [bits - 1, (4 * bits).max(8192)] {
                    let name =
                        format!("{parity}, {exponent_bits}-bit exponent, {base_bits}-bit base");
                    cells.push((name, cases(bits, twos, base_bits, |n| n.exactly(exponent_bits))));
                }
            }
        }
        worst(&table, bits, &cells, budget);
    }
}
