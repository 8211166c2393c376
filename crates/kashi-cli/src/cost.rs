//! What to do about the libraries' estimates of time: warn of long work, and refuse hopeless work.

use std::fmt;

use crate::warning::warn;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const YEAR: f64 = 365.25 * 24.0 * HOUR;

/// Refuses work for which the system has not so many `bytes`.
pub fn reserve(bytes: usize) -> Result<(), String> {
    kashi::internal::memory::ask(bytes).map_err(|refusal| refusal.to_string())
}

/// A time.
#[derive(Clone, Copy)]
pub struct Estimate {
    seconds: f64,
    /// Of a time that may overflow any float, as a naive power's does.
    log2_seconds: Option<f64>,
}

impl Estimate {
    /// `2^log2_count` operations of `seconds` each.
    pub fn new(log2_count: f64, seconds: f64) -> Self {
        let log2 = log2_count + seconds.log2();
        Self { seconds: log2.exp2(), log2_seconds: Some(log2) }
    }

    pub fn of(seconds: f64) -> Self {
        Self { seconds, log2_seconds: None }
    }

    pub fn seconds(self) -> f64 {
        self.seconds
    }

    /// This and so many more `seconds`.
    pub fn plus(self, seconds: f64) -> Self {
        let sum = self.seconds + seconds;
        if sum.is_finite() { Self::of(sum) } else { self }
    }

    /// Refuses work of more than a year.
    pub fn within_limit(self, remedy: &str) -> Result<Self, String> {
        if self.seconds() > YEAR {
            return Err(format!("this would take {self}, and the limit is one year; {remedy}"));
        }
        Ok(self)
    }

    /// Applies the limit, and warns of long work.
    pub fn announce(self, remedy: &str) -> Result<(), String> {
        self.within_limit(remedy)?.warning().inspect(|warning| warn(warning));
        Ok(())
    }

    pub fn warning(self) -> Option<String> {
        (self.seconds() > HOUR).then(|| format!("this will take {self}"))
    }

    /// Nobody expects to wait for a number to be read, so there a minute is worth a warning.
    pub fn is_long_to_read(self) -> bool {
        self.seconds() > MINUTE
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.seconds();
        if seconds > 1e6 * YEAR {
            let log2 = self.log2_seconds.unwrap_or_else(|| seconds.log2());
            let digits = (log2 - YEAR.log2()) * 2f64.log10();
            return write!(f, "about 10^{digits:.0} years");
        }
        let units = [(YEAR, "years"), (24.0 * HOUR, "days"), (HOUR, "hours")];
        let (unit, name) =
            units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((MINUTE, "minutes"));
        let count = seconds / unit;
        write!(f, "about {count:.*} {name}", usize::from(count < 10.0))
    }
}
