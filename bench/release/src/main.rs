//! Races two builds of this program, and fails if a row takes over 5% longer on this one.
//!
//! The arguments are the other build and a part of the rows' names. With none it is a worker, which
//! answers the index of a row with the seconds of one pass.

mod fermat;
mod forms;
mod rows;

use std::io::{BufRead, BufReader, Lines, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

/// A vector unit that has been idle starts slowly, so a turn lasts at least so long.
const TURN: Duration = Duration::from_millis(5);
const ROW: Duration = Duration::from_millis(1500);
const MIN_ROUNDS: usize = 3;
/// A row that is too slow gets so many races in all, since other work can only add time.
const TRIES: usize = 4;
const MOST_SLOWING: f64 = 1.05;

fn work() {
    let (rows, mut prepared) = (rows::all(), None);
    for line in std::io::stdin().lines() {
        let index: usize = line.unwrap().parse().unwrap();
        prepared.take_if(|(last, _)| *last != index);
        let (_, pass) = prepared.get_or_insert_with(|| (index, (rows[index].prepare)()));
        let (begun, mut best) = (Instant::now(), Duration::MAX);
        while best == Duration::MAX || begun.elapsed() < TURN {
            let start = Instant::now();
            pass();
            best = best.min(start.elapsed());
        }
        println!("{}", best.as_secs_f64());
    }
}

/// It ends when its input is closed.
struct Worker(Child, Lines<BufReader<ChildStdout>>);

impl Worker {
    fn start(program: &Path) -> Self {
        let mut command = Command::new(program);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, answers)
    }

    fn turn(&mut self, row: usize) -> f64 {
        writeln!(self.0.stdin.as_mut().unwrap(), "{row}").unwrap();
        self.1.next().expect("the worker answers").unwrap().parse().unwrap()
    }
}

fn main() -> ExitCode {
    let [other, wanted] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        work();
        return ExitCode::SUCCESS;
    };
    let programs = [std::env::current_exe().unwrap(), other.into()];
    println!("Kashi on `{}`\n\n| Work | Time over the release's |\n|---|--:|", kashi::backend());
    let (mut raced, mut slower) = (0, 0);
    for (index, row) in rows::all().iter().enumerate().filter(|row| row.1.name.contains(wanted)) {
        let mut best = [f64::INFINITY; 2];
        for _ in 0..TRIES {
            // New processes get new addresses, which alone can be worth a few percent.
            let (mut workers, start) =
                (programs.each_ref().map(|p| Worker::start(p)), Instant::now());
            for _ in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < ROW) {
                for (best, worker) in best.iter_mut().zip(&mut workers) {
                    *best = best.min(worker.turn(index));
                }
            }
            workers.into_iter().for_each(|mut worker| assert!(worker.0.wait().unwrap().success()));
            if best[0] <= MOST_SLOWING * best[1] {
                break;
            }
        }
        let is_slower = best[0] > MOST_SLOWING * best[1];
        let remark = if is_slower { ", too slow" } else { "" };
        println!("| {} | {:.3}{remark} |", row.name, best[0] / best[1]);
        (raced, slower) = (raced + 1, slower + usize::from(is_slower));
    }
    eprintln!("{slower} of {raced} rows are too slow");
    ExitCode::from(u8::from(slower > 0 || raced == 0))
}
