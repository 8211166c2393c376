//! What a circuit that measures can do, and how that acts on basis states with signs.

use std::ops::Range;

use dashu_int::UBig;

use crate::Gate;

/// One step of a [`MeasuredCircuit`](crate::MeasuredCircuit).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// X, CNOT or Toffoli.
    Gate(Gate),
    /// H, on a qubit that is zero. Only the padding of a coset state gets one.
    Hadamard(u32),
    /// Applies H to a qubit, measures it, and resets it to zero. The qubit is always a function of the
    /// others, so the outcome is a fair coin, and a 1 negates the basis states in which it was set.
    MeasureX {
        /// The qubit.
        qubit: u32,
        /// How many measurements came before.
        measurement: u64,
    },
    /// CZ, if an earlier measurement gave 1.
    CzIf {
        /// The two qubits.
        qubits: [u32; 2],
        /// That measurement's number.
        measurement: u64,
    },
}

/// `64·W` basis states, each with a sign. A qubit holds one bit of each.
pub struct Batch<const W: usize> {
    pub qubits: Vec<[u64; W]>,
    /// Set for the states that are negated.
    pub signs: [u64; W],
}

impl<const W: usize> Batch<W> {
    pub fn zero(qubits: u32) -> Self {
        Self { qubits: vec![[0; W]; qubits as usize], signs: [0; W] }
    }

    /// Sets a register of up to 64 qubits in each state to the `value` of its item.
    pub fn write<T>(&mut self, register: &Range<u32>, items: &[T], value: impl Fn(&T) -> u64) {
        for (word, items) in items.chunks(64).enumerate() {
            let mut square = [0; 64];
            square.iter_mut().zip(items).for_each(|(row, item)| *row = value(item));
            transpose(&mut square);
            register.clone().zip(square).for_each(|(at, row)| self.qubits[at as usize][word] = row);
        }
    }

    /// The numbers in a register of up to 64 qubits, for the states of one `word`.
    pub fn numbers(&self, register: &Range<u32>, word: usize) -> [u64; 64] {
        let mut square = [0; 64];
        let rows = square.iter_mut().zip(register.clone());
        rows.for_each(|(row, at)| *row = self.qubits[at as usize][word]);
        transpose(&mut square);
        square
    }

    /// Applies anything but [`Operation::Hadamard`], which leads out of the basis. `outcome` gives a
    /// measurement's result for each of the 64 states in a word.
    #[inline]
    pub fn apply(&mut self, operation: &Operation, outcome: impl Fn(u64) -> u64) {
        let (negated, measurement) = match *operation {
            Operation::Gate(gate) => return gate.apply(&mut self.qubits),
            Operation::Hadamard(_) => unreachable!("the caller draws the padding"),
            Operation::MeasureX { qubit, measurement } => {
                (std::mem::replace(&mut self.qubits[qubit as usize], [0; W]), measurement)
            }
            Operation::CzIf { qubits, measurement } => {
                let [a, b] = qubits.map(|qubit| &self.qubits[qubit as usize]);
                (std::array::from_fn(|word| a[word] & b[word]), measurement)
            }
        };
        let outcome = outcome(measurement);
        self.signs.iter_mut().zip(negated).for_each(|(sign, bits)| *sign ^= bits & outcome);
    }
}

impl Batch<1> {
    /// The number in a register of the first state.
    pub fn read(&self, register: Range<u32>) -> UBig {
        register.rfold(UBig::ZERO, |value, at| (value << 1) + (self.qubits[at as usize][0] & 1))
    }
}

/// Transposes a matrix of bits. Each pass swaps the two quarters off the diagonal of every block.
fn transpose(rows: &mut [u64; 64]) {
    for half in [32, 16, 8, 4, 2, 1] {
        let low_halves = u64::MAX / ((1 << half) + 1);
        for block in rows.chunks_exact_mut(2 * half) {
            let (upper, lower) = block.split_at_mut(half);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> half ^ *lower) & low_halves;
                *upper ^= difference << half;
                *lower ^= difference;
            }
        }
    }
}
