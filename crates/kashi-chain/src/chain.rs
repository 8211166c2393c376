use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use kashi::internal::{natural, unsigned};
use kashi::{Integer, Method, Monoid, Natural};
use kashi_core::big::{self, UBig};

use crate::Error;
use crate::program::Program;

/// The most steps that a chain may have.
pub const MAX_LENGTH: usize = 40_000;

const TOO_LONG: Error = Error::TooLarge("a chain has up to 40,000 steps");

/// An addition chain: it starts from 1, each later element is the sum of two before it, and the last
/// is its exponent. No invalid one can be made.
///
/// ```
/// let chain: kashi_chain::Chain = "1 2 3 6 12 15".parse()?;
/// assert_eq!((chain.squarings(), chain.multiplications()), (3, 2));
/// assert_eq!(chain.to_acc().parse(), Ok(chain));
/// # Ok::<(), kashi_chain::ParseChainError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub(crate) values: Vec<UBig>,
    /// The indices of the addends of each element after the first, the later one first.
    pub(crate) steps: Vec<(usize, usize)>,
}

impl Chain {
    /// The chain that `method` follows, in increasing order and without any element that the
    /// result does not need.
    ///
    /// # Errors
    ///
    /// [`Error::NotPositive`], and [`Error::TooLarge`] if it would be longer than [`MAX_LENGTH`].
    ///
    /// ```
    /// let chain = kashi_chain::Chain::record(kashi::Method::LeftToRight, &545_566_011)?;
    /// assert_eq!((chain.squarings(), chain.multiplications()), (29, 12));
    /// # Ok::<(), kashi_chain::Error>(())
    /// ```
    pub fn record<E: Integer>(method: Method, exponent: &E) -> Result<Self, Error> {
        let n = positive(exponent)?;
        let too_long = match method {
            Method::Naive => n > (MAX_LENGTH + 1).into(),
            _ => big::ops::BitTest::bit_len(&n) > MAX_LENGTH,
        };
        if too_long {
            return Err(TOO_LONG);
        }
        let mut recorder = Self::one();
        let result = method.pow(&mut Recorder(&mut recorder), &0, exponent).or(Err(TOO_LONG))?;
        Some(recorder.needed_for(result))
            .filter(|chain| chain.length() <= MAX_LENGTH)
            .ok_or(TOO_LONG)
    }

    /// The last element.
    pub fn exponent(&self) -> Natural {
        natural(self.last())
    }

