//! Work outlasts signals and second runs, and goes to the file that a link names.

use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command};
use std::time::Duration;

use serde_json::Value;
use signal_hook::consts::{SIGHUP, SIGINT, SIGKILL, SIGTERM};

use crate::{command, kashi_in, shell, stop_ignoring_signals};

/// No test waits for it to end.
const LONG_PROOF: &str = "prime prove 2^756839-1 --checkpoint";

fn step(path: &Path) -> u64 {
    serde_json::from_slice::<Value>(&fs::read(path).unwrap()).unwrap()["step"].as_u64().unwrap()
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
    names.sort();
    names
}

/// A command that is killed if a test fails.
pub struct Running(pub Child);

impl Running {
    /// Starts `command`, and waits for its first save to `path`. It catches signals from before then.
    pub fn after_saving(command: &mut Command, path: &Path) -> Self {
        stop_ignoring_signals();
        let version = || fs::metadata(path).map(|about| about.ino()).ok();
        let (before, mut this) = (version(), Self(command.spawn().unwrap()));
        while version() == before {
            assert!(this.is_alive(), "it ended early");
            std::thread::sleep(Duration::from_millis(5));
        }
        this
    }

    fn is_alive(&mut self) -> bool {
        self.0.try_wait().unwrap().is_none()
    }

    /// Lets it work for a moment first.
    fn send(&self, signal: i32) {
        std::thread::sleep(Duration::from_millis(300));
        assert!(shell(&format!("kill -{signal} {}", self.0.id()), "/".as_ref()).status.success());
    }

    pub fn end_by(mut self, signal: i32) {
        self.send(signal);
        assert_eq!(self.0.wait().unwrap().signal(), Some(signal));
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_killed_run_resumes_on_another_backend() {
    let folder = tempfile::tempdir().unwrap();
    let (path, arguments) =
        (folder.path().join("state"), "prime prove 2^44497-1 --checkpoint state");
    let steps = [SIGINT, SIGTERM, SIGHUP, SIGKILL].map(|signal| {
        let mut command = command(arguments);
        command.current_dir(&folder).env("KASHI_BACKEND", "portable");
        let mut proof = Running::after_saving(&mut command, &path);
        // As when its terminal has gone.
        drop((proof.0.stdout.take(), proof.0.stderr.take()));
        proof.end_by(signal);
        step(&path)
    });
    assert!(
        0 < steps[0] && steps[..3].is_sorted_by(|a, b| a < b) && steps[2] == steps[3],
        "{steps:?}"
    );
    let last = kashi_in(folder.path(), arguments);
    assert_eq!((last.status, &*last.stdout), (0, "2^44497-1 prime\n"));
    assert!(last.stderr.contains(&format!("resuming at step {}", steps[3])));
    assert_eq!(names(folder.path()), ["state", "state.previous"]);
}

/// QEMU before 8.2 catches these signals itself, and so hides from its guest that they were ignored.
#[cfg(any(target_arch = "x86_64", target_os = "macos"))]
#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    let ignoring = |signals: &str, arguments: &str| {
        let mut shell = Command::new("sh");
        let script = format!("trap '' {signals}; exec \"$0\" {arguments} >/dev/null 2>&1");
        shell.args(["-c", &script, crate::executable()]).current_dir(&folder);
        shell
    };
    for (names, ignored, last) in
        [("HUP INT", [SIGHUP, SIGINT], SIGTERM), ("INT TERM", [SIGINT, SIGTERM], SIGHUP)]
    {
        let proof =
            Running::after_saving(&mut ignoring(names, &format!("{LONG_PROOF} state")), &path);
        let first = step(&path);
        ignored.into_iter().for_each(|signal| proof.send(signal));
        proof.end_by(last);
        assert!(step(&path) > first);
    }
    let search =
        Running(ignoring("INT", "chain find 994660991 --exact --threads 1").spawn().unwrap());
    (0..3).for_each(|_| search.send(SIGINT));
    search.end_by(SIGTERM);
}

