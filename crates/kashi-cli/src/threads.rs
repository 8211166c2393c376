//! The `--threads` option.

use clap::Args;

#[derive(Args)]
pub struct Threads {
    /// How many threads compute [default: one for each core]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// Starts the pool that the libraries will use.
    pub fn start(&self) -> Result<(), String> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.build_global()
            .map_err(|error| format!("cannot start threads: {error}; try a lower --threads"))
    }
}
