//! All that a search has found, and the list of numbers that a checkpoint keeps it as.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use kashi::Natural;
use kashi::internal::{magnitude, natural};

use super::curve::Twist;
use super::descent::{Cursor, Order};
use super::{discriminant, trace};
use crate::certificate::{Certificate, Curve, Proof, Step};

pub struct Link {
    pub order: Order,
    /// Where to go on from, if it leads nowhere.
    pub found_at: Cursor,
    pub twist: Option<Twist>,
}

pub struct Chain {
    pub n: UBig,
    pub links: Vec<Link>,
    /// Of the search from the last number.
    pub cursor: Cursor,
}

fn trace_of(n: &UBig, order: &Order) -> IBig {
    IBig::from(n + 1u8) - &order.s * &order.r
}

impl Chain {
    pub fn new(n: UBig) -> Self {
        Self { n, links: Vec::new(), cursor: Cursor::default() }
    }

    /// The N of each link, and then the last R.
    pub fn numbers(&self) -> impl Iterator<Item = &UBig> {
        [&self.n].into_iter().chain(self.links.iter().map(|link| &link.order.r))
    }

    pub fn last(&self) -> &UBig {
        self.links.last().map_or(&self.n, |link| &link.order.r)
    }

    /// After so many rounds the last number is given up for another. The first has no other, and gets every discriminant.
    pub fn rounds(&self) -> usize {
        if self.links.is_empty() { 1000 } else { 4 }
    }

    pub fn has_ended(&self) -> bool {
        self.last().bit_len() <= 64
    }

    /// Unless a link lacks its curve.
    pub fn certificate(&self) -> Option<Certificate> {
        let step = |(n, Link { order, twist, .. }): (&UBig, &Link)| {
            let [parameter, t] =
                twist.clone().map(|twist| [twist.parameter, twist.t].map(IBig::from))?;
            let curve = match order.size {
                3 => Curve::Twist { a: IBig::ZERO, b: parameter, t },
                4 => Curve::Twist { a: parameter, b: IBig::ZERO, t },
                _ => Curve::Invariant { j: parameter, t },
            };
            Some(Step {
                s: order.s.clone().into(),
                proof: Proof::Curve { w: trace_of(n, order), curve },
            })
        };
        let steps = self.numbers().zip(&self.links).map(step).collect::<Option<_>>()?;
        Some(Certificate { n: self.n.clone(), steps })
    }

    /// The cursor's round and rank. Then for each link the same, |D|, S, R, and its twist's parameter and t, or two zeros.
    pub fn save(&self) -> Vec<Natural> {
        let words = |cursor: Cursor| [cursor.round, cursor.rank].map(UBig::from);
        let links = self.links.iter().flat_map(|Link { order, found_at, twist }| {
            let (Order { size, s, r }, [round, rank]) = (order.clone(), words(*found_at));
            let [parameter, t] =
                twist.clone().map(|twist| [twist.parameter, twist.t]).unwrap_or_default();
            [round, rank, size.into(), s, r, parameter, t]
        });
        words(self.cursor).into_iter().chain(links).map(|value| natural(&value)).collect()
    }

    /// If a search can have come to this.
    pub fn load(n: &UBig, saved: &[Natural]) -> Option<Self> {
        let values: Vec<_> = saved.iter().map(magnitude).collect();
        let word = |value: &UBig| u16::try_from(value).ok().map(usize::from);
        let cursor = |chain: &Self, round, rank| {
            let round = word(round).filter(|&round| round < chain.rounds())?;
            Some(Cursor { round, rank: word(rank)? })
        };
        let ([round, rank], rest) = values.split_first_chunk()?;
        let (links, []) = rest.as_chunks() else { return None };
        let mut chain = Self::new(n.clone());
        for [round, rank, size, s, r, parameter, t] in links {
            let size = u32::try_from(size).ok().filter(|&size| size < discriminant::LIMIT)?;
            let (order, n) = (Order { size, s: s.clone(), r: r.clone() }, chain.last());
            let fits = !chain.has_ended()
                && s < n
                && r < n
                && r.bit_len() > n.bit_len() / 2
                && discriminant::primes_of(size).is_some()
                && !trace::related(n, size, &trace_of(n, &order).unsigned_abs()).is_empty()
                && kashi_prime::is_prime(r);
            let twist =
                (!t.is_zero()).then(|| Twist { parameter: parameter.clone(), t: t.clone() });
            let found_at = cursor(&chain, round, rank)?;
            chain.links.push(fits.then_some(Link { order, found_at, twist })?);
        }
        chain.cursor = cursor(&chain, round, rank)?;
        Some(chain)
    }
}
