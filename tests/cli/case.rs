//! A certificate file whose comments say what the commands must make of it.
//!
//! | Comment | Meaning |
//! | --- | --- |
//! | `expect: proved`, `expect: failed CONDITION` | The verdict of `prove`, and one condition that fails. |
//! | `expect: unproved`, `expect: unrefuted` | Any verdict but `proved`; any but `failed` or an error. |
//! | `expect: warned` | `prove` warns, since the claim does not say what it seems to. |
//! | `expect: synth`, `expect: synth time` | `synth`, or `synth --time`, completes it. |
//! | `expect: synth none`, `expect: synth refuted` | The claim is false: `synth` does not exit 0; it exits 1. |
//! | `expect: synth unrefuted` | The claim is true, so `synth` does not exit 1. |
//! | `expect: synth beyond`, `expect: synth time beyond` | It is true, but out of the search's reach. |
//! | `expect: simulate` | `simulate` estimates the first claim's measure. |
//! | `params: NAME=VALUE ...` | Given to every command. |
//! | `never: PATTERN` | No line that `prove` prints matches this extended regular expression. |
//! | `time: VALUE with NAME=VALUE ...` | The exact value of the proved time bound. |
//! | `at-least: VALUE with ...`, `true: VALUE with ...` | The true mean time; the true value of the first claim's measure. |
//! | `slack: FACTOR`, `slack: FACTOR of the rest` | How far from the true value a bound that `synth` finds may be; or 1 less the bound from 1 less that value. |
//!
//! For `== ?`, both ends of the claim's `enclosure` are held against the true value. No case passes on a panic.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::common::{Folder, Ran, entries, root};

pub struct Case {
    pub file: PathBuf,
    text: String,
    folder: Folder,
}

/// A value that is known at some parameters.
struct Known {
    value: f64,
    /// How far off its digits may be, relatively.
    error: f64,
    flags: String,
}

impl Case {
    /// The model is beside the file, or else in the example of the folder's name.
    pub fn open(file: impl AsRef<Path>) -> Self {
        let file = root().join(file);
        let example = root().join("examples").join(file.parent().unwrap().file_name().unwrap());
        let model = fs::read_to_string(file.with_file_name("model.des"))
            .or_else(|_| fs::read_to_string(example.join("model.des")));
        let text = fs::read_to_string(&file).unwrap();
        Self { folder: Folder::with(&model.unwrap(), &text), file, text }
    }

    /// The cases in the folders of a folder.
    pub fn all(parent: &str) -> impl Iterator<Item = Self> {
        let folders = entries(&root().join(parent)).into_iter().filter(|entry| entry.is_dir());
        folders
            .flat_map(|folder| entries(&folder))
            .filter(|file| !file.ends_with("model.des"))
            .map(Self::open)
    }

    /// A folder with the case's `model.des` and `certs.des`.
    pub fn into_folder(self) -> Folder {
        self.folder
    }

    pub fn comments(&self, key: &str) -> Vec<&str> {
        let start = format!("// {key}:");
        self.text.lines().filter_map(|line| Some(line.strip_prefix(&start)?.trim())).collect()
    }

    fn known(&self, key: &str) -> Vec<Known> {
        let read = |line: &str| {
            let (number, params) = line.split_once(" with").unwrap_or((line, ""));
            let value = number.split('/').map(|part| part.parse::<f64>().unwrap()).reduce(|a, b| a / b);
            let mantissa = number.split('e').next().unwrap();
            let digits = mantissa.trim_start_matches(['0', '.']).chars().filter(char::is_ascii_digit).count();
            let is_rounded = key == "true" && number.contains(['.', 'e']) && digits < 6;
            Known { value: value.unwrap(), error: if is_rounded { 1e-2 } else { 1e-5 }, flags: flags(params) }
        };
        self.comments(key).into_iter().map(read).collect()
    }

    /// Runs a command on the case, with `--json`.
    pub fn run(&self, command: &str, certs: &str, more: &str) -> Ran {
        println!("{command} {} {more}", self.file.display());
        let params = flags(&self.comments("params").join(" "));
        let ran = self.folder.run(&format!("{command} model.des {certs} --json {params} {more}"));
        // A worker's panic leaves its obligation unknown, which many cases would accept.
        let has_panicked = ran.stderr.contains("panicked at") || ran.stdout.contains("internal error");
        assert!(!has_panicked && ran.code.is_some_and(|code| code <= 3), "{ran:?}");
        ran
    }

    fn proved(&self, certs: &str, more: &str) -> Value {
        self.run("prove", certs, &format!("--timeout 300 {more}")).exits(0).json()
    }

    /// Meets each of the case's expectations that `is_wanted`, and counts them.
    pub fn check(&self, is_wanted: impl Fn(&str) -> bool) -> usize {
        let wanted: Vec<&str> = self.comments("expect").into_iter().filter(|one| is_wanted(one)).collect();
        for expectation in &wanted {
            match expectation.split_once(' ').unwrap_or((expectation, "")) {
                ("proved", "") => self.is_proved(),
                ("warned", "") => self.is_warned(),
                ("failed", condition) => self.fails(condition),
                ("unproved", "") => drop(self.exits_with("prove", &[1, 2, 3])),
                ("unrefuted", "") => self.is_unrefuted(),
                ("synth", "none") => drop(self.exits_with("synth", &[1, 3])),
                ("synth", "unrefuted") => drop(self.exits_with("synth", &[0, 3])),
                ("synth", "refuted") => drop(self.run("synth", "certs.des", "--timeout 300").exits(1)),
                ("synth", "beyond" | "time beyond") => {}
                ("synth", "") => self.is_completed(""),
                ("synth", "time") => self.is_completed("--time"),
                ("simulate", "") => self.is_estimated(),
                _ => panic!("{:?} expects `{expectation}`, which no test knows", self.file),
            }
        }
        wanted.len()
    }

