//! Shor's reduction of factoring to order finding.

use dashu_int::{IBig, ops::BitTest};
use kashi::{Integer, Natural, Options};
use rand::{Rng, RngExt};

use crate::order::{Attempt, confirm};
use crate::phase::{Estimator, Meter};
use crate::short::{self, ShortAttempt};
use crate::state::State;
use crate::{Error, Method, gcd, natural, power, reduced, signed, unsigned};

const TOO_LARGE: Error =
    Error::TooLarge("factoring takes up to 4096 bits, of which it simulates at most 28");

/// A window of w controls multiplies the state by 2^w.
const TOO_LARGE_FOR_WINDOWS: Error =
    Error::TooLarge("a method with windows simulates at most 24 bits");

/// Something that happened on the way to the factors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// This number is even, so its twos were taken out classically.
    Even(Natural),
    /// This number is prime, by a classical test.
    Prime(Natural),
    /// A number is a perfect power, which was found classically.
    Power {
        /// The number.
        n: Natural,
        /// Its root.
        root: Natural,
        /// The prime exponent that takes `root` to `n`.
        degree: u32,
    },
    /// A base shares a factor with the modulus. It then has no order, so another was drawn.
    SharedFactor {
        /// The number to split.
        modulus: u64,
        /// The base.
        base: u64,
    },
    /// Order finding was simulated.
    Attempt(Attempt),
    /// Ekerå and Håstad's algorithm was simulated.
    #[doc(hidden)]
    ShortAttempt(ShortAttempt),
    /// The offsets that were drawn for a coset state overflowed, so an attempt was given up.
    #[doc(hidden)]
    Deviated {
        /// The number to split.
        modulus: u64,
        /// The base.
        base: u64,
    },
}

/// A number's factors, and how they were found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factoring {
    /// The primes in rising order, each as often as it divides.
    pub factors: Vec<Natural>,
    /// Every step in order.
    pub steps: Vec<Step>,
}

/// Factors `n` by simulating Shor's algorithm.
///
/// ```
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let factoring = kashi_circuit::factor(&221, &mut Xoshiro256PlusPlus::seed_from_u64(1))?;
/// assert_eq!(factoring.factors, [13u8.into(), 17u8.into()]);
/// # Ok::<(), kashi_circuit::Error>(())
/// ```
///
/// # Errors
///
/// A number below 2 or longer than 4096 bits, and one whose part to simulate has over 28 bits.
pub fn factor<T: Integer>(n: &T, rng: &mut (impl Rng + ?Sized)) -> Result<Factoring, Error> {
    factor_with(n, rng, &Options::new())
}

/// As [`factor`], with cancellation, and progress counted in bits measured. The attempts are left
/// to chance, so there is no total.
///
/// ```
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
/// let show = |progress: kashi::Progress| eprintln!("{} done", progress.done);
/// let options = kashi::Options::new().on_progress(&show);
/// assert_eq!(kashi_circuit::factor_with(&15, rng, &options)?.factors, [3u8.into(), 5u8.into()]);
/// # Ok::<(), kashi_circuit::Error>(())
/// ```
pub fn factor_with<T: Integer>(
    n: &T,
    rng: &mut (impl Rng + ?Sized),
    options: &Options<'_>,
) -> Result<Factoring, Error> {
    Simulation::default().factor(n, rng, options)
}

/// As [`factor_with`], but order finding starts from `base`, modulo the first part of `n` that needs
/// it. If that base gives no factor the steps show why, and random ones follow.
///
/// ```
/// use kashi_circuit::{Step, factor_from_base_with};
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
/// let factoring = factor_from_base_with(&15, &7, rng, &kashi::Options::new())?;
/// assert!(matches!(factoring.steps[0], Step::Attempt(attempt) if attempt.base == 7));
/// # Ok::<(), kashi_circuit::Error>(())
/// ```
pub fn factor_from_base_with<T: Integer>(
    n: &T,
    base: &T,
    rng: &mut (impl Rng + ?Sized),
    options: &Options<'_>,
) -> Result<Factoring, Error> {
    Simulation::default().base(base).factor(n, rng, options)
}

/// How to factor, where [`factor`] leaves no choice.
///
/// ```
/// use kashi_circuit::{Method, Simulation};
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
/// let simulation = Simulation::default().method(Method::Coset).short_exponent(true);
/// let factoring = simulation.factor(&899, rng, &kashi::Options::new())?;
/// assert_eq!(factoring.factors, [29u8.into(), 31u8.into()]);
/// # Ok::<(), kashi_circuit::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Simulation {
    method: Method,
    short_exponent: bool,
    base: Option<IBig>,
}

impl Simulation {
    /// Whose gates to run.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to run Ekerå and Håstad's algorithm, whose exponent is a quarter shorter. It is for a
    /// product of two primes of equal length.
    #[must_use]
    pub fn short_exponent(self, short_exponent: bool) -> Self {
        Self { short_exponent, ..self }
    }

    /// The base to start from, as in [`factor_from_base_with`].
    #[must_use]
    pub fn base(self, base: &impl Integer) -> Self {
        Self { base: Some(signed(base)), ..self }
    }

