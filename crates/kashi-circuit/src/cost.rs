//! What a circuit costs, without making its gates. Tests hold this to the gates that are made.

/// The size of a circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Qubits in all three registers.
    pub qubits: u64,
    /// Toffoli gates.
    pub toffoli: u64,
    /// CNOT gates.
    pub cnot: u64,
    /// X gates.
    pub not: u64,
    /// Whether `cnot` and `not`, which depend on the constants, are estimates. The rest never are.
    pub estimated: bool,
}

impl Counts {
    /// Gates of all three kinds.
    pub fn gates(&self) -> u64 {
        self.toffoli + self.cnot + self.not
    }
}

/// How many bits of the exponent and of the result address one table.
#[derive(Clone, Copy, Debug)]
pub struct Windows {
    pub exponent: u32,
    pub result: u32,
}

/// The lengths of the exponent and the modulus, and the ones in the modulus.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub exponent_bits: u32,
    pub bits: u32,
    pub ones: u32,
}

/// Each width of window in a register, with how many there are.
fn widths(bits: u32, width: u32) -> impl Iterator<Item = (u32, u64)> {
    [(width, (bits / width).into()), (bits % width, 1)].into_iter().filter(|pair| pair.0 > 0)
}

impl Size {
    /// The windows with the fewest Toffoli gates, among those with at most `2n − 2` selectors. That
    /// keeps a circuit with a `2n`-bit exponent within `7n` qubits.
    pub fn best_windows(self) -> Windows {
        let most = (2 * self.bits - 2).max(4).ilog2();
        let all = (1..most).flat_map(|exponent| {
            (1..=most - exponent).map(move |result| Windows { exponent, result })
        });
        all.min_by_key(|&windows| self.estimate(Some(windows)).toffoli)
            .expect("one bit of each fits")
    }

    /// The gates, taking half of the bits of each table entry to be ones.
    pub fn estimate(self, windows: Option<Windows>) -> Counts {
        let (n, ones) = (u64::from(self.bits), u64::from(self.ones));
        let mut counts = Counts { not: 1, estimated: true, ..Counts::default() };
        let mut add = |times: u64, [toffoli, cnot, not]: [u64; 3]| {
            counts.toffoli += times * toffoli;
            counts.cnot += times * cnot;
            counts.not += times * not;
        };
        let addition =
            |entries: u64| [6 * n, 12 * n + 2 + 2 * ones + 2 * entries * n, 4 * n + 7 - 2 * ones];
        for (high, multiplications) in
            widths(self.exponent_bits, windows.map_or(1, |windows| windows.exponent))
        {
            let Some(windows) = windows else {
                add(multiplications * 2 * n, addition(1));
                add(multiplications * n, [5, 2, 0]);
                continue;
            };
            add(multiplications, [0, 3 * n, 0]);
            for (low, additions) in widths(self.bits, windows.result) {
                let (times, selectors) = (2 * multiplications * additions, 1 << (high + low));
                // A zero digit's entries are zero, and the zeroth power's have few ones until negated.
                for powers in [(1 << high) - 1, 1 << high] {
                    add(times / 2, addition(((1 << low) - 1) * powers));
                }
                add(times, [2 * (selectors - 2), 2 * selectors, 2]);
            }
        }
        counts
    }
}
