//! The shortest weighted transform for a form.

use crate::kernel::transform::Shape;
use crate::kernel::transform::precise::{Log, Real, log2};
use crate::kernel::transform::shape::rounds_right;
use crate::method::{self, Monoid};
use crate::number::Exponent;
use crate::number::form::Form;

/// With fewer bits to a digit, a product with zeros for padding is quicker, and takes less memory.
const LEAST_BITS: u64 = 5;

/// How wide digits may be.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    /// No digit's base is larger, even times `k/b^s`, and nor are k and `|c|`.
    pub max_base: u64,
    /// The largest round-off to expect in a long power. Without it, every product must be exact.
    pub allowance: Option<f64>,
}

impl Rule {
    /// A factor of 32 bits keeps all digits below `2^51`.
    pub const EXACT: Self = Self { max_base: 1 << 18, allowance: None };
}

/// A form, and the transform for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// The modulus.
    pub form: Form,
    /// The grid of digits.
    pub shape: Shape,
    /// s, by which the digits span more than n.
    pub(super) shift: u32,
}

/// The logarithms of a form's b, k and `|c|·b^s`.
#[derive(Clone, Copy)]
pub struct Logs {
    pub b: Log,
    pub k: Log,
    pub c: Log,
}

impl Logs {
    pub fn of(form: Form, shift: u32) -> Self {
        Self { b: log2(form.b), k: log2(form.k), c: log2(form.c * form.b.pow(shift)) }
    }
}

impl Size {
    /// The cheapest exact one for `form` on vectors of so many `lanes`, unless its k, b or c is too large.
    pub fn of(lanes: usize, form: Form) -> Option<Self> {
        Self::by(Rule::EXACT, lanes, form)
    }

    pub(super) fn by(rule: Rule, lanes: usize, form: Form) -> Option<Self> {
        if form.k.max(form.b) > rule.max_base
            || !(1..=rule.max_base).contains(&form.c)
            || !form.is_primitive()
        {
            return None;
        }
        let shift = (form.k / form.c).checked_ilog(form.b).unwrap_or(0);
        Self::cheapest(rule, lanes, form, shift, |size, logs| size.obeys(rule, logs, false))
    }

    /// Exact ones for `2^w − 1` and `2^w + 1`, with the same digits. The second can add two products before it rounds.
    #[cfg(feature = "probe")]
    pub fn pair(lanes: usize, w: u64) -> Option<[Self; 2]> {
        Self::pair_by(Rule::EXACT, lanes, w)
    }

    pub(super) fn pair_by(rule: Rule, lanes: usize, w: u64) -> Option<[Self; 2]> {
        let above = |Self { form, shape, shift }| Self {
            form: Form { is_below: false, ..form },
            shape: Shape { is_cyclic: false, ..shape },
            shift,
        };
        let form = Form { k: 1, b: 2, n: w, c: 1, is_below: true };
        let below = Self::cheapest(rule, lanes, form, 0, |size, logs| {
            size.obeys(rule, logs, false) && above(size).obeys(rule, logs, true)
        })?;
        Some([below, above(below)])
    }

    fn cheapest(
        rule: Rule,
        lanes: usize,
        form: Form,
        shift: u32,
        fits: impl Fn(Self, Logs) -> bool,
    ) -> Option<Self> {
        let (logs, bits) = (Logs::of(form, shift), form.bits());
        let most_bits = u64::from(rule.max_base.ilog2()) + 1;
        let range =
            [bits / most_bits, (bits / LEAST_BITS).min(form.n)].map(|digits| digits as usize);
        let shape = Shape::cheapest(lanes, form.is_below, range, |shape| {
            fits(Self { form, shape, shift }, logs)
        })?;
        Some(Self { form, shape, shift })
    }

    /// L.
    pub fn span(self) -> u64 {
        self.form.n + u64::from(self.shift)
    }

    /// The power of b that digit `place` stands at.
    pub fn position(self, place: usize) -> u64 {
        (self.span() * place as u64).div_ceil(self.shape.digits() as u64)
    }