    /// As [`factor_with`].
    ///
    /// # Errors
    ///
    /// Those of [`factor`], with a limit of 24 bits for every method but the textbook's. With a short
    /// exponent, [`Error::Invalid`] when 40 attempts have failed, as they do for a number of another kind.
    pub fn factor<T: Integer>(
        &self,
        n: &T,
        rng: &mut (impl Rng + ?Sized),
        options: &Options<'_>,
    ) -> Result<Factoring, Error> {
        let n = unsigned(n)
            .filter(|n| n.bit_len() >= 2)
            .ok_or(Error::Invalid("the number must be at least 2"))?;
        if n.bit_len() > 4096 {
            return Err(TOO_LARGE);
        }
        let (mut factors, mut steps, mut pending) = (Vec::new(), Vec::new(), vec![(n, 1)]);
        let (meter, mut first_base) = (&Meter::new(options, None), self.base.as_ref());
        let (most_bits, too_large) = match self.method {
            Method::Textbook => (28, TOO_LARGE),
            _ => (24, TOO_LARGE_FOR_WINDOWS),
        };
        while let Some((n, times)) = pending.pop() {
            #[allow(deprecated, reason = "dashu-int 0.6.4 lacks the trait that 0.6.5 prefers")]
            let root = |degree: usize| {
                Some((n.nth_root(degree), degree)).filter(|(root, _)| root.pow(degree) == n)
            };
            if kashi_prime::is_prime(&n) {
                steps.push(Step::Prime(natural(&n)));
                factors.extend(vec![natural(&n); times]);
            } else if let Some(twos @ 1..) = n.trailing_zeros() {
                steps.push(Step::Even(natural(&n)));
                factors.extend(vec![Natural::from(2u8); twos]);
                pending.extend(Some((&n >> twos, 1)).filter(|(odd, _)| !odd.is_one()));
            } else if let Some((root, degree)) =
                (2..n.bit_len()).filter(kashi_prime::is_prime).find_map(root)
            {
                steps.push(Step::Power {
                    n: natural(&n),
                    root: natural(&root),
                    degree: degree as u32,
                });
                pending.push((root, times * degree));
            } else {
                let n = u64::try_from(&n)
                    .ok()
                    .filter(|n| n >> most_bits == 0)
                    .ok_or(too_large.clone())?;
                let factor = self.split(n, first_base.take(), &mut steps, rng, meter)?;
                pending.extend([factor, n / factor].map(|part| (part.into(), times)));
            }
        }
        factors.sort();
        Ok(Factoring { factors, steps })
    }

    /// A proper factor of an odd number that has at least two different primes.
    fn split(
        &self,
        modulus: u64,
        mut first_base: Option<&IBig>,
        steps: &mut Vec<Step>,
        rng: &mut (impl Rng + ?Sized),
        meter: &Meter<'_>,
    ) -> Result<u64, Error> {
        let mut short_attempts = 0;
        for _ in 0..200 {
            // The caller's base is measured until its order shows. A random one is soon given up.
            let (base, attempts) = match first_base.take() {
                Some(base) => {
                    (reduced(base, &modulus.into()).try_into().expect("it is a residue"), 200)
                }
                None => (rng.random_range(2..modulus - 1), 4),
            };
            if gcd(base, modulus) > 1 {
                steps.push(Step::SharedFactor { modulus, base });
                continue;
            }
            let factor = if self.short_exponent {
                let attempt = short::attempt(modulus, base, self.method, rng, meter)?;
                steps.push(attempt.map_or(Step::Deviated { modulus, base }, Step::ShortAttempt));
                short_attempts += 1;
                attempt.and_then(|attempt| attempt.factor)
            } else {
                self.by_order(modulus, base, attempts, steps, rng, meter)?
            };
            match factor {
                Some(factor) => return Ok(factor),
                None if short_attempts == 40 => {
                    return Err(Error::Invalid(
                        "no attempt succeeded; a short exponent needs a product of two primes of equal length",
                    ));
                }
                None => {}
            }
        }
        Err(Error::Unlucky)
    }

    /// Measures until the order of `base` shows or the `attempts` run out, and gives the factor, if any.
    fn by_order(
        &self,
        modulus: u64,
        base: u64,
        attempts: u32,
        steps: &mut Vec<Step>,
        rng: &mut (impl Rng + ?Sized),
        meter: &Meter<'_>,
    ) -> Result<Option<u64>, Error> {
        // A denominator may be only a divisor of the order, so those of a few attempts are combined.
        let (estimator, mut combined) = (Estimator::new(base, modulus, None, self.method)?, 1);
        for _ in 0..attempts {
            let Some(phase) = estimator.measure(&mut State::one(), rng, meter)? else {
                steps.push(Step::Deviated { modulus, base });
                continue;
            };
            let convergent @ [_, denominator] = phase.convergent(modulus);
            combined = Some(combined / gcd(combined, denominator) * denominator)
                .filter(|&multiple| multiple < modulus)
                .unwrap_or(denominator);
            let order = confirm(base, combined, modulus);
            let root_of_one =
                order.filter(|order| order % 2 == 0).map(|order| power(base, order / 2, modulus));
            let factor =
                root_of_one.map(|root| gcd(root - 1, modulus)).filter(|&factor| factor > 1);
            steps.push(Step::Attempt(Attempt { modulus, base, phase, convergent, order, factor }));
            if order.is_some() {
                return Ok(factor);
            }
        }
        Ok(None)
    }
}
