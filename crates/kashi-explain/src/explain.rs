use kashi::Integer;
use kashi_core::big::ops::{BitTest, UnsignedAbs};
use kashi_core::big::{self, IBig, UBig};
use serde_json::json;

use crate::calculator::Calculator;
use crate::compare::Counter;
use crate::procedure::{Op, Procedure, STANDARD_CELLS};
use crate::report::{Node, Page, Picture, counted};
use crate::{Error, Method, Report, signed, telling, unsigned};

/// The most steps that are shown.
pub const MAX_STEPS: usize = 2000;

/// Shows one power, step by step, in a method's own form.
///
/// ```
/// use kashi_explain::{Explainer, Format, Method};
///
/// let report = Explainer::new(Method::Window).width(3).modulo(&1000).explain(&2, &10)?;
/// assert!(report.render(Format::Text)?.contains("2^10 mod 1000 = 24"));
/// # Ok::<(), kashi_explain::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Explainer {
    method: Method,
    modulus: Option<IBig>,
    start_cell: Option<usize>,
    width: Option<usize>,
}

impl Explainer {
    /// Exact powers by `method`.
    pub fn new(method: Method) -> Self {
        Self { method, ..Self::default() }
    }

    /// Reduces every value modulo `n`.
    pub fn modulo<T: Integer>(self, n: &T) -> Self {
        Self { modulus: Some(signed(n)), ..self }
    }

    /// For [`Method::Uqlidisi`], goes down to this cell or below, instead of stopping within the
    /// standard of ten.
    pub fn start_cell(self, cell: usize) -> Self {
        Self { start_cell: Some(cell), ..self }
    }

    /// For the window methods and Brauer's, the bits in a window, from 1 to 8.
    pub fn width(self, bits: usize) -> Self {
        Self { width: Some(bits), ..self }
    }

    /// Works `base^exponent`.
    ///
    /// # Errors
    ///
    /// Numbers outside the method's domain, a negative exponent, more than [`MAX_STEPS`] steps,
    /// values of more than 2^20 bits or 2^27 in all, and settings that do not suit the method.
    pub fn explain<T: Integer, E: Integer>(&self, base: &T, exponent: &E) -> Result<Report, Error> {
        self.method.check_base(base)?;
        let (base, exponent) = (signed(base), unsigned(exponent, "the exponent")?);
        let modulus = self.checked_modulus()?;
        if exponent.bit_len() > MAX_STEPS
            || self.method == Method::Naive && exponent > (MAX_STEPS + 1).into()
        {
            return Err(Error::TooManySteps);
        }
        let magnitude = (&base).unsigned_abs();
        let value_bits = match &modulus {
            Some(modulus) => modulus.bit_len() as f64,
            None => big::power_bits(&magnitude, u64::try_from(&exponent).unwrap_or(u64::MAX)),
        };
        let within = |steps: usize| match value_bits.max(magnitude.bit_len() as f64) {
            bits if bits <= f64::from(1 << 20) && bits * steps as f64 <= f64::from(1 << 27) => {
                Ok(())
            }
            _ => Err(Error::TooLarge(
                "values are shown up to 2^20 bits, and 2^27 in all; use a modulus, or a smaller one",
            )),
        };
        within(1)?;
        let procedure = Procedure::new(self.method, exponent, self.start_cell, self.width)?;
        let steps = Counter::run(&procedure).steps.len();
        if steps > MAX_STEPS {
            return Err(Error::TooManySteps);
        }
        within(steps)?;
        Ok(report(&procedure, &Calculator::run(&procedure, base, modulus)))
    }

    fn checked_modulus(&self) -> Result<Option<UBig>, Error> {
        let has_windows =
            matches!(self.method, Method::Window | Method::SlidingWindow | Method::Brauer);
        if self.start_cell.is_some_and(|cell| {
            self.method != Method::Uqlidisi || !(1..=STANDARD_CELLS).contains(&cell)
        }) {
            return Err(Error::Invalid("a start cell is from 1 to 10, and only uqlidisi has one"));
        }
        if self.width.is_some_and(|width| !has_windows || !(1..=8).contains(&width)) {
            return Err(Error::Invalid(
                "a width is from 1 to 8, and only window, sliding-window and brauer have one",
            ));
        }
        self.modulus.as_ref().map(positive_modulus).transpose()
    }
}

pub(crate) fn positive_modulus(modulus: &IBig) -> Result<UBig, Error> {
    UBig::try_from(modulus.clone())
        .ok()
        .filter(|n| !n.is_zero())
        .ok_or(Error::Invalid("the modulus must be positive"))
}

fn report(procedure: &Procedure, work: &Calculator) -> Report {
    let Procedure { method, exponent, .. } = procedure;
    let modulo = work.modulus.as_ref().map_or(String::new(), |n| format!(" mod {n}"));
    let question = work.power_name(exponent) + &modulo;
    let (squarings, multiplications) = (work.count(Op::Square), work.count(Op::Multiply));
    let naive = exponent - u8::from(!exponent.is_zero());

    let mut page = Page::default();
    page.say(method.origin());
    if work.has_long_base() {
        page.say(format!("The base is x = {}.", work.base));
    }
    let total = telling::tell(&mut page, procedure, work);
    page.say(format!("{question} = {}", work.value()));
    page.say(format!(
        "{} and {}, where the naive way takes {}.",
        counted(squarings, "squaring"),
        counted(multiplications, "multiplication"),
        counted(&naive, "multiplication"),
    ));

    let reached = |place: usize| json!({"exponent": work.powers[place].exponent.to_string(), "value": work.powers[place].value.to_string()});
    let step = |(place, op, _)| {
        let mut step = reached(place);
        step["op"] = if op == Op::Square { "square" } else { "multiply" }.into();
        step
    };
    let mut json = json!({
        "method": method.name(),
        "result": work.value().to_string(),
        "squarings": squarings,
        "multiplications": multiplications,
        "start": reached(work.start),
        "steps": work.steps().map(step).collect::<Vec<_>>(),
    });
    if let Some(total) = total {
        json["total"] = total.to_string().into();
    }
    let node = |(place, power): (usize, &crate::calculator::Power)| Node {
        name: work.name(place),
        value: power.value.to_string(),
        made: power.made.map(|(op, a, b)| (op == Op::Square, a, b)),
    };
    let picture = Picture::Chain(work.powers.iter().enumerate().map(node).collect());
    Report { title: format!("{question}: {method}"), blocks: page.0, picture: Some(picture), json }
}