    fn exits_with(&self, command: &str, codes: &[i32]) -> Value {
        let ran = self.run(command, "certs.des", "--timeout 4");
        assert!(ran.code.is_some_and(|code| codes.contains(&code)), "{ran:?}");
        let report = ran.json();
        self.says_nothing_false(&report);
        report
    }

    fn says_nothing_false(&self, report: &Value) {
        for pattern in self.comments("never") {
            self.folder.write("summary.txt", report["summary"].as_str().unwrap_or_default());
            let summary = self.folder.path("summary.txt");
            let grep = Command::new("grep").args(["-E", "-e", pattern]).arg(summary).output().unwrap();
            assert_eq!(grep.status.code(), Some(1), "`{pattern}`: {grep:?}");
        }
    }

    fn is_warned(&self) {
        let report = self.run("prove", "certs.des", "--timeout 300").json();
        // That an obligation is open is a warning too, but none about the claim's meaning.
        let is_about_meaning = |one: &Value| one["severity"] == "warning" && one["code"] != "prove::unknown";
        assert!(report["diagnostics"].as_array().unwrap().iter().any(is_about_meaning), "{report:#}");
    }

    fn is_unrefuted(&self) {
        if self.exits_with("prove", &[0, 3])["verdict"] == "proved" {
            self.has_exact_times();
        }
    }

    pub fn is_proved(&self) {
        let report = self.proved("certs.des", "");
        assert_eq!(report["verdict"], "proved");
        self.says_nothing_false(&report);
        self.has_exact_times();
    }

    fn has_exact_times(&self) {
        for exact in self.known("time") {
            let bound = self.proved("certs.des", &exact.flags)["time_bound"]["value"].as_f64().unwrap();
            assert!((bound - exact.value).abs() <= exact.error * exact.value.max(1.0), "{bound}");
        }
    }

    fn fails(&self, condition: &str) {
        let report = self.run("prove", "certs.des", "--timeout 300").exits(1).json();
        let mut obligations = report["obligations"].as_array().unwrap().iter();
        let failed = obligations.find(|one| one["condition"] == condition && one["status"] == "failed");
        let failed = failed.unwrap_or_else(|| panic!("`{condition}` does not fail: {report:#}"));
        let fails_at_a_state = !["assumptions", "states"].contains(&condition);
        assert_eq!(failed["counterexample"].is_object(), fails_at_a_state, "{failed:#}");
    }

    fn is_completed(&self, flag: &str) {
        self.run("synth", "certs.des", &format!("-o found.des --timeout 300 {flag}")).exits(0);
        let report = self.proved("found.des", "");
        assert_eq!(report["time_bound"].is_object(), !flag.is_empty());
        for mean in self.known("at-least").iter().filter(|_| !flag.is_empty()) {
            self.is_near(&self.proved("found.des", &mean.flags)["time_bound"]["value"], mean, true);
        }
        let first = self.text.lines().find(|line| line.starts_with("claim")).unwrap_or_default();
        for truth in self.known("true").iter().filter(|_| first.contains("= ?")) {
            let claim = &self.proved("found.des", &truth.flags)["claims"][0];
            if first.contains("== ?") {
                self.is_near(&claim["enclosure"][0], truth, false);
                self.is_near(&claim["enclosure"][1], truth, true);
            } else {
                self.is_near(&claim["bound"]["value"], truth, first.contains("<= ?"));
            }
        }
        fs::remove_file(self.folder.path("found.des")).unwrap();
    }

    fn is_near(&self, bound: &Value, truth: &Known, is_upper: bool) {
        let bound = bound.as_f64().unwrap();
        let (low, high) = if is_upper { (truth.value, bound) } else { (bound, truth.value) };
        assert!(low <= high * (1.0 + truth.error), "{bound} is no bound on {}", truth.value);
        for slack in self.comments("slack") {
            let (factor, low, high) = match slack.strip_suffix(" of the rest") {
                Some(factor) => (factor, 1.0 - high, 1.0 - low),
                None => (slack, low, high),
            };
            let widest = low * factor.parse::<f64>().unwrap() * (1.0 + truth.error);
            assert!(high <= widest, "{bound} is too far from {}", truth.value);
        }
    }

    fn is_estimated(&self) {
        for truth in self.known("true") {
            let report = self.run("simulate", "certs.des", &truth.flags).json();
            let estimate = &report["claims"][0]["estimate"];
            let [mean, low, high] = [&estimate["mean"], &estimate["ci95"][0], &estimate["ci95"][1]]
                .map(|number| number.as_f64().unwrap());
            assert!(high - low <= 0.1 * truth.value, "{estimate}");
            assert!((mean - truth.value).abs() <= high - low + truth.error * truth.value, "{estimate}");
        }
    }
}

fn flags(params: &str) -> String {
    params.split_whitespace().map(|param| format!(" --param {param}")).collect()
}
