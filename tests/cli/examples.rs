//! Every certificate in `examples/` is proved, and every one in `tests/false/` fails.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::case::Case;
use crate::common::{entries, has_program, root};

fn contents(folder: &Path) -> BTreeMap<PathBuf, String> {
    let read = |file: PathBuf| (file.file_name().unwrap().into(), fs::read_to_string(&file).unwrap());
    entries(folder).into_iter().map(read).collect()
}

/// After a change to an encoding, `DESVC_BLESS=1 cargo test` rewrites `obligations/`.
#[test]
fn obligations_holds_the_present_queries() {
    for kept in entries(&root().join("obligations")) {
        let case = Case::open(Path::new("examples").join(kept.file_name().unwrap()).join("certs.des"));
        case.run("prove", "certs.des", "--timeout 300 --dump-smt dump").exits(0);
        let dumped = contents(&case.into_folder().path("dump"));
        if std::env::var_os("DESVC_BLESS").is_some() {
            entries(&kept).iter().for_each(|file| fs::remove_file(file).unwrap());
            dumped.iter().for_each(|(file, text)| fs::write(kept.join(file), text).unwrap());
        }
        assert!(contents(&kept) == dumped, "{kept:?} is out of date: run `DESVC_BLESS=1 cargo test`");
    }
}

#[test]
fn the_examples_are_proved() {
    Case::all("examples").for_each(|case| case.is_proved());
}

#[test]
fn cvc5_confirms_the_examples() {
    if !has_program("cvc5") {
        return;
    }
    let (mut queries, mut confirmed) = (0, 0);
    for case in Case::all("examples").filter(|case| case.file.ends_with("certs.des")) {
        let report =
            case.run("prove", "certs.des", "--timeout 300 --recheck 'cvc5 --rlimit 100000'").exits(0).json();
        queries += report["recheck"]["queries"].as_u64().unwrap();
        confirmed += report["recheck"]["confirmed"].as_u64().unwrap();
    }
    println!("cvc5 confirmed {confirmed} of {queries}");
    assert!(confirmed * 100 >= queries * 95 && queries > 0);
}

#[test]
fn false_certificates_fail_where_they_say() {
    for case in Case::all("tests/false") {
        assert_eq!(case.check(|expectation| expectation.starts_with("failed")), 1, "{:?}", case.file);
    }
}

#[test]
fn every_example_has_a_false_twin() {
    for example in entries(&root().join("examples")).into_iter().filter(|entry| entry.is_dir()) {
        let twins = root().join("tests/false").join(example.file_name().unwrap());
        assert!(
            twins.exists() && entries(&twins).iter().any(|file| !file.ends_with("model.des")),
            "{example:?}"
        );
    }
}
