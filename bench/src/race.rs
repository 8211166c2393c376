//! Timing contenders against each other.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rug::Integer;

/// How long one timed turn lasts, unless a single pass over the inputs takes longer. Short turns
/// are likelier to fall in a quiet moment.
const TURN: Duration = Duration::from_millis(1);

const MIN_ROUNDS: u32 = 3;

/// A contender keeps the core for so long, since a vector unit that has been idle starts slowly.
const WARM_UP: Duration = Duration::from_millis(5);

/// One implementation, ready to run on inputs that are already in its own types.
pub struct Contender<'a> {
    name: &'static str,
    answers: Vec<Integer>,
    pass: Box<dyn FnMut() + 'a>,
    passes: u32,
}

impl<'a> Contender<'a> {
    /// `pass` does all of the work once. `answers` reads its output, outside the timing.
    pub fn whole<O>(
        name: &'static str,
        mut pass: impl FnMut() -> O + 'a,
        answers: impl FnOnce(O) -> Vec<Integer>,
    ) -> Self {
        let start = Instant::now();
        let output = pass();
        let passes = TURN.div_duration_f64(start.elapsed()).clamp(1.0, 1e6) as u32;
        Self {
            name,
            answers: answers(output),
            pass: Box::new(move || drop(black_box(pass()))),
            passes,
        }
    }

    /// Calls `work` on each input in turn.
    pub fn each<I: 'a, O>(
        name: &'static str,
        inputs: impl IntoIterator<Item = I>,
        mut work: impl FnMut(&I) -> O + 'a,
        answer: impl Fn(&O) -> Integer,
    ) -> Self {
        let inputs: Vec<I> = inputs.into_iter().collect();
        Self::whole(
            name,
            move || inputs.iter().map(|input| work(black_box(input))).collect(),
            |outputs: Vec<O>| outputs.iter().map(answer).collect(),
        )
    }

    fn turn(&mut self) -> f64 {
        let start = Instant::now();
        for _ in 0..self.passes {
            (self.pass)();
        }
        start.elapsed().as_secs_f64() / f64::from(self.passes)
    }
}

/// Each contender's name and its time for one pass, Kashi's first.
pub type Times = Vec<(&'static str, f64)>;

/// Checks that all agree, then times them in interleaved rounds and keeps the best of each.
pub fn measure(work: &str, mut contenders: Vec<Contender<'_>>, budget: Duration) -> Times {
    for peer in &contenders[1..] {
        let agree = !peer.answers.is_empty() && peer.answers == contenders[0].answers;
        assert!(agree, "{work}: {} disagrees with Kashi", peer.name);
    }
    let mut best = vec![f64::INFINITY; contenders.len()];
    let start = Instant::now();
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < budget) {
        for (best, contender) in best.iter_mut().zip(&mut contenders) {
            let begun = Instant::now();
            loop {
                *best = best.min(contender.turn());
                if begun.elapsed() >= WARM_UP {
                    break;
                }
            }
        }
    }
    contenders.iter().map(|contender| contender.name).zip(best).collect()
}

/// The fastest peer's time over Kashi's.
pub fn speed_up(times: &[(&str, f64)]) -> f64 {
    times[1..].iter().fold(f64::INFINITY, |least, peer| least.min(peer.1)) / times[0].1
}

/// Prints races as the rows of a Markdown table.
pub struct Table {
    budget: Duration,
}

impl Table {
    /// The `title` is its name in `floors.tsv`.
    pub fn new(title: &str, budget: Duration) -> Self {
        println!("\n### {title}\n");
        println!("| Work | Kashi | Speed-up | Each peer's time over Kashi's |");
        println!("|---|--:|--:|---|");
        Self { budget }
    }

    /// Measures and prints a row. The first contender is Kashi.
    pub fn race(&self, row: Row<'_>, contenders: Vec<Contender<'_>>) {
        self.report(row, &measure(row.work, contenders, self.budget));
    }

    /// Prints a row from each contender's name and time, Kashi's first.
    pub fn report(&self, row: Row<'_>, times: &[(&str, f64)]) {
        let speed_up = speed_up(times);
        let ratio = |(name, time): &(&str, f64)| format!("{name} {:.2}", time / times[0].1);
        println!(
            "| {} | {} | {speed_up:.2} | {} |",
            row.work,
            seconds(times[0].1 / row.items as f64),
            times[1..].iter().map(ratio).collect::<Vec<_>>().join(", "),
        );
    }
}

/// For random searches, whose answers differ: the time of so many interleaved `runs` of each, all
/// counted. `valid` checks every answer, outside the timing.
pub fn totals<const N: usize>(
    runs: usize,
    contenders: [(&'static str, &dyn Fn() -> Integer); N],
    valid: impl Fn(&Integer) -> bool,
) -> [(&'static str, f64); N] {
    let mut totals = contenders.map(|(name, _)| (name, 0.0));
    for _ in 0..runs {
        for ((name, search), (_, total)) in contenders.iter().zip(&mut totals) {
            let start = Instant::now();
            let answer = search();
            *total += start.elapsed().as_secs_f64();
            assert!(valid(&answer), "{name} gave a wrong answer");
        }
    }
    totals
}

/// What a race is.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub work: &'a str,
    /// The time shown is for one of this many items.
    pub items: usize,
}

impl<'a> Row<'a> {
    pub fn new(work: &'a str, items: usize) -> Self {
        Self { work, items }
    }
}

fn seconds(time: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| time >= unit.0).unwrap_or((1e-9, "ns"));
    let value = time / scale;
    format!("{value:.*} {unit}", 2 - value.log10().clamp(0.0, 2.0) as usize)
}
