//! Legendre's question, by his two routes.

use dashu_int::ops::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};
use kashi::Integer;
use serde_json::json;

use crate::calculator::{Calculator, Power};
use crate::report::{Json, Page, counted, row};
use crate::{Error, Method, Report, signed, telling};

/// A longer column is cut in the middle.
const MAX_LINES: usize = 40;

/// Whether the prime `p` divides `x² + a` for some `x`, worked by Euler's criterion and by
/// reciprocity. That asks whether `−a` is a square, which differs from `a` when `p` is 3 modulo 4.
///
/// # Errors
///
/// A `p` that is not prime, or has more than 8,192 bits.
///
/// ```
/// let (divides, _report) = kashi_explain::residue(&601, &1013)?;
/// assert!(!divides);
/// # Ok::<(), kashi_explain::Error>(())
/// ```
pub fn residue<A: Integer, P: Integer>(a: &A, p: &P) -> Result<(bool, Report), Error> {
    let (typed, p) = (signed(a), signed(p));
    if p.bit_len() > 8192 {
        return Err(Error::TooLarge("the prime may have up to 8,192 bits"));
    }
    if !kashi_prime::is_prime(&p) {
        return Err(Error::Invalid(
            "this number is not prime, and both methods work only modulo a prime",
        ));
    }
    let (a, p) = ((&typed).rem_euclid(&p), UBig::try_from(p).expect("a prime is positive"));
    let form =
        if typed < IBig::ZERO { format!("x^2 - {}", -&typed) } else { format!("x^2 + {typed}") };
    let mut page = Page::default();
    page.say("Legendre, Paris, 1798, worked such an example to show that the law of quadratic reciprocity is quicker than a power.");
    let routes = if a.is_zero() || !p.bit(0) {
        page.say(format!("There is nothing to work out: x = {a} will do."));
        Routes { symbol: i8::from(!a.is_zero()), ..Routes::default() }
    } else {
        both_routes(&mut page, &a, &p)
    };
    let divides = routes.symbol >= 0;
    page.answer(if divides {
        format!("Yes: {p} divides {form} for some x.")
    } else {
        format!("No: there is no x for which {p} divides {form}.")
    });
    let title = format!("Does {p} divide some {form}?");
    let json = Json::later(move || {
        let symbol = |(sign, a, n): &(i8, UBig, UBig)| json!({"sign": sign, "a": a.to_string(), "n": n.to_string()});
        json!({
            "result": divides,
            "symbol": routes.symbol,
            "multiplications": routes.multiplications,
            "divisions": routes.divisions,
            "a": typed.to_string(),
            "p": p.to_string(),
            "euler": routes.powers.iter().map(Power::as_json).collect::<Vec<_>>(),
            "reciprocity": routes.symbols.iter().map(symbol).collect::<Vec<_>>(),
        })
    });
    Ok((divides, Report { title, blocks: page.0, picture: None, json }))
}

/// The symbol `(−a/p)`, and the cost and the lines of each route.
#[derive(Default)]
struct Routes {
    symbol: i8,
    multiplications: usize,
    divisions: usize,
    powers: Vec<Power>,
    symbols: Vec<(i8, UBig, UBig)>,
}

fn both_routes(page: &mut Page, a: &UBig, p: &UBig) -> Routes {
    let half = p >> 1;
    let work = Calculator::run(
        &Method::Legendre.procedure(&half).expect("it is short enough"),
        a.clone().into(),
        Some(p.clone()),
    );
    let power = |place: usize| {
        format!(
            "{} = {}",
            work.name(place),
            telling::authors::residue(&work, &work.powers[place].value)
        )
    };
    let euler = abridged(work.powers.len(), power);

    let mut symbols = vec![(1, a.clone(), p.clone())];
    let symbol = kashi_prime::by_reciprocity(a.clone(), p.clone(), |sign, a, n| {
        symbols.push((sign, a.clone(), n.clone()))
    });
    assert_eq!(work.value().is_one(), symbol == 1, "the two routes agree");
    let divisions = symbols.windows(2).filter(|pair| pair[0].2 != pair[1].2).count();
    let reciprocity = abridged(symbols.len() + 1, |index| match symbols.get(index) {
        Some((sign, a, n)) => format!(
            "{}{}({a}/{n})",
            if index == 0 { "" } else { "= " },
            if *sign < 0 { "-" } else { "" }
        ),
        None => format!("= {symbol}"),
    });

    page.say(format!("First find whether {a} is a square modulo {p}: whether some square leaves the remainder {a} on division by {p}."));
    page.say(format!("On the left is Euler's criterion: raise {a} to the power ({p} - 1)/2 = {half}, modulo {p}. That gives 1 for a square, and -1 otherwise."));
    page.say("On the right is the Legendre symbol (a/p), which is not a fraction: it stands for the same 1 or -1. Reciprocity says that its two numbers may be swapped, with at most a change of sign. The upper one is then replaced by its remainder, so both shrink quickly.");
    if work.has_long_base() {
        page.say(format!("In the table, x = {a}."));
    }
    let cell = |column: &[String], line: usize| column.get(line).cloned().unwrap_or_default();
    let lines = (0..euler.len().max(reciprocity.len()))
        .map(|line| row![None; cell(&euler, line), cell(&reciprocity, line)]);
    let multiplications = work.steps().count();
    let costs = row![None; counted(multiplications, "multiplication") + ", each reduced", counted(divisions, "division")];
    page.table(&["Euler's criterion", "reciprocity"], lines.chain([costs]));
    let (turned, opposite) = (p.bit(1), if p.bit(1) { -symbol } else { symbol });
    page.say(format!(
        "Both give {symbol}. But {p} divides x^2 + {a} when x^2 is -{a} modulo {p}, so the question is whether -{a} is a square. \
         Since {p} is {} modulo 4, its symbol {}: {opposite}.",
        if turned { 3 } else { 1 },
        if turned { "has the opposite sign" } else { "has the same sign" },
    ));
    Routes { symbol: opposite, multiplications, divisions, powers: work.powers, symbols }
}

fn abridged(len: usize, line: impl Fn(usize) -> String) -> Vec<String> {
    if len <= MAX_LINES {
        return (0..len).map(line).collect();
    }
    let gap = format!("({} more)", len - MAX_LINES + 1);
    (0..MAX_LINES / 2)
        .map(&line)
        .chain([gap])
        .chain((len + 1 - MAX_LINES / 2..len).map(&line))
        .collect()
}
