use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use kashi::Integer;
use serde_json::json;

use crate::calculator::{Calculator, Power};
use crate::counter::Counter;
use crate::picture::Picture;
use crate::procedure::{Op, Plan, Procedure, STANDARD_CELLS};
use crate::report::{Block, Json, Page, counted};
use crate::value::Value;
use crate::windows::MAX_WIDTH;
use crate::{Error, MAX_STEPS, Method, Report, diagram, positive_modulus, signed, telling};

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

    /// Works `base^exponent`. With a modulus, a negative exponent gives the inverse of the power.
    ///
    /// # Errors
    ///
    /// Numbers outside the method's domain, a negative exponent with no modulus or no inverse, more
    /// than [`MAX_STEPS`] steps, values of more than 2^20 bits or 2^27 in all, and settings that do
    /// not suit the method.
    pub fn explain<T: Integer, E: Integer>(&self, base: &T, exponent: &E) -> Result<Report, Error> {
        self.method.check_base(base)?;
        let (base, inverts) = (signed(base), exponent.is_below_zero());
        let (exponent, modulus) = (kashi::internal::magnitude(exponent), self.checked_modulus()?);
        if inverts && modulus.is_none() {
            return Err(Error::Negative("without a modulus, the exponent"));
        }
        if exponent.bit_len() > MAX_STEPS
            || self.method == Method::Naive && exponent > (MAX_STEPS + 1).into()
        {
            return Err(Error::TooManySteps);
        }
        let magnitude = (&base).unsigned_abs();
        let value_bits = match &modulus {
            Some(modulus) => modulus.bit_len() as f64,
            None => kashi::internal::power_log2(&magnitude, &exponent) as f64,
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
        let work = Calculator::run(&procedure, base, modulus);
        let inverse = work.modulus.as_ref().filter(|_| inverts).map(|modulus| {
            kashi::pow_mod(&work.value().0, &-1, &modulus.0).map(Value).or(Err(Error::Invalid(
                "the exponent is negative, but the base shares a factor with the modulus and has no inverse",
            )))
        });
        let inverse = inverse.transpose()?;
        Ok(report(&procedure, work, inverse))
    }

    fn checked_modulus(&self) -> Result<Option<UBig>, Error> {
        let has_windows =
            matches!(self.method, Method::Window | Method::SlidingWindow | Method::Brauer);
        let refusal = match (self.start_cell, self.width) {
            (Some(_), _) if self.method != Method::Uqlidisi => {
                Some("only al-Uqlidisi's method has a start cell")
            }
            (Some(cell), _) if !(1..=STANDARD_CELLS).contains(&cell) => {
                Some("a start cell is from 1 to 10")
            }
            (_, Some(_)) if !has_windows => {
                Some("only the two window methods and Brauer's have a width")
            }
            (_, Some(width)) if !(1..=MAX_WIDTH).contains(&width) => Some("a width is from 1 to 8"),
            _ => None,
        };
        refusal.map_or(Ok(()), |reason| Err(Error::Invalid(reason)))?;
        self.modulus.as_ref().map(positive_modulus).transpose()
    }
}

/// `inverse` is that of the power, if the exponent was negative.
fn report(procedure: &Procedure, work: Calculator, inverse: Option<Value>) -> Report {
    let &Procedure { method, ref exponent, .. } = procedure;
    let modulo = work.modulus.as_ref().map_or(String::new(), |n| format!(" mod {n}"));
    let positive = work.power_name(exponent) + &modulo;
    let question = match inverse {
        Some(_) => work.power_name(&-exponent) + &modulo,
        None => positive.clone(),
    };
    let (squarings, multiplications) = (work.count(Op::Square), work.count(Op::Multiply));
    let naive = exponent - u8::from(!exponent.is_zero());

    let mut page = Page::default();
    page.say(method.origin());
    if work.has_long_base() {
        page.say(format!("The base is x = {}.", work.base));
    }
    if inverse.is_some() {
        page.say(format!(
            "The exponent is negative, so first find {positive}, and then its inverse."
        ));
    }
    let total = telling::tell(&mut page, procedure, &work);
    let (power, mut chain) = (work.value(), diagram::chain(method, &work));
    if let Some(inverse) = &inverse {
        page.say(format!("{positive} = {power}"));
        page.say(format!("Its inverse is {inverse}, since {power} × {inverse} = 1{modulo}."));
        diagram::invert(&mut chain, work.name_of(&-exponent), inverse.to_string());
    }
    page.answer(format!("{question} = {}", inverse.as_ref().unwrap_or(power)));
    // Both ways are counted from the same power.
    let start = &work.powers[work.start].exponent;
    let (origin, naive_steps) = match start.is_one() || exponent.is_zero() {
        true => (String::new(), naive),
        false => (format!("Starting from {}, that is ", work.name(work.start)), exponent - start),
    };
    page.say(format!(
        "{origin}{} and {}, where the naive way takes {}.",
        counted(squarings, "squaring"),
        counted(multiplications, "multiplication"),
        counted(&naive_steps, "multiplication"),
    ));
    page.0.extend(telling::sources::note(method).map(Block::Paragraph));

    let picture = Picture::Chain(chain);
    let mut extra = plan_as_json(procedure);
    extra.push((
        "exponent",
        format!("{}{exponent}", if inverse.is_some() { "-" } else { "" }).into(),
    ));
    extra.push(("naive_multiplications", naive_steps.to_string().into()));
    let json = Json::later(move || {
        let mut json = as_json(method, &work, inverse.as_ref(), total.as_ref());
        extra.iter().for_each(|(key, value)| json[key] = value.clone());
        json
    });
    let title = format!("{question} by {}", method.in_words());
    Report { title, blocks: page.0, picture: Some(picture), json }
}

/// What the method chose or proved for this exponent.
fn plan_as_json(procedure: &Procedure) -> Vec<(&'static str, serde_json::Value)> {
    match (&procedure.plan, procedure.method) {
        (Plan::Windows(windows), _) => vec![("width", windows.width.into())],
        (&Plan::Engine(width), Method::Window | Method::SlidingWindow) => {
            vec![("width", width.into())]
        }
        (Plan::Chain(found), _) => {
            vec![
                ("optimal", found.is_optimal().into()),
                ("lower_bound", found.lower_bound().into()),
            ]
        }
        _ => Vec::new(),
    }
}

fn as_json(
    method: Method,
    work: &Calculator,
    inverse: Option<&Value>,
    total: Option<&Value>,
) -> serde_json::Value {
    let reached = |place: usize| work.powers[place].as_json();
    let step = |(place, op, power): (_, _, &Power)| {
        let mut step = reached(place);
        step["op"] = if op == Op::Square { "square" } else { "multiply" }.into();
        let operands = power.made.into_iter().flat_map(|(_, a, b)| [a, b]);
        step["operands"] = operands.map(|place| work.powers[place].exponent.to_string()).collect();
        step
    };
    let mut json = json!({
        "method": method.name(),
        "result": inverse.unwrap_or(work.value()).0.to_string(),
        "squarings": work.count(Op::Square),
        "multiplications": work.count(Op::Multiply),
        "start": reached(work.start),
        "steps": work.steps().map(step).collect::<Vec<_>>(),
        "base": work.base.0.to_string(),
    });
    if let Some(modulus) = &work.modulus {
        json["modulus"] = modulus.0.to_string().into();
    }
    if inverse.is_some() {
        json["inverse_of"] = work.value().0.to_string().into();
    }
    if let Some(total) = total {
        json["total"] = total.0.to_string().into();
    }
    json
}
