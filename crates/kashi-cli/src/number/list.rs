//! A line of a list of numbers: one, or several apart.

use kashi_core::big::IBig;

use super::{Expression, Mistake, Radix};
use crate::rows::before_comment;

/// Numbers are set apart by white space or semicolons; a comma alone groups digits. Since a space can
/// do either, a line that reads both ways is refused, unless it is in quotes.
pub fn numbers(line: &str, radix: Radix) -> Vec<Result<IBig, Mistake>> {
    let is_gap = |c: char| matches!(c, ' ' | '\t' | ',' | ';');
    let text = before_comment(line).unwrap_or(line).trim_matches(is_gap);
    let read = |part: &str| {
        let at = part.as_ptr().addr() - line.as_ptr().addr();
        super::value(part, radix).map_err(|mistake| Mistake::new(at + mistake.at, mistake.cause))
    };
    if let Some(inside) = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        return vec![read(inside)];
    }
    let parts: Vec<_> = text.split(is_gap).filter(|part| !part.is_empty()).collect();
    // No list has 003 in it, nor 1,5 for two numbers.
    let is_number = |part: &&str| Expression::parse(part, radix).is_ok();
    let padded = radix == Radix::Decimal
        && parts.iter().skip(1).any(|part| part.len() == 3 && part.starts_with('0'));
    let commas_alone = text.contains(',') && !text.contains([' ', '\t', ';']);
    let is_list = parts.len() != 1 && parts.iter().all(is_number) && !padded && !commas_alone;
    match (is_list, is_number(&text)) {
        (true, true) => {
            let cause = "this may be one number or several; put one in quotes, or several on their own lines";
            vec![Err(Mistake::new(0, cause))]
        }
        (true, false) => parts.into_iter().map(read).collect(),
        (false, _) => vec![read(text)],
    }
}
