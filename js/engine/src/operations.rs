//! What the npm package computes. The addon has this file too, so the two give the same results and errors.

#![forbid(unsafe_code)]

use std::fmt::Display;

use chacha20::ChaCha20Rng;
use chacha20::rand_core::SeedableRng;
use kashi::internal::{bit_len, memory};
use kashi::{FixedBase, Modulus};
use kashi_prime::internal::{RandomSearch, search_bytes};

use crate::signed::Signed;

/// A number, or the message of an error.
pub type Answer = Result<Signed, String>;

/// The operations, numbered as in `src/engine.ts`.
const POW_MOD: u32 = 0;
const PREPARE: u32 = 1;
const POW: u32 = 2;
const MUL: u32 = 3;
const INVERSE: u32 = 4;
const MULTI_POW: u32 = 5;
const PREPARE_BASE: u32 = 6;
const FIXED_POW: u32 = 7;
const IS_PRIME: u32 = 8;
const NEXT_PRIME: u32 = 9;
const BEGIN_SEARCH: u32 = 10;
pub const SEARCH: u32 = 11;

/// What JavaScript has prepared, in slots that it chooses. Each is kept with its modulus's length in bits.
struct Slots<T>(Vec<Option<(T, usize)>>);

impl<T> Slots<T> {
    /// The old value goes first, so that the two never take room together.
    fn fill(
        &mut self,
        slot: usize,
        bits: usize,
        make: impl FnOnce() -> Result<T, kashi::Error>,
    ) -> Answer {
        self.0.resize_with(self.0.len().max(slot + 1), || None);
        self.0[slot] = None;
        reserve(|| memory::modular(bits, 0))?;
        self.0[slot] = Some((make().map_err(message)?, bits));
        Ok(Signed::default())
    }

    fn get(&self, slot: usize) -> &(T, usize) {
        self.0[slot].as_ref().expect("the caller filled it")
    }

    /// The same, once there is memory for work with so many residues.
    fn reserved(&self, slot: usize, residues: usize) -> Result<&T, String> {
        let (prepared, bits) = self.get(slot);
        reserve(|| memory::modular(*bits, residues)).map(|()| prepared)
    }
}

pub struct State {
    moduli: Slots<Modulus>,
    bases: Slots<FixedBase<Signed>>,
    search: Option<(RandomSearch, ChaCha20Rng)>,
}

pub fn message(error: impl Display) -> String {
    error.to_string()
}

/// Native code that runs out of memory ends the process, so it asks first. WebAssembly only traps.
pub fn reserve(bytes: impl FnOnce() -> usize) -> Result<(), String> {
    if cfg!(target_family = "wasm") { Ok(()) } else { memory::ask(bytes()).map_err(message) }
}

impl State {
    pub const fn new() -> Self {
        Self { moduli: Slots(Vec::new()), bases: Slots(Vec::new()), search: None }
    }

    /// Runs an operation on the numbers `x`. The `words` are its slots and lengths.
    pub fn run(&mut self, operation: u32, x: Vec<Signed>, words: [usize; 3]) -> Answer {
        let (Self { moduli, bases, search }, slot) = (self, words[0]);
        match operation {
            POW_MOD => {
                reserve(|| memory::power(bit_len(&x[2]), &x[1]))?;
                kashi::pow_mod(&x[0], &x[1], &x[2]).map_err(message)
            }
            PREPARE => moduli.fill(slot, bit_len(&x[0]), || Modulus::new(&x[0])),
            POW => {
                let (modulus, bits) = moduli.get(slot);
                reserve(|| memory::power(*bits, &x[1]))?;
                modulus.pow(&x[0], &x[1]).map_err(message)
            }
            MUL => moduli.reserved(slot, 0)?.mul(&x[0], &x[1]).map_err(message),
            INVERSE => moduli.reserved(slot, 0)?.inverse(&x[0]).map_err(message),
            // The numbers are each base and then its exponent.
            MULTI_POW => {
                let modulus = moduli.reserved(slot, memory::residues_for_terms(x.len() / 2))?;
                let mut numbers = x.into_iter();
                let terms: Vec<_> =
                    std::iter::from_fn(|| numbers.next().zip(numbers.next())).collect();
                modulus.multi_pow(&terms).map_err(message)
            }
            PREPARE_BASE => {
                let (modulus, bits) = moduli.get(words[1]);
                reserve(|| memory::modular(*bits, 0) + memory::tables(*bits))?;
                bases.fill(slot, *bits, || modulus.fixed_base(&x[0], words[2]))
            }
            FIXED_POW => {
                let (base, bits) = bases.get(slot);
                reserve(|| memory::power(*bits, &x[0]))?;
                base.pow(&x[0]).map_err(message)
            }
            IS_PRIME => {
                reserve(|| memory::power(bit_len(&x[0]), &x[0]))?;
                Ok(Signed { negative: false, limbs: vec![kashi_prime::is_prime(&x[0]).into()] })
            }
            NEXT_PRIME => {
                reserve(|| search_bytes(bit_len(&x[0])))?;
                kashi_prime::next_prime(&x[0]).map_err(message)
            }
            // The number is a seed.
            BEGIN_SEARCH => {
                let (bits, is_safe, mut seed) = (words[0], words[1] == 1, [0; 32]);
                reserve(|| search_bytes(bits))?;
                for (bytes, limb) in seed.as_chunks_mut().0.iter_mut().zip(&x[0].limbs) {
                    *bytes = limb.to_le_bytes();
                }
                *search = Some((
                    RandomSearch::new(bits, is_safe).map_err(message)?,
                    ChaCha20Rng::from_seed(seed),
                ));
                Ok(Signed::default())
            }
            // One step. Its answer has no limbs until it is the prime.
            SEARCH => {
                let (search, rng) = search.as_mut().expect("the caller began it");
                search.step(rng).map(Option::unwrap_or_default).map_err(message)
            }
            _ => unreachable!(),
        }
    }
}
