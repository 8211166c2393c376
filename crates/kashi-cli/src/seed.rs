//! The `--seed` option.

use clap::Args;
use rand::SeedableRng;
use rand::rngs::{ChaCha20Rng, SysRng};

#[derive(Args)]
pub struct Seed {
    /// Repeat the same random choices; never use this for a secret
    #[arg(long, value_parser = crate::number::count::<u64>)]
    seed: Option<u64>,
}

impl Seed {
    pub fn generator(&self) -> Result<ChaCha20Rng, String> {
        match self.seed {
            Some(seed) => Ok(ChaCha20Rng::seed_from_u64(seed)),
            None => ChaCha20Rng::try_from_rng(&mut SysRng)
                .map_err(|error| format!("the system gave no random numbers: {error}")),
        }
    }
}
