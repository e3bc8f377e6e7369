//! The comparison with a stored picture.

use std::path::Path;
use std::{env, fs, panic, process};

use ferrids::render::Simulator;

use crate::simulator::square;

#[test]
fn a_failure_says_why_and_leaves_pictures_until_it_is_mended() {
    if env::var_os("FERRIDS_ACCEPT").is_some() {
        // Nothing fails while that is set, so this test is run again without it.
        let mut again = process::Command::new(env::current_exe().unwrap());
        let output = again.arg("stored::a_failure").env_remove("FERRIDS_ACCEPT").output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        return assert!(report.contains("ok. 1 passed"), "{report}");
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("stored-{}", process::id()));
    let [path, new, diff] = ["a.png", "a.new.png", "a.diff.png"].map(|name| folder.join(name));
    let mut ds = Simulator::new();
    let blank = ds.picture();
    square(&mut ds.gl);
    let picture = ds.picture();
    let failure = || {
        let payload = panic::catch_unwind(|| picture.assert_matches(&path)).unwrap_err();
        *payload.downcast::<String>().unwrap()
    };

    let missing = failure();
    assert!(missing.contains("no stored picture") && missing.contains("FERRIDS_ACCEPT=1"));
    assert!(!path.exists());
    fs::write(&path, "text").unwrap();
    assert!(failure().contains("a.png: it cannot be read as a PNG"));
    blank.save(&path).unwrap();
    let message = failure();
    assert!(
        message.contains("12288 of its pixels differ, from (64, 48) to (191, 143)"),
        "{message}"
    );
    assert!(diff.exists());
    fs::copy(&new, &path).unwrap();
    picture.assert_matches(&path);
    assert!(!new.exists() && !diff.exists());
    fs::remove_dir_all(folder).unwrap();
}
