//! Runs the snippets of the README and of `docs/`, each page in a folder that holds a copy of `examples/`.
//!
//! | Fence | What is done |
//! | --- | --- |
//! | `des model` | Saved as `model.des`, and checked. |
//! | `des spec` | Saved as `certs.des`, and checked. |
//! | `des certs`, `des certs failed` | Saved as `certs.des`, and proved or refuted. |
//! | `console` | Each `$` line is run. The lines below it must be its output, where `...` skips any. |
//! | `sh` | Lines that start `desvc` through cargo are run. The others install or build. |

use std::fs;
use std::path::Path;

use crate::common::{Folder, entries, root};

/// Fences of other programs' languages, and diagrams.
const FOREIGN: [&str; 5] = ["text", "lua", "toml", "python", "json"];

#[test]
fn every_snippet_runs() {
    let pages = entries(&root().join("docs")).into_iter().chain([root().join("README.md")]);
    let run: usize =
        pages.filter(|page| page.extension().is_some_and(|e| e == "md")).map(|page| run_page(&page)).sum();
    assert!(run > 20, "only {run} snippets were found");
}

fn run_page(page: &Path) -> usize {
    let (text, folder) = (fs::read_to_string(page).unwrap(), Folder::empty());
    let examples = entries(&root().join("examples"));
    for file in examples.iter().filter(|entry| entry.is_dir()).flat_map(|example| entries(example)) {
        folder.write(file.strip_prefix(root()).unwrap().to_str().unwrap(), fs::read(&file).unwrap());
    }
    let blocks: Vec<(&str, &str)> =
        text.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
    for &(fence, body) in &blocks {
        println!("{}: {fence}\n{body}", page.display());
        let saved = |file: &str, command: &str, code: i32| {
            folder.write(file, format!("{body}\n"));
            folder.run(command).exits(code);
        };
        match fence {
            "des model" => saved("model.des", "check model.des", 0),
            "des spec" => saved("certs.des", "check model.des certs.des", 0),
            "des certs" => saved("certs.des", "prove model.des certs.des", 0),
            "des certs failed" => saved("certs.des", "prove model.des certs.des", 1),
            "console" => {
                format!("\n{body}").split("\n$ ").skip(1).for_each(|exchange| converse(&folder, exchange))
            }
            "sh" => {
                let runs = body.lines().filter_map(|line| line.strip_prefix("cargo run --release -- "));
                runs.for_each(|line| drop(folder.run(line).exits(0)));
            }
            _ => assert!(FOREIGN.contains(&fence), "no test knows the fence `{fence}`"),
        }
    }
    blocks.len()
}

fn converse(folder: &Folder, exchange: &str) {
    let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
    let output = match command.split_once(' ').unwrap() {
        ("cat", file) => folder.read(file),
        ("desvc", arguments) => {
            let ran = folder.run(arguments);
            assert!(matches!(ran.code, Some(0)) || !expected.trim().is_empty(), "{ran:?}");
            ran.stderr + &ran.stdout
        }
        _ => panic!("no test knows the command `{command}`"),
    };
    let (mut lines, mut skipping) = (output.lines().map(str::trim).filter(|line| !line.is_empty()), false);
    for wanted in expected.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if wanted != "..." {
            let found = if skipping { lines.find(|line| *line == wanted) } else { lines.next() };
            assert_eq!(found, Some(wanted), "`{command}` printed\n{output}");
        }
        skipping = wanted == "...";
    }
}