#[test]
#[cfg(target_os = "linux")]
fn a_search_that_is_told_to_end_keeps_its_best_chain() {
    stop_ignoring_signals();
    for signal in [SIGTERM, SIGHUP] {
        let folder = tempfile::tempdir().unwrap();
        let mut search = command("chain find 994660991 --exact --threads 1 --out best");
        let search = Running(search.current_dir(&folder).spawn().unwrap());
        let is_caught = || {
            let status =
                std::fs::read_to_string(format!("/proc/{}/status", search.0.id())).unwrap();
            let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
            u64::from_str_radix(mask.trim(), 16).unwrap() >> (signal - 1) & 1 == 1
        };
        while !is_caught() {
            std::thread::sleep(Duration::from_millis(5));
        }
        search.end_by(signal);
        assert!(kashi_in(folder.path(), "chain verify best").ok().contains("994660991"));
    }
}

#[test]
fn a_checkpoint_serves_one_proof_at_a_time() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, path) = (folder.path(), folder.path().join("state"));
    symlink("state", folder.join("link")).unwrap();
    // The file is new, and then is one that a crash has left.
    for name in ["link", "state"] {
        let mut first = command(&format!("{LONG_PROOF} {name}"));
        let first = Running::after_saving(first.current_dir(folder), &path);
        for second in [&format!("{LONG_PROOF} state"), "prime prove 2^521-1 --checkpoint ./link"] {
            kashi_in(folder, second).refused("in use by another proof");
        }
        first.end_by(SIGKILL);
        assert_eq!(names(folder), ["link", "state"]);
    }
}

#[test]
fn of_proofs_that_start_together_one_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = command(&format!("{LONG_PROOF} state"));
    let mut proofs = [(); 4].map(|()| Running(command.current_dir(&folder).spawn().unwrap()));
    for _ in 0..3000 {
        if proofs.iter_mut().map(Running::is_alive).filter(|&is_alive| is_alive).count() <= 1 {
            break;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    let mut statuses = proofs.map(|mut proof| proof.0.try_wait().unwrap().map(|end| end.code()));
    statuses.sort();
    assert_eq!(statuses, [None, Some(Some(2)), Some(Some(2)), Some(Some(2))]);
}

#[test]
fn a_dangling_link_stays_and_its_target_is_made() {
    for (arguments, start) in [
        ("pow 2 10 --out", "1024"),
        ("prime prove 2^521-1 --checkpoint", r#"{"format":"kashi-checkpoint""#),
        ("key gen ec --out", "-----BEGIN PRIVATE KEY"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::create_dir_all(folder.join("real/inner")).unwrap();
        // A relative target starts from the folder that the link is really in.
        let links = [
            ("first", "alias/second"),
            ("alias", "real/inner"),
            ("real/inner/second", "../made"),
            ("loop", "loop"),
            ("astray", "missing/made"),
        ];
        links.iter().for_each(|(link, target)| symlink(target, folder.join(link)).unwrap());
        kashi_in(folder, "prime prove 2^521-1 --checkpoint first --out real/made")
            .refused("same file");
        kashi_in(folder, &format!("{arguments} first")).ok();
        assert!(fs::read_to_string(folder.join("real/made")).unwrap().starts_with(start));
        kashi_in(folder, &format!("{arguments} loop")).refused("symbolic link");
        kashi_in(folder, &format!("{arguments} astray")).refused("cannot write");
        assert!(links.iter().all(|(link, _)| folder.join(link).is_symlink()));
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs strace"]
fn the_folder_is_synced_after_each_rename() {
    let folder = tempfile::tempdir().unwrap();
    let script = "strace -y -e trace=/^rename,fsync kashi prime prove 2^521-1 --checkpoint state --out result";
    let trace = String::from_utf8(shell(script, folder.path()).stderr).unwrap();
    let calls: Vec<_> = trace.lines().filter(|call| call.ends_with("= 0")).collect();
    let of_folder = format!("<{}>)", folder.path().canonicalize().unwrap().display());
    assert_eq!(calls.len(), 12, "{trace}");
    for [file, rename, folder] in calls.as_chunks().0 {
        let is_in_order =
            file.contains("fsync(") && rename.contains("rename") && folder.contains(&of_folder);
        assert!(is_in_order, "{trace}");
    }
}
