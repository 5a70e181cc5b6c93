//! The whole prover on mutants of the examples: it never proves one in which the interpreter finds a violation.

use std::ops::Range;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::promises::keeps_its_promises;
use super::refute::refutations;
use super::{Check, Counts, ensure, patience, places, rounds, samples, unguarded};
use crate::check::{check, missing_clauses, testing};
use crate::interpret::Generator;
use crate::prove::{Verdict, prove};
use crate::source::{File, Sources};
use crate::system::System;

/// Words and operators, each in a group of those that may take its place. Longer ones come first.
const SWAPS: [&[&str]; 12] = [
    &["<=", ">=", "==", "!=", "<", ">"],
    &["&&", "||", "=>"],
    &["+", "-"],
    &["*", "/"],
    &["min", "max"],
    &["all", "any"],
    &["true", "false"],
    &["floor", "ceil"],
    &["count", "rate"],
    &["+=", "-=", ":="],
    &["mean", "frequency"],
    &["before", "within"],
];

/// The words, numbers and operators of a text.
pub fn tokens(text: &str) -> Vec<Range<usize>> {
    let class = |c: char| {
        [c.is_alphanumeric() || c == '_' || c == '.', "<>=!&|:+-".contains(c)].iter().position(|is| *is)
    };
    let characters: Vec<(usize, char)> = text.char_indices().collect();
    let runs = characters.chunk_by(|a, b| class(a.1).is_some() && class(a.1) == class(b.1));
    let range =
        |run: &[(usize, char)]| run[0].0..run[0].0 + run.iter().map(|(_, c)| c.len_utf8()).sum::<usize>();
    runs.filter(|run| !run[0].1.is_whitespace()).map(range).collect()
}

/// One random change, which may well leave the text ill formed or as it was.
fn mutate(text: &mut String, generator: &mut Generator) {
    let tokens = tokens(text);
    let mut range = tokens.choose(generator).unwrap().clone();
    let token = &text[range.clone()];
    let new = if let Some(group) = SWAPS.iter().find(|group| group.contains(&token)) {
        group.choose(generator).unwrap().to_string()
    } else if token == ";" {
        // The statement or clause is dropped, or doubled.
        range.start = text[..range.start].rfind([';', '{', '}']).map_or(0, |at| at + 1);
        text[range.clone()].repeat(2 * generator.random_range(0..2))
    } else if generator.random_ratio(1, 4) {
        text[tokens.choose(generator).unwrap().clone()].to_owned()
    } else {
        let change = ["+ 1", "- 1", "* 2", "/ 2", "* 1.001", "* 0.999", "+ 0.001", "- 0.001"]
            .choose(generator)
            .unwrap();
        format!("({token} {change})")
    };
    text.replace_range(range, &new);
}

fn mutant(example: &[String; 2], generator: &mut Generator) -> (System, Sources) {
    loop {
        let mut texts = example.clone();
        for _ in 0..generator.random_range(1..=2) {
            mutate(&mut texts[generator.random_range(0..2)], generator);
        }
        let sources = testing::sources(&texts[0], &texts[1]);
        match check(&sources, &[]).system {
            Some(system) if texts != *example && missing_clauses(&system).is_empty() => {
                return (system, sources);
            }
            _ => {}
        }
    }
}

fn try_mutant(system: &System, sources: &Sources, generator: &mut Generator, counts: &mut Counts) -> Check {
    let verdict = prove(system, sources, &unguarded(patience())).verdict;
    counts.add(format!("mutants {}", verdict.name()));
    let is_proved = verdict == Verdict::Proved;
    // A proof gets a longer look.
    let Some(found) =
        (0..if is_proved { 12 } else { 3 }).find_map(|_| refutations(system, 10, generator).pop())
    else {
        return if is_proved { keeps_its_promises(system, generator, counts) } else { Ok(()) };
    };
    counts.add("mutants that the interpreter refutes");
    ensure(!is_proved, || format!("{:#?}\n{}", found.violation, places::show(system, &found.probe)))
}

#[test]
fn no_refuted_mutant_is_proved() {
    let examples = samples::under("examples");
    let wanted = [("mutants failed", 6), ("mutants that the interpreter refutes", 6), ("mutants proved", 2)];
    rounds(&wanted, |generator, counts| {
        let (system, sources) = mutant(examples.choose(generator).unwrap(), generator);
        let texts = [File::Model, File::Certs].map(|file| sources.get(file).text()).concat();
        try_mutant(&system, &sources, generator, counts)
            .map_err(|error| format!("a false proof: {error}\n{texts}"))
    });
}
