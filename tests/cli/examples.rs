//! Every certificate in `examples/` is proved, and every one in `tests/false/` fails.
//!
//! Comments state the rest: `// expect: failed CONDITION`, and `// time: VALUE with NAME=VALUE ...` for an exact
//! time bound. A false certificate without a model beside it is for the example of the same name.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::common::{Folder, Ran, entries, root};

fn certificates(folder: &Path) -> Vec<PathBuf> {
    entries(folder).into_iter().filter(|file| !file.ends_with("model.des")).collect()
}

fn headers(certs: &Path, key: &str) -> Vec<String> {
    let text = fs::read_to_string(certs).unwrap();
    text.lines().filter_map(|line| line.strip_prefix(key)).map(str::to_owned).collect()
}

fn prove(scratch: &Folder, certs: &Path, flags: &[String]) -> Value {
    let example = root().join("examples").join(certs.parent().unwrap().file_name().unwrap());
    let model = [certs.with_file_name("model.des"), example.join("model.des")]
        .into_iter()
        .find(|model| model.exists());
    let mut command = scratch.command(&["prove", "--json", "--timeout", "300"]);
    let ran = Ran::from(command.arg(model.unwrap()).arg(certs).args(flags).output().unwrap());
    let report = ran.json();
    assert_eq!(ran.code, Some(if report["verdict"] == "proved" { 0 } else { 1 }), "{certs:?}: {report:#}");
    report
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, String> {
    let read = |file: PathBuf| (file.file_name().unwrap().into(), fs::read_to_string(&file).unwrap());
    if folder.exists() { entries(folder).into_iter().map(read).collect() } else { BTreeMap::new() }
}

/// After a change to an encoding, `DESVC_BLESS=1 cargo test` rewrites `obligations/`.
#[test]
fn the_examples_are_proved_by_the_queries_in_obligations() {
    let (examples, mut stale) = (entries(&root().join("examples")), Vec::new());
    for example in &examples {
        let (scratch, name) = (Folder::empty(), example.file_name().unwrap());
        let report = prove(&scratch, &example.join("certs.des"), &["--dump-smt=dump".to_owned()]);
        assert_eq!(report["verdict"], "proved", "{example:?}: {report:#}");
        let (kept, dumped) = (root().join("obligations").join(name), contents(&scratch.path("dump")));
        for obligation in report["obligations"].as_array().unwrap() {
            assert!(
                dumped.contains_key(Path::new(&format!("{}.1.smt2", obligation["id"].as_str().unwrap())))
            );
        }
        if std::env::var_os("DESVC_BLESS").is_some() {
            let _ = fs::remove_dir_all(&kept);
            fs::create_dir_all(&kept).unwrap();
            dumped.iter().for_each(|(file, text)| fs::write(kept.join(file), text).unwrap());
        }
        stale.extend((contents(&kept) != dumped).then_some(name));
    }
    assert!(stale.is_empty(), "obligations/ is out of date for {stale:?}: run `DESVC_BLESS=1 cargo test`");
    assert_eq!(entries(&root().join("obligations")).len(), examples.len());
}

#[test]
fn further_certificates_are_proved_and_time_bounds_are_exact() {
    let scratch = Folder::empty();
    for certs in entries(&root().join("examples")).iter().flat_map(|example| certificates(example)) {
        if !certs.ends_with("certs.des") {
            assert_eq!(prove(&scratch, &certs, &[])["verdict"], "proved", "{certs:?}");
        }
        for line in headers(&certs, "// time: ") {
            let (exact, params) = line.split_once(" with").unwrap();
            let exact =
                exact.split('/').map(|part| part.parse::<f64>().unwrap()).reduce(|a, b| a / b).unwrap();
            let flags: Vec<String> =
                params.split_whitespace().map(|param| format!("--param={param}")).collect();
            let bound = prove(&scratch, &certs, &flags)["time_bound"].clone();
            assert!(
                bound["value"].as_f64().is_some_and(|value| (value - exact).abs() < 1e-9),
                "{certs:?}: {bound}"
            );
        }
    }
}

#[test]
fn false_certificates_fail_where_they_say() {
    let scratch = Folder::empty();
    for certs in entries(&root().join("tests/false")).iter().flat_map(|folder| certificates(folder)) {
        let (condition, report) = (&headers(&certs, "// expect: failed ")[0], prove(&scratch, &certs, &[]));
        let mut obligations = report["obligations"].as_array().unwrap().iter();
        let failed = obligations.find(|one| one["condition"] == **condition && one["status"] == "failed");
        let failed = failed.unwrap_or_else(|| panic!("{certs:?}: {report:#}"));
        assert_eq!(failed["counterexample"].is_object(), condition != "assumptions", "{certs:?}");
    }
}

#[test]
fn every_example_has_a_false_twin() {
    for example in entries(&root().join("examples")) {
        let twins = root().join("tests/false").join(example.file_name().unwrap());
        assert!(twins.exists() && !certificates(&twins).is_empty(), "{example:?}");
    }
}
