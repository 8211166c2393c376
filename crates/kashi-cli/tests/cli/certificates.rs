//! `kashi prime prove --certificate`, and `kashi prime verify`.

use std::fs;

use serde_json::{Value, json};

use crate::{command, kashi, kashi_in, piped, run};

const N: &str = "1267650600228229401496703205653";

#[test]
fn both_formats_are_written_and_verified() {
    let folder = tempfile::tempdir().unwrap();
    let kashi = |arguments: &str| kashi_in(folder.path(), &format!("prime {arguments}"));
    let read = || fs::read_to_string(folder.path().join("proof")).unwrap();
    for (format, start) in [("", "[[1267"), (" --certificate-format primo", "[PRIMO - ")] {
        assert_eq!(
            kashi(&format!("prove 2^100+277 --certificate proof{format}")).ok(),
            "2^100+277 prime"
        );
        assert!(read().starts_with(start));
        assert_eq!(kashi("verify proof").ok(), format!("{N} prime"));
        kashi(&format!("prove 101 --certificate proof{format}")).ok();
        assert_eq!(kashi("verify proof --format json").ok(), r#"{"n":"101","result":"prime"}"#);
    }
    assert!(kashi("prove M127 --certificate proof --format json").ok().contains("ecpp"));
    let before = read();
    for n in ["2^128+1", "91", "1", "-7"] {
        assert_eq!(
            (kashi(&format!("prove {n} --certificate proof")).status, read()),
            (1, before.clone())
        );
    }
    for (arguments, cause) in [
        ("M9689 --certificate proof", "8,192 bits"),
        ("3*2^20909+1 --certificate proof", "without --certificate"),
        ("7 11 --certificate proof", "cannot be used"),
        ("- --certificate proof", "one number"),
        ("7 --certificate-format primo", "--certificate <FILE>"),
        ("7 --certificate missing/proof", "cannot write to --certificate"),
        ("7 --certificate proof --out ./proof", "same file"),
        ("7 --certificate new --checkpoint new", "same file"),
    ] {
        kashi(&format!("prove {arguments}")).refused(cause);
    }
    assert_eq!(read(), before);
}

#[test]
fn a_seed_gives_one_certificate_on_any_threads_and_backend() {
    let certificate = |options: &str, backend: &str| {
        let mut command = command(&format!("prime prove 10^120+79 --certificate - {options}"));
        run(command.env("KASHI_BACKEND", backend), b"").ok().to_owned()
    };
    let first = certificate("--threads 1", kashi::backend());
    assert_eq!(certificate("--threads 5 --seed 0", "portable"), first);
    assert_ne!(certificate("--seed 9", kashi::backend()), first);
}

#[test]
fn a_bad_step_is_named_and_a_bad_file_is_refused() {
    let good = kashi("prime prove 10^60+7 --certificate - --certificate-format primo").stdout;
    let good = good.rsplit_once("\n10^60").unwrap().0;
    let bad = good.replace("[2]\nS=$", "[2]\nS=$1");
    let answer = piped("prime verify -", &bad);
    assert_eq!(
        (answer.status, &*answer.stdout),
        (1, "step 2 is invalid: S does not divide the order of the group\n")
    );
    let object: Value =
        serde_json::from_str(&piped("prime verify - --format json", &bad).stdout).unwrap();
    assert_eq!((&object["result"], &object["step"]), (&json!("invalid"), &json!(2)));

    let wide: Vec<_> = format!("\u{feff}{}", good.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert!(run(&mut command("prime verify -"), &wide).ok().ends_with("007 prime"));
    for (text, cause) in [
        (String::new(), "neither"),
        (good[..good.find("[2]").unwrap()].into(), "TestCount"),
        ("9".repeat(10_000), "2^15 bits"),
        (" \n".repeat(1 << 10).replace(' ', &" ".repeat(1 << 16)), "64 MiB"),
    ] {
        piped("prime verify -", &text).refused(cause);
    }
    kashi("prime verify missing").refused("cannot read missing");
}

#[cfg(unix)]
#[test]
fn a_proof_by_curves_survives_signals() {
    use crate::lost_work::Running;
    use signal_hook::consts::{SIGKILL, SIGTERM};

    let folder = tempfile::tempdir().unwrap();
    let (folder, path) = (folder.path(), folder.path().join("state"));
    let unbroken = kashi("prime prove 10^299+669 --certificate -").stdout;
    let arguments = "prime prove 10^299+669 --certificate - --checkpoint state";
    for signal in [SIGTERM, SIGKILL, SIGTERM] {
        let mut command = command(arguments);
        command.current_dir(folder).env("KASHI_BACKEND", "portable");
        let mut running = Running::after_saving(&mut command, &path);
        std::thread::sleep(std::time::Duration::from_millis(100));
        crate::shell(&format!("kill -{signal} {}", running.0.id()), folder);
        running.0.wait().unwrap();
    }
    let last = kashi_in(folder, arguments);
    assert!(last.stdout == unbroken && last.stderr.contains("resuming"), "{}", last.stderr);
    kashi_in(folder, &format!("{arguments} --seed 1")).refused("another test");
}

/// Each file is a proof that was stopped about half way.
#[test]
fn stored_checkpoints_resume() {
    let folder = tempfile::tempdir().unwrap();
    for (n, text) in [
        ("10^99+289", include_str!("../checkpoint-ecpp.json")),
        ("1021#+1", include_str!("../checkpoint-pocklington.json")),
        ("166!-1", include_str!("../checkpoint-morrison.json")),
    ] {
        fs::write(folder.path().join("state"), text).unwrap();
        let run = kashi_in(folder.path(), &format!("prime prove {n} --checkpoint state"));
        assert_eq!(run.stdout, format!("{n} prime\n"), "{}", run.stderr);
        assert!(run.stderr.contains("resuming") && !run.stderr.contains("step 0 "));
    }
}