    /// The highest digit that stands at this `position` or below.
    pub fn digit_at(self, position: u64) -> usize {
        (position * self.shape.digits() as u64 / self.span()) as usize
    }

    /// The two bases that digits have. The larger is not used if N divides L.
    pub fn bases(self) -> Option<[u64; 2]> {
        let (b, span, digits) = (self.form.b, self.span(), self.shape.digits() as u64);
        Some([b.checked_pow((span / digits) as u32)?, b.checked_pow(span.div_ceil(digits) as u32)?])
    }

    /// Whether products, or sums of two, round as well as the `rule` asks, and every carry fits.
    fn obeys(self, rule: Rule, logs: Logs, is_sum: bool) -> bool {
        /// Weighing each operand rounds four times, and undoing that three times.
        const WEIGHTS: f64 = 11.0;
        let (Form { k, b, c, .. }, digits) = (self.form, self.shape.digits() as u64);
        let (c, spill) = (c * b.pow(self.shift), k.div_ceil(b.pow(self.shift)));
        let fits = |&[small, large]: &[u64; 2]| {
            small >= 16 && large <= rule.max_base / spill && c <= 4 * k * small
        };
        let Some([small, _]) = self.bases().filter(fits) else { return false };
        let (rest, ratio) = (self.span() % digits, c as f64 / k as f64);
        // Digit j, times its weight, is within about half of b^(L/N) times the weight of digit j + 1.
        let step =
            Real::exp2(2 * (logs.c - logs.k - logs.b * i128::from(rest)) / i128::from(digits))
                .rounded();
        let weights = Walks::along(
            rest,
            digits,
            digits - 1,
            digits,
            [(b as f64 * b as f64, 0.0), (step, step)],
        )
        .1;
        // The top digit also holds what is left of k·b^n.
        let (half_base, top) = ((small + 4) as f64 / 2.0, (spill + 3) as f64 * ratio);
        let norm = half_base * half_base / step * (weights + top * top);
        let scale = norm * k as f64 * ratio.recip().max(1.0);
        // A sum rounds once more. Its terms' errors may add up, but are likely to add as squares.
        let (most, likely) = (self.shape.error() + WEIGHTS, self.shape.likely_error());
        let (most, likely) = if is_sum {
            (2.0 * (most + 1.0), core::f64::consts::SQRT_2 * likely)
        } else {
            (most, likely)
        };
        match rule.allowance {
            None => rounds_right(most * scale),
            Some(allowance) => likely * scale < allowance * (1u64 << 53) as f64,
        }
    }
}

/// Walks in which each step multiplies a number by a factor, and may add the result to a sum. One is the factor of all
/// its steps, and its sum if the number starts at 1.
struct Walks;
type Walk = (f64, f64);

impl Walks {
    /// For i from 1 to `len`: a step `up` each time that `⌊(p·i + r)/q⌋` rises, and then a step `on`. `r` is below `q`.
    /// Seen from its other axis, such a line has the slope q/p, so this ends as Euclid's algorithm does.
    fn along(p: u64, q: u64, r: u64, len: u64, [up, on]: [Walk; 2]) -> Walk {
        let times = |walk: Walk, count: u64| {
            method::left_to_right(&mut Walks, &walk, Exponent::new(&[count]))
        };
        let (on, p) = (Self::joined(times(up, p / q), on), p % q);
        let rises = (p * len + r) / q;
        if rises == 0 {
            return times(on, len);
        }
        let middle = Self::along(q, p, (q - r - 1) % p, rises - 1, [on, up]);
        let parts =
            [times(on, (q - r - 1) / p), up, middle, times(on, len - (q * rises - r - 1) / p)];
        parts.into_iter().fold((1.0, 0.0), Self::joined)
    }

    fn joined(first: Walk, second: Walk) -> Walk {
        (first.0 * second.0, first.1 + first.0 * second.1)
    }
}

impl Monoid for Walks {
    type Element = Walk;

    fn identity(&mut self) -> Walk {
        (1.0, 0.0)
    }

    fn multiply(&mut self, value: &mut Walk, by: &Walk) {
        *value = Self::joined(*value, *by);
    }
}
