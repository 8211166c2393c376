//! Phase estimation with recycled control qubits, on a sparse state, gate by gate.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use kashi::Options;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::operation::Batch;
use crate::state::{State, Term};
use crate::{Circuit, Construction, Design, Error, MeasuredCircuit, Operation, Phase, Registers};

/// The words in a qubit, which holds one bit of each of 64 times as many basis states.
const WORDS: usize = 16;

/// The circuit whose multiplications are simulated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// [`Construction::Textbook`].
    #[default]
    Textbook,
    /// [`Construction::Windowed`].
    Windowed,
    /// [`Design::exact`].
    Measured,
    /// [`Design::coset`]. A coset state is too wide to store, so each multiplication runs on one offset
    /// for each register, drawn anew, and basis states interfere by their residues.
    Coset,
}

/// The options of a whole call, and its count of measurements.
pub struct Meter<'a> {
    options: &'a Options<'a>,
    done: AtomicU64,
    total: Option<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(options: &'a Options<'a>, total: Option<u64>) -> Self {
        Self { options, done: AtomicU64::new(0), total }
    }

    pub fn advance(&self, by: u64) {
        self.options.report(self.done.fetch_add(by, Relaxed) + by, self.total);
    }
}

/// One multiplication, by a power that a window of the exponent chooses.
pub struct Round {
    pub controls: Range<u32>,
    pub operations: Vec<Operation>,
    pub measurements: u64,
}

/// What chance decides in a round, the same for every basis state.
#[derive(Default)]
pub struct Draw {
    /// All ones for each measurement that gives 1.
    outcomes: Vec<u64>,
    /// The multiples of N in the result and in the product.
    offsets: [u64; 2],
}

/// The multiplications of one circuit, the highest window first.
pub struct Estimator {
    pub rounds: Vec<Round>,
    registers: Registers,
    modulus: u64,
    padding: Option<u32>,
}

impl Estimator {
    /// The modulus is odd, and its bits and a window's are at most 32.
    pub fn new(
        base: u64,
        modulus: u64,
        exponent_bits: Option<usize>,
        method: Method,
    ) -> Result<Self, Error> {
        let reversible = |construction| {
            Circuit::new(&base, &modulus, exponent_bits, construction)
                .map(|circuit| (circuit.rounds(), circuit.registers(), None))
        };
        let measured = |design| {
            MeasuredCircuit::new(&base, &modulus, exponent_bits, design)
                .map(|circuit| (circuit.rounds(), circuit.registers(), circuit.padding()))
        };
        let (mut rounds, registers, padding) = match method {
            Method::Textbook => reversible(Construction::Textbook),
            Method::Windowed => reversible(Construction::Windowed),
            Method::Measured => measured(Design::exact()),
            Method::Coset => measured(Design::coset(None)),
        }?;
        rounds.reverse();
        Ok(Self { rounds, registers, modulus, padding })
    }

    fn draw(&self, round: &Round, rng: &mut (impl Rng + ?Sized)) -> Draw {
        let mut offset = |padding| self.modulus * rng.random_range(0..1u64 << padding);
        let offsets = self.padding.map_or([0; 2], |padding| [padding; 2].map(&mut offset));
        let outcome = |_| if rng.random() { u64::MAX } else { 0 };
        Draw { outcomes: (0..round.measurements).map(outcome).collect(), offsets }
    }

