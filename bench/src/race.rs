//! Timing contenders against each other.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rug::Integer;

/// How long one timed turn lasts, unless a single pass over the inputs takes longer. Short turns
/// are likelier to fall in a quiet moment.
const TURN: Duration = Duration::from_millis(1);

const MIN_ROUNDS: u32 = 3;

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

/// Prints races as the rows of a Markdown table.
pub struct Table {
    budget: Duration,
}

impl Table {
    pub fn new(title: &str, budget: Duration) -> Self {
        println!("\n### {title}\n");
        println!("| Work | Kashi | Speed-up | Floor | Each peer's time over Kashi's |");
        println!("|---|--:|--:|--:|---|");
        Self { budget }
    }

    /// Checks that all agree, then times them in interleaved rounds and keeps the best of each.
    /// The first contender is Kashi. The speed-up is over the fastest of the next `rivals`; any
    /// after those are shown for comparison.
    pub fn race(&self, row: Row<'_>, mut contenders: Vec<Contender<'_>>) {
        for peer in &contenders[1..] {
            let agree = !peer.answers.is_empty() && peer.answers == contenders[0].answers;
            assert!(agree, "{}: {} disagrees with Kashi", row.work, peer.name);
        }
        let mut best = vec![f64::INFINITY; contenders.len()];
        let start = Instant::now();
        for _ in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < self.budget) {
            for (best, contender) in best.iter_mut().zip(&mut contenders) {
                *best = best.min(contender.turn());
            }
        }
        let names = contenders.iter().map(|contender| contender.name);
        self.report(row, &names.zip(best).collect::<Vec<_>>());
    }

    /// Prints a row from each contender's name and time, Kashi's first.
    pub fn report(&self, row: Row<'_>, times: &[(&str, f64)]) {
        let ratios = times[1..].iter().map(|&(name, time)| (name, time / times[0].1));
        let speed_up =
            ratios.clone().take(row.rivals).fold(f64::INFINITY, |least, peer| least.min(peer.1));
        let peers: Vec<_> = ratios.map(|(name, ratio)| format!("{name} {ratio:.2}")).collect();
        println!(
            "| {} | {} | {speed_up:.2} | {:.2}{} | {} |",
            row.work,
            seconds(times[0].1 / row.items as f64),
            row.floor,
            if speed_up < row.floor { " **missed**" } else { "" },
            peers.join(", "),
        );
    }

    /// For random searches, whose answers differ: `row.items` interleaved runs of each, all counted.
    /// `valid` checks every answer, outside the timing.
    pub fn means(
        &self,
        row: Row<'_>,
        contenders: &[(&str, &dyn Fn() -> Integer)],
        valid: impl Fn(&Integer) -> bool,
    ) {
        let mut totals: Vec<_> = contenders.iter().map(|&(name, _)| (name, 0.0)).collect();
        for _ in 0..row.items {
            for ((name, search), (_, total)) in contenders.iter().zip(&mut totals) {
                let start = Instant::now();
                let answer = search();
                *total += start.elapsed().as_secs_f64();
                assert!(valid(&answer), "{}: {name} gave a wrong answer", row.work);
            }
        }
        self.report(row, &totals);
    }
}

/// What a race is, and how it is judged.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub work: &'a str,
    pub floor: f64,
    /// The time shown is for one of this many items.
    pub items: usize,
    pub rivals: usize,
}

impl<'a> Row<'a> {
    pub fn new(work: &'a str, floor: f64, items: usize) -> Self {
        Self { work, floor, items, rivals: usize::MAX }
    }
}

fn seconds(time: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| time >= unit.0).unwrap_or((1e-9, "ns"));
    let value = time / scale;
    format!("{value:.*} {unit}", 2 - value.log10().clamp(0.0, 2.0) as usize)
}
