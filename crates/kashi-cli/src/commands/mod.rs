//! One module for each command.

pub mod completions;
pub mod info;
pub mod pow;
pub mod prime;
