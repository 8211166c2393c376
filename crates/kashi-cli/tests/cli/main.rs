//! The command, run as a user runs it.

mod ambiguity;
mod candidates;
mod certificates;
mod chain;
#[cfg(unix)]
mod docs;
mod explain;
mod files;
#[cfg(unix)]
mod hunt;
mod json;
mod key;
mod leak;
mod lesson;
#[cfg(target_os = "linux")]
mod limits;
mod lists;
#[cfg(unix)]
mod lost_work;
mod pow;
mod prime;
mod prove;
mod prp;
mod released;
mod shor;
#[cfg(target_os = "linux")]
mod terminal;
mod tips;

use std::io::Write;
use std::process::{Command, Stdio};

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

/// The command under test. Tests built for another CPU are given a script that emulates it.
fn executable() -> &'static str {
    option_env!("KASHI_TEST_EXECUTABLE").unwrap_or(env!("CARGO_BIN_EXE_kashi"))
}

/// The arguments are separated by single spaces.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(executable());
    command.args(arguments.split(' ')).env_remove("KASHI_BACKEND");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
    let writer = std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    // A command that refuses its arguments never reads its input.
    let _ = writer.join().unwrap();
    Run {
        status: output.status.code().expect("killed by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn kashi(arguments: &str) -> Run {
    run(&mut command(arguments), b"")
}

fn kashi_in(folder: &std::path::Path, arguments: &str) -> Run {
    run(command(arguments).current_dir(folder), b"")
}

fn piped(arguments: &str, input: &str) -> Run {
    run(&mut command(arguments), input.as_bytes())
}

/// Runs `script` in `folder`, where `kashi` is the command under test.
#[cfg(unix)]
fn shell(script: &str, folder: &std::path::Path) -> std::process::Output {
    let binaries = std::path::Path::new(executable()).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    Command::new("sh").args(["-c", script]).env("PATH", path).current_dir(folder).output().unwrap()
}

/// Lets commands be interrupted even if the tests run in the background or under `nohup`: they would
/// inherit a signal that is ignored here, but not one that is caught.
#[cfg(unix)]
fn stop_ignoring_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        let always = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(true));
        signal_hook::flag::register_conditional_default(signal, always).unwrap();
    }
}

impl Run {
    /// The output of a run that succeeded and said nothing else.
    #[track_caller]
    fn ok(&self) -> &str {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        self.stdout.strip_suffix('\n').unwrap_or(&self.stdout)
    }

    /// The output of a run that gave one warning, which holds each of `words`.
    #[track_caller]
    fn warned(&self, words: &[&str]) -> &str {
        let is_one =
            self.stderr.starts_with("kashi: warning: ") && self.stderr.lines().count() == 1;
        assert!(is_one && words.iter().all(|word| self.stderr.contains(word)), "{}", self.stderr);
        assert!(self.status < 2);
        self.stdout.trim_end()
    }

    #[track_caller]
    fn refused(&self, cause: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        assert!(self.stderr.contains(cause), "{}", self.stderr);
    }
}

#[test]
fn info_names_the_backend_that_the_cap_allows() {
    let capped = |cap| run(command("info --format json").env("KASHI_BACKEND", cap), b"");
    let info: serde_json::Value = serde_json::from_str(capped("").ok()).unwrap();
    let available = info["available"].as_array().unwrap();
    match std::env::consts::ARCH {
        // Which of the two is faster depends on the core.
        "aarch64" => assert!(info["backend"] == "arm64" || info["backend"] == "neon"),
        _ => assert_eq!(Some(&info["backend"]), available.last()),
    }
    for name in available.iter().map(|name| name.as_str().unwrap()) {
        assert!(capped(name).ok().contains(&format!(r#""backend":"{name}""#)));
    }
    capped("avx").refused("portable, adx, avx512, ifma, arm64, neon or wasm");
}

#[test]
fn speed_times_each_backend_at_each_length() {
    let info: serde_json::Value = serde_json::from_str(kashi("info --format json").ok()).unwrap();
    let (backends, run) =
        (info["available"].as_array().unwrap(), kashi("speed --bits 64 --bits 2^10 --format json"));
    let lines: Vec<serde_json::Value> =
        run.ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let expected =
        [64, 1024].into_iter().flat_map(|bits| backends.iter().map(move |name| (bits, name)));
    assert!(
        lines.iter().map(|line| (line["bits"].as_u64().unwrap(), &line["backend"])).eq(expected)
    );
    assert!(lines.iter().all(|line| line["seconds"].as_f64() > Some(0.0)));
    assert_eq!(
        [&lines[0]["kernel"], &lines[backends.len()]["kernel"]],
        ["word/portable", "columns/portable"]
    );
    kashi("speed --bits 1").refused("from 2");
    kashi("speed --bits 2^28").refused("one year");
}

#[test]
fn completions_and_help_describe_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(kashi(&format!("completions {shell}")).ok().contains("sliding-window"));
    }
    assert!(kashi("pow --help").ok().contains("Examples:"));
}
