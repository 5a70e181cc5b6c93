//! The generators draw the whole language. This fails when the language gains what they do not.

use rand::SeedableRng;

use super::generate::Writer;
use crate::check::testing::system;
use crate::check::{DISTRIBUTIONS, FUNCTIONS, MEASURES};
use crate::interpret::Generator;
use crate::source::File;
use crate::syntax::parse;

/// The terminals that stand for a class of tokens, each with a text that holds one.
const CLASSES: [(&str, &str); 5] =
    [("name", "flag"), ("number", "1"), ("superscript", "²"), ("string", "\""), ("range", "i: 0..2")];

fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let stands_alone = |(at, _): (usize, &str)| {
        !(word.starts_with(is_letter) && text[..at].ends_with(is_letter)
            || word.ends_with(is_letter) && text[at + word.len()..].starts_with(is_letter))
    };
    word == "²" && text.contains(word) || text.match_indices(word).any(stands_alone)
}

/// The variants of the syntax tree's enums. Each production of the grammar builds one.
fn variants() -> Vec<&'static str> {
    let bodies = include_str!("../syntax/ast.rs").split("pub enum ").skip(1);
    let lines = bodies.flat_map(|body| body.split("\n}").next().unwrap_or_default().lines().skip(1));
    let names = lines.filter_map(|line| line.trim().split(['(', ' ', ',']).next());
    names.filter(|name| name.starts_with(char::is_uppercase)).collect()
}

fn terminals() -> Vec<&'static str> {
    let (_, table) = include_str!("../../grammar/des.lalrpop").split_once("enum Token").unwrap();
    let names = table.lines().filter_map(|line| line.split('"').nth(1));
    names.map(|name| CLASSES.iter().find(|class| class.0 == name).map_or(name, |class| class.1)).collect()
}

#[test]
fn every_production_and_every_built_in_is_drawn() {
    let (mut text, mut trees, generator) = (String::new(), String::new(), &mut Generator::seed_from_u64(0));
    for round in 0..150 {
        let mut writer = Writer::new(generator);
        writer.risky = round % 2 == 1;
        let pairs =
            [[writer.model(), writer.certificate(2)], writer.whole(["relay", "crowd", "station"][round % 3])];
        for [model, certs] in pairs {
            system(&model, &certs);
            trees += &format!("{:?}", [parse(File::Model, &model).items, parse(File::Certs, &certs).items]);
            text.extend([model, certs]);
        }
    }
    let calls = [FUNCTIONS, DISTRIBUTIONS, MEASURES].concat().into_iter();
    let calls = calls.map(|(usage, _)| usage.split_inclusive('(').next().unwrap_or(usage));
    let unwritten = calls.chain(terminals()).filter(|word| !has_word(&text, word));
    let missing: Vec<&str> =
        unwritten.chain(variants().into_iter().filter(|name| !has_word(&trees, name))).collect();
    assert!(variants().len() > 50 && terminals().len() > 50);
    assert!(missing.is_empty(), "add phrases for {missing:?}");
}
