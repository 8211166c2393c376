//! Options whose values are a library's own names.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Parses the name of one of `all`, and lists them in the help.
pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let named = move |text: String| {
        all.iter().copied().find(|&value| name(value) == text).expect("clap checked it")
    };
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).map(named)
}
