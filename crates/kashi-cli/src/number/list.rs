//! A line of a list of numbers: one, or several apart.

use kashi_core::big::IBig;

use super::{Expression, Mistake, Radix};
use crate::rows::before_comment;

/// Numbers are set apart by white space or semicolons; a comma alone groups digits. Since a space can
/// do either, a line that reads both ways is refused, unless it is in quotes.
pub fn numbers(line: &str, radix: Radix) -> impl Iterator<Item = Result<IBig, Mistake>> {
    let (several, one) = match form(line, radix) {
        Ok((text, true)) => (text, None),
        other => ("", Some(other.map(|(text, _)| text))),
    };
    parts(several).map(Ok).chain(one).map(move |part| {
        let part = part?;
        let at = part.as_ptr().addr() - line.as_ptr().addr();
        super::value(part, radix).map_err(|mistake| Mistake::new(at + mistake.at, mistake.cause))
    })
}

fn is_gap(c: char) -> bool {
    matches!(c, ' ' | '\t' | ',' | ';')
}

fn parts(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_gap).filter(|part| !part.is_empty())
}

/// The part of `line` that holds numbers, and whether it is a list of them.
fn form(line: &str, radix: Radix) -> Result<(&str, bool), Mistake> {
    let text = before_comment(line).unwrap_or(line).trim_matches(is_gap);
    if let Some(inside) = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        return Ok((inside, false));
    }
    let is_number = |part| Expression::parse(part, radix).is_ok();
    // No list has 003 in it, nor 1,5 for two numbers.
    let padded = radix == Radix::Decimal
        && parts(text).skip(1).any(|part| part.len() == 3 && part.starts_with('0'));
    let commas_alone = text.contains(',') && !text.contains([' ', '\t', ';']);
    let is_list =
        parts(text).count() != 1 && !padded && !commas_alone && parts(text).all(is_number);
    if is_list && is_number(text) {
        let cause =
            "this may be one number or several; put one in quotes, or several on their own lines";
        return Err(Mistake::new(0, cause));
    }
    Ok((text, is_list))
}
