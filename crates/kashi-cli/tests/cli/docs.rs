//! Every command in a `console` block of the manual prints what the block shows.

use std::path::Path;
use std::process::Command;

/// In `expected`, a line of `...` stands for any number of lines.
fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[cfg(unix)]
#[test]
fn the_manual_is_right() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let binaries = Path::new(env!("CARGO_BIN_EXE_kashi")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for page in docs
        .chain([root.join("README.md")])
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
    {
        let (text, folder) =
            (std::fs::read_to_string(&page).unwrap(), tempfile::tempdir().unwrap());
        let blocks =
            text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let lines: Vec<_> = example.lines().collect();
            let script = lines[0].replace("cargo run --release --", "kashi");
            let run = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &path)
                .current_dir(&folder)
                .output()
                .unwrap();
            let (stdout, stderr) =
                (String::from_utf8_lossy(&run.stdout), String::from_utf8_lossy(&run.stderr));
            let right = matches!(run.status.code(), Some(0 | 1))
                && matches(&lines[1..], &stdout.lines().collect::<Vec<_>>());
            assert!(right, "{}: {script}\n{stdout}{stderr}", page.display());
            count += 1;
        }
        // A picture that a page draws is the one that is stored beside it.
        for drawn in std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap()) {
            if drawn.path().extension().is_some_and(|extension| extension == "svg") {
                let stored =
                    std::fs::read(root.join("docs/images").join(drawn.file_name())).unwrap();
                assert!(
                    stored == std::fs::read(drawn.path()).unwrap(),
                    "{:?} is out of date",
                    drawn.file_name()
                );
            }
        }
    }
    assert!(count >= 15, "only {count} commands were found");
}
