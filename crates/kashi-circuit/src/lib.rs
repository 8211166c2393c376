//! Circuits for modular exponentiation, and Shor's algorithm simulated on them.
//!
//! A [`Circuit`] is reversible. A [`MeasuredCircuit`] also measures, and needs far fewer Toffoli gates.
//!
//! ```
//! use kashi_circuit::{Circuit, Construction};
//!
//! let circuit = Circuit::new(&7, &15, None, Construction::Windowed)?;
//! let run = circuit.run(&3)?;
//! assert_eq!((run.result, run.clean), (13u8.into(), true));
//! # Ok::<(), kashi_circuit::Error>(())
//! ```

mod arithmetic;
mod circuit;
mod cost;
mod distribution;
mod error;
mod factor;
mod gate;
mod logarithm;
mod measured;
mod multiply;
mod operation;
mod order;
mod phase;
mod qasm;
mod short;
mod state;
mod task;

pub use circuit::{Circuit, Construction, Run};
pub use cost::{Counts, Windows};
pub use distribution::{distribution, distribution_with};
pub use error::Error;
pub use factor::{Factoring, Step, factor, factor_from_base_with, factor_with};
pub use gate::{Gate, Registers};
pub use logarithm::{LogAttempt, Logarithm, logarithm, logarithm_with};
pub use measured::{Design, MeasuredCircuit};
pub use operation::Operation;
pub use order::{Attempt, Phase};
// For the command. They are not promised.
#[doc(hidden)]
pub use {factor::Simulation, phase::Method, short::ShortAttempt};

use kashi::Integer;
use kashi::internal::{natural, reduced, signed, unsigned};

/// A modulus for a simulation, if it has at most `bits` bits, and the residues of `values`.
fn small<T: Integer, const N: usize>(
    modulus: &T,
    bits: u32,
    values: [&T; N],
) -> Option<(u64, [u64; N])> {
    let n = unsigned(modulus).unwrap_or_default();
    let word = u64::try_from(&n).ok().filter(|n| n >> bits == 0)?;
    let residue =
        |value| u64::try_from(reduced(value, &word.max(1).into())).expect("it is below n");
    Some((word, values.map(residue)))
}

/// `base^exponent` modulo a positive `n`.
fn power(base: u64, exponent: u64, n: u64) -> u64 {
    kashi::pow_mod(&base, &exponent, &n).expect("the modulus is positive")
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