    /// Runs a round on each term, bit-sliced, and tells whether every one stayed in its coset.
    fn permute(&self, terms: &mut [Term], round: &Round, draw: &Draw) -> bool {
        let Registers { result, work, .. } = &self.registers;
        let (width, modulus) = (round.controls.len(), self.modulus);
        let product = work.start..work.start + self.padding.map_or(0, |_| result.len() as u32);
        let mut batch = Batch::<WORDS>::zero(work.end);
        let controls = |term: &Term| u64::from(term.qubits.reverse_bits() >> (32 - width));
        batch.write(&round.controls, terms, controls);
        batch.write(result, terms, |term| u64::from(term.qubits >> width) + draw.offsets[0]);
        if self.padding.is_some() {
            batch.write(&product, terms, |_| draw.offsets[1]);
        }
        for operation in &round.operations {
            batch.apply(operation, |measurement| draw.outcomes[measurement as usize]);
        }
        let rest = &batch.qubits[product.end as usize..];
        assert!(rest.iter().all(|qubit| *qubit == [0; WORDS]), "a work qubit is not clean");
        for (word, terms) in terms.chunks_mut(64).enumerate() {
            let mut values = batch.numbers(result, word);
            if self.padding.is_some() {
                let products = &batch.numbers(&product, word)[..terms.len()];
                if !products.iter().all(|product| product.is_multiple_of(modulus)) {
                    return false;
                }
                values.iter_mut().for_each(|value| *value %= modulus);
            }
            for (at, (term, value)) in terms.iter_mut().zip(values).enumerate() {
                term.qubits = (value as u32) << width | term.qubits & ((1 << width) - 1);
                if batch.signs[word] >> at & 1 == 1 {
                    term.amplitude = -term.amplitude;
                }
            }
        }
        true
    }

    /// One round up to its measurements: Hadamard gates on the controls, and the multiplication. Tells
    /// whether the state is still one that can be followed.
    pub fn entangle(
        &self,
        state: &mut State,
        round: &Round,
        draw: &Draw,
        meter: &Meter<'_>,
    ) -> Result<bool, Error> {
        state.add_controls(round.controls.len())?;
        let blocks = state.0.par_chunks_mut(64 * WORDS).map(|block| {
            Error::if_cancelled(meter.options).map(|()| self.permute(block, round, draw))
        });
        let sound = blocks.try_reduce(|| true, |a, b| Ok(a && b))?;
        state.0.par_sort_unstable_by_key(|term| term.qubits);
        Ok(sound)
    }

    /// Measures a phase, the least significant bit first, and leaves the state as that leaves it. There
    /// is none if the offsets that were drawn for a coset state overflow.
    pub fn measure(
        &self,
        state: &mut State,
        rng: &mut (impl Rng + ?Sized),
        meter: &Meter<'_>,
    ) -> Result<Option<Phase>, Error> {
        let mut phase = Phase::EMPTY;
        for round in &self.rounds {
            if !self.entangle(state, round, &self.draw(round, rng), meter)? {
                return Ok(None);
            }
            for _ in round.controls.clone() {
                let odds = state.odds(phase);
                let bit = rng.random::<f64>() * (odds[0] + odds[1]) >= odds[0];
                state.collapse(bit, odds[usize::from(bit)]);
                phase = phase.with(bit);
                meter.advance(1);
            }
        }
        Ok(Some(phase))
    }
}

/// Two estimations on one register that starts at 1.
pub fn measure_both(
    [first, second]: &[Estimator; 2],
    rng: &mut (impl Rng + ?Sized),
    meter: &Meter<'_>,
) -> Result<Option<[Phase; 2]>, Error> {
    let state = &mut State::one();
    let Some(first) = first.measure(state, rng, meter)? else { return Ok(None) };
    Ok(second.measure(state, rng, meter)?.map(|second| [first, second]))
}

/// Without its corrections, a circuit that measures shows no peaks.
#[test]
fn signs_reach_the_interference() {
    use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

    let (rng, options) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), Options::new());
    let mut estimator = Estimator::new(7, 15, None, Method::Measured).unwrap();
    let mut on_peaks = |estimator: &Estimator| {
        let mut measure = || estimator.measure(&mut State::one(), rng, &Meter::new(&options, None));
        (0..200).filter(|_| measure().unwrap().unwrap().measured % 64 == 0).count()
    };
    assert_eq!(on_peaks(&estimator), 200);
    for round in &mut estimator.rounds {
        round.operations.retain(|operation| !matches!(operation, Operation::CzIf { .. }));
    }
    assert!(on_peaks(&estimator) < 20);
}
