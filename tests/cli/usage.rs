//! First contact: help, version, `new`, completions, the manual, and the manners of a Unix program.

use crate::common::{CERTS, Folder, MODEL, Ran};

#[test]
fn the_version_names_z3() {
    Folder::empty().run("--version").exits(0).says(concat!("desvc ", env!("CARGO_PKG_VERSION"), " (Z3 5."));
}

#[test]
fn every_subcommand_has_an_example_and_a_manual_page() {
    let folder = Folder::empty();
    let help = folder.run("--help").exits(0).stdout;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<_> = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.contains(&"check"), "{help}");
    for name in names.iter().filter(|name| !matches!(**name, "" | "help")) {
        let help = folder.run(&format!("{name} --help")).exits(0).stdout;
        assert!(
            help.split_once("Example").is_some_and(|(_, example)| example.contains(&format!("desvc {name}"))),
            "{help}"
        );
        folder.run(&format!("man {name}")).exits(0).says(&format!(".TH desvc-{name}"));
    }
    folder.run("man").exits(0).says(".TH desvc");
    folder.run("man nothing").exits(2);
    folder.run("completions bash").exits(0).says("--param");
}

#[test]
fn usage_errors_are_json_when_that_is_asked_for() {
    let folder = Folder::with(MODEL, CERTS);
    for line in [
        "check --json",
        "check model.des --json --jsno",
        "check model.des --json --param mu",
        "check gone.des --json",
    ] {
        let report = folder.run(line).exits(2).json();
        assert_eq!(report["verdict"], "error");
        assert!(
            report["diagnostics"][0]["message"].as_str().is_some_and(|message| message.len() > 10),
            "{report}"
        );
    }
    assert_eq!(folder.run("check").exits(2).stdout, "");
}

#[test]
fn new_writes_files_that_check_and_overwrites_nothing() {
    let folder = Folder::empty();
    folder.run("new 'my queue'").exits(0).says("desvc prove 'my queue/model.des' 'my queue/certs.des'");
    assert_eq!(folder.run("check 'my queue/certs.des'").exits(0).stderr, "");
    folder.write("old/certs.des", "mine");
    folder.run("new old").exits(2).says("already there");
    assert_eq!(folder.read("old/certs.des"), "mine");
    assert!(!folder.path("old/model.des").exists());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(MODEL, CERTS);
    for args in [&["--help"][..], &["man"], &["completions", "zsh"], &["check", "model.des", "--json"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::from(folder.command(args).stdout(writer).output().unwrap());
        assert_eq!(ran.exits(0).stderr, "");
    }
}
