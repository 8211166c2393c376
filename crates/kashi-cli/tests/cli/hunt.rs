//! A checkpoint of a whole file.

use std::fs;
use std::path::Path;
use std::time::Duration;

use serde_json::Value;
use signal_hook::consts::{SIGKILL, SIGTERM};

use crate::lost_work::Running;
use crate::{command, kashi_in};

fn saved(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// The steps of the tests under way, with a million for each result.
fn work_done(saved: &Value) -> u64 {
    let results = saved["results"].as_array().unwrap().iter().filter(|result| result.is_string());
    let steps =
        saved["under_way"].as_array().unwrap().iter().map(|at| at["step"].as_u64().unwrap());
    1_000_000 * results.count() as u64 + steps.sum::<u64>()
}

#[test]
fn a_file_that_is_killed_again_and_again_ends_as_an_unbroken_run() {
    let file = "7\n2^\nABCD 3*2^$a+1 [189]\n20720\n-20000\nABC 2^$a-1\n19937\n11\n21701\n23209\n";
    for test in ["prp", "prove --trial 100"] {
        let folder = tempfile::tempdir().unwrap();
        let (folder, path) = (folder.path(), folder.path().join("state"));
        fs::write(folder.join("sieve"), file).unwrap();
        let unbroken = kashi_in(folder, &format!("prime {test} --input sieve --format json"));
        let arguments = format!("prime {test} --input sieve --format json --checkpoint state");
        let mut done = vec![0];
        for round in 0..14 {
            let mut command = command(&format!("{arguments} --threads {}", 1 + round % 3));
            command.current_dir(folder).env("KASHI_BACKEND", "portable");
            let mut running = Running::after_saving(&mut command, &path);
            std::thread::sleep(Duration::from_millis(7 * round));
            let signal = if round % 3 == 1 { SIGKILL } else { SIGTERM };
            crate::shell(&format!("kill -{signal} {}", running.0.id()), folder);
            running.0.wait().unwrap();
            done.push(work_done(&saved(&path)));
        }
        let paused = done.iter().filter(|done| *done % 1_000_000 > 0).count();
        assert!(done.is_sorted() && paused > 0, "{done:?}");
        for _ in 0..2 {
            let last = kashi_in(folder, &arguments);
            assert_eq!((last.status, &last.stdout), (2, &unbroken.stdout));
        }
        assert_eq!(work_done(&saved(&path)), 8_000_000);
    }
}

#[test]
fn a_damaged_save_gives_way_to_the_one_before() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, path) = (folder.path(), folder.path().join("state"));
    for (test, verdict) in [("prp", "probable-prime"), ("prove", "prime")] {
        let arguments = format!("prime {test} 3*2^42294+1 --checkpoint state");
        for _ in 0..2 {
            let mut command = command(&arguments);
            command.current_dir(folder).env("KASHI_BACKEND", "portable");
            Running::after_saving(&mut command, &path).end_by(SIGTERM);
        }
        let newest = fs::read(&path).unwrap();
        fs::write(&path, &newest[..newest.len() / 2]).unwrap();
        let run = kashi_in(folder, &arguments);
        assert_eq!((run.status, run.stdout), (0, format!("3*2^42294+1 {verdict}\n")));
        assert!(run.stderr.contains("the save before it") && !run.stderr.contains("step 0 "));
        assert!(run.stderr.contains("resuming at step"), "{}", run.stderr);
        // The save before is left behind, and must not be taken for the next test's.
        fs::remove_file(&path).unwrap();
    }
}

#[test]
fn a_checkpoint_is_for_one_command_and_one_input() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, sieve) = (folder.path(), folder.path().join("sieve"));
    let run = |arguments: &str| kashi_in(folder, &format!("prime {arguments} --checkpoint state"));
    fs::write(&sieve, "M7\nM13\n").unwrap();
    let first = run("prp --input sieve").ok().to_owned();
    let good = fs::read(folder.join("state")).unwrap();
    for other in [
        "prp --input sieve --base 5",
        "prp --input sieve --trial 9",
        "prove --input sieve",
        "prove M7",
    ] {
        run(other).refused("another command");
    }
    run("prp M7 M17").refused("other numbers");
    for piped in ["--input -", "-", "--input /dev/null"] {
        run(&format!("prp {piped}")).refused("read again");
    }
    run("prp --input missing").refused("cannot read missing");
    run("prp --input sieve --out state.previous").refused("same file");
    run("prp --input sieve --out ./sieve").refused("--out and --input name the same file");
    run("prp sieve").refused("put --input before it");
    fs::write(&sieve, "M7\nM17\n").unwrap();
    run("prp --input sieve").refused("has changed");
    assert_eq!(fs::read(folder.join("state")).unwrap(), good);
    fs::write(&sieve, "\u{feff}M7\r\nM13").unwrap();
    assert_eq!(run("prp --input sieve").ok(), first);

    fs::write(folder.join("other.previous"), "notes").unwrap();
    kashi_in(folder, "prime prp M7 --checkpoint other").refused("would replace");
    kashi_in(folder, "prime prp M7 --checkpoint missing/state").refused("cannot write");
}

/// The file has version 2 of the format. Its first result is false, so that it shows if the work is done again.
#[test]
fn a_stored_checkpoint_of_a_file_resumes() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("state"), include_str!("../checkpoint-2.json")).unwrap();
    let run = kashi_in(folder.path(), "prime prp M7 M521 --checkpoint state");
    assert_eq!(run.stdout, "M7 composite factor 5\nM521 probable-prime\n");
    assert!(run.stderr.contains("resuming at step 200 of 520"), "{}", run.stderr);
}
