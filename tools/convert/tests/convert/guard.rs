//! A decoder's panic, as a user sees it.

use std::env;
use std::path::Path;
use std::process::Command;

use ferrids_convert::guarded;
use rayon::prelude::*;

/// It runs itself again, to see that process's standard error.
#[test]
fn a_panic_in_any_thread_is_a_quiet_error_that_names_the_file() {
    const NAME: &str = "guard::a_panic_in_any_thread_is_a_quiet_error_that_names_the_file";
    if env::var_os("FERRIDS_GUARD_TEST").is_none() {
        let mut again = Command::new(env::current_exe().unwrap());
        again.args([NAME, "--exact", "--nocapture"]).env("FERRIDS_GUARD_TEST", "1");
        let output = again.env_remove("FERRIDS_PANICS").output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(said.contains("outside") && !said.contains("inside"), "{said}");
        return;
    }
    let decoders: [fn(); 2] =
        [|| panic!("inside"), || (0..64).into_par_iter().for_each(|_| panic!("inside"))];
    for decode in decoders {
        let convert = || {
            decode();
            Ok(())
        };
        let error = format!("{:#}", guarded(Path::new("a.ogg"), convert).unwrap_err());
        assert!(error.starts_with("a.ogg: the converter failed"), "{error}");
    }
    assert!(std::panic::catch_unwind(|| panic!("outside")).is_err());
}
