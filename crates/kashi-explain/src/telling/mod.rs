//! Each method's work, laid out as its author lays it out.

pub mod authors;
mod modern;

use kashi_core::big::IBig;

use crate::Method;
use crate::calculator::Calculator;
use crate::procedure::{Plan, Procedure};
use crate::report::Page;

/// Writes the body of an explanation, and returns the total of the cells if the author gives one.
pub fn tell(page: &mut Page, procedure: &Procedure, work: &Calculator) -> Option<IBig> {
    let n = &procedure.exponent;
    match (procedure.method, &procedure.plan) {
        (Method::Uqlidisi, _) => return Some(authors::uqlidisi(page, n, work)),
        (Method::Biruni, _) => return Some(authors::biruni(page, n, work)),
        _ if n.is_zero() => page.say("The exponent is 0, so there is nothing to multiply."),
        (Method::Pingala | Method::Mahavira, _) => authors::marks(page, procedure.method, n, work),
        (Method::Kashi, Plan::Parts(ranks)) => authors::kashi(page, n, ranks, work),
        (_, Plan::Parts(ranks)) => authors::legendre(page, n, ranks, work),
        (_, Plan::Digits { k, digits }) => modern::brauer(page, n, *k, digits, work),
        (_, Plan::Chain(found)) => modern::shortest(page, found, work),
        (Method::Naive, _) => modern::naive(page, work),
        (Method::RightToLeft, _) => modern::right_to_left(page, n, work),
        (Method::Ladder, _) => modern::ladder(page, n, work),
        (Method::Window, &Plan::Engine(width)) => modern::windows(page, n, width, false, work),
        (Method::SlidingWindow, &Plan::Engine(width)) => {
            modern::windows(page, n, width, true, work)
        }
        _ => modern::left_to_right(page, n, work),
    }
    None
}