    /// Every element in order, from 1.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = Natural> + '_ {
        self.values.iter().map(natural)
    }

    /// For each element after the first, the indices of the two that add up to it.
    pub fn steps(&self) -> &[(usize, usize)] {
        &self.steps
    }

    /// The number of steps.
    pub fn length(&self) -> usize {
        self.steps.len()
    }

    /// The number of steps that double an element.
    pub fn squarings(&self) -> usize {
        self.steps.iter().filter(|(a, b)| a == b).count()
    }

    /// The number of the other steps.
    pub fn multiplications(&self) -> usize {
        self.length() - self.squarings()
    }

    /// The number of variables that its code needs, besides the input and the result.
    pub fn temporaries(&self) -> usize {
        Program::new(self).variables.saturating_sub(1)
    }

    /// Raises `base` to the chain's exponent, in any monoid.
    ///
    /// ```
    /// struct Sums;
    ///
    /// impl kashi::Monoid for Sums {
    ///     type Element = u32;
    ///
    ///     fn identity(&mut self) -> u32 {
    ///         0
    ///     }
    ///
    ///     fn multiply(&mut self, value: &mut u32, by: &u32) {
    ///         *value += by;
    ///     }
    /// }
    ///
    /// let chain: kashi_chain::Chain = "1 2 4 5".parse()?;
    /// assert_eq!(chain.pow(&mut Sums, &7), 35);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pow<M: Monoid>(&self, monoid: &mut M, base: &M::Element) -> M::Element {
        Program::new(self).run(monoid, base)
    }

    pub(crate) fn one() -> Self {
        Self { values: vec![UBig::ONE], steps: Vec::new() }
    }

    pub(crate) fn last(&self) -> &UBig {
        &self.values[self.steps.len()]
    }

    /// Appends the sum of two elements, and returns its index.
    pub(crate) fn push(&mut self, a: usize, b: usize) -> usize {
        self.values.push(&self.values[a] + &self.values[b]);
        self.steps.push((a.max(b), a.min(b)));
        self.steps.len()
    }

    /// The checker, through which every search result and every list passes. It trusts nothing but
    /// the numbers, and returns the index of the first that is no sum of two before it. A step is a
    /// doubling if it can be, and otherwise uses the latest element that it can.
    pub(crate) fn check(values: &[UBig]) -> Result<Self, usize> {
        if !values.first().is_some_and(UBig::is_one) {
            return Err(0);
        }
        // Remainders add as the numbers do, so they find the candidates quickly. The modulus is
        // random so that no input can make them all alike, and the result does not depend on it.
        let modulus = RandomState::new().hash_one(()) >> 2 | 1 << 61 | 1;
        let prints: Vec<u64> = values.iter().map(|value| value % modulus).collect();
        let (mut chain, mut earlier) = (Self::one(), HashMap::from([(1, vec![0])]));
        for (index, value) in values.iter().enumerate().skip(1) {
            let with_print =
                |print: u64| earlier.get(&(print % modulus)).into_iter().flatten().copied();
            let half = (prints[index] + prints[index] % 2 * modulus) / 2;
            let sums = (0..index)
                .rev()
                .flat_map(|a| with_print(prints[index] + modulus - prints[a]).map(move |b| (a, b)));
            let mut pairs = with_print(half).map(|a| (a, a)).chain(sums);
            let (a, b) = pairs.find(|&(a, b)| &values[a] + &values[b] == *value).ok_or(index)?;
            drop(pairs);
            chain.push(a, b);
            earlier.entry(prints[index]).or_default().push(index);
        }
        Ok(chain)
    }

    /// The checked chain for `n` among `values`, in increasing order and with nothing to spare.
    pub(crate) fn from_search(mut values: Vec<UBig>, n: &UBig) -> Self {
        values.retain(|value| value <= n);
        values.sort_unstable();
        values.dedup();
        let chain = Self::check(&values).expect("a search gave a valid chain");
        assert!(chain.last() == n, "a search reached its exponent");
        chain.needed_for(chain.length())
    }

    /// The checked chain with exactly these `values`.
    pub(crate) fn from_small(values: &[u64]) -> Self {
        let values: Vec<_> = values.iter().map(|&value| value.into()).collect();
        Self::check(&values).expect("a search gave a valid chain")
    }

    /// The steps that element `result` depends on, each value once and in increasing order.
    pub(crate) fn needed_for(&self, result: usize) -> Self {
        let mut needed = vec![false; result + 1];
        needed[result] = true;
        for index in (1..=result).rev() {
            let (a, b) = self.steps[index - 1];
            if needed[index] {
                (needed[a], needed[b]) = (true, true);
            }
        }
        let mut order: Vec<_> = (1..=result).filter(|&index| needed[index]).collect();
        order.sort_by_key(|&index| &self.values[index]);
        let (mut chain, mut moved) = (Self::one(), vec![0; result + 1]);
        for &index in &order {
            let (a, b) = self.steps[index - 1];
            moved[index] = if *chain.last() == self.values[index] {
                chain.length()
            } else {
                chain.push(moved[a], moved[b])
            };
        }
        // A repeated value may have been all that needed some other.
        if chain.length() < order.len() { chain.needed_for(chain.length()) } else { chain }
    }
}

/// The monoid whose elements are places in a growing chain.
struct Recorder<'a>(&'a mut Chain);

impl Monoid for Recorder<'_> {
    type Element = usize;

    fn identity(&mut self) -> usize {
        unreachable!("the exponent is positive")
    }

    fn multiply(&mut self, value: &mut usize, by: &usize) {
        *value = self.0.push(*value, *by);
    }
}

pub(crate) fn positive(value: &impl Integer) -> Result<UBig, Error> {
    unsigned(value).filter(|value| !value.is_zero()).ok_or(Error::NotPositive)
}
