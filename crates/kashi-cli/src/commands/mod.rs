//! One module for each command.

pub mod chain;
pub mod completions;
pub mod explain;
pub mod info;
pub mod pow;
pub mod prime;
