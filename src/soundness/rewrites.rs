//! Rewrites that keep the meaning of a model. After them, a false certificate is still not proved, and the search
//! still finds a true one.

use std::ops::Range;
use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::mutants::tokens;
use super::{ensure, keep, patience, rounds, samples, unguarded};
use crate::check::{check, testing};
use crate::interpret::Generator;
use crate::prove::{Verdict, prove};
use crate::source::{File, Span};
use crate::syntax::ast::{Domain, ItemKind, Proc, Stmt, StmtKind, Value};
use crate::syntax::parse;
use crate::synth::{Inputs, Wishes, synthesize};

/// The events of a warm-up.
const WARM_UP: usize = 1000;

/// A text for a range of the model.
type Edit = (Range<usize>, String);

fn range(span: Span) -> Range<usize> {
    span.start..span.end
}

fn statements<'a>(block: &'a [Stmt], all: &mut Vec<&'a Stmt>) {
    for statement in block {
        all.push(statement);
        if let StmtKind::If(_, yes, no) | StmtKind::Prob(_, yes, no) = &statement.kind {
            statements(yes, all);
            statements(no, all);
        }
    }
}

/// The ways to rewrite one procedure. `name` is free, and the variable `spare` is 0 between events.
fn edits(text: &str, proc: &Proc, name: &str) -> Vec<(&'static str, Edit)> {
    let (mut all, mut edits) = (Vec::new(), Vec::new());
    statements(&proc.body, &mut all);
    for statement in all {
        let (whole, own) = (range(statement.span), &text[range(statement.span)]);
        let with = |part: Span, new: &str| {
            [&text[whole.start..part.start], new, &text[part.end..whole.end]].concat()
        };
        let dead = format!(
            "if spare > 0 {{ spare := spare - 1; let {name} ~ uniform_int(3^spare, 2 * 3^spare); {own} }}"
        );
        edits.push(("dead code", (whole.clone(), format!("{dead} {own}"))));
        match &statement.kind {
            StmtKind::Set(_, Value::Expr(value)) | StmtKind::Add(_, value) if !own.contains("-=") => {
                let named = format!("let {name} = {}; {}", &text[range(value.span)], with(value.span, name));
                edits.push(("a named value", (whole.clone(), named)));
            }
            StmtKind::PostRate(_, args) => {
                let scaled =
                    with(args[0].span, &format!("({}) * (spare - {name})", &text[range(args[0].span)]));
                let twice = format!("let {name} = spare; spare := spare + 1; {scaled} spare := spare - 1;");
                edits.push(("a variable read twice", (whole.clone(), twice)));
            }
            _ => {}
        }
        for token in tokens(own).into_iter().filter(|token| own[token.clone()].parse::<f64>().is_ok()) {
            let defined = format!("def {name} = {};\n", &own[token.clone()]);
            let rest = &text[proc.heading.start..whole.start + token.start];
            edits.push((
                "a wrapped constant",
                (proc.heading.start..whole.start + token.end, defined + rest + name),
            ));
        }
    }
    let is_plain = proc.params.iter().all(|(_, domain)| matches!(domain, Domain::Type(_)));
    if let (Some(params), true) = (text[range(proc.heading)].split(['(', ')']).nth(1), is_plain) {
        let args: Vec<&str> = proc.params.iter().map(|(arg, _)| &*arg.text).collect();
        let split = format!(" {{ {name}({}); }}\nfn {name}({params})", args.join(", "));
        edits.push(("a split procedure", (proc.heading.end..proc.heading.end, split)));
    }
    edits
}

/// The model after a warm-up, in which events only count and come again. Each obligation that is violated at a state
/// of the original is violated at that state once the warm-up is over, where no short run gets.
pub fn behind_a_warm_up(model: &str) -> String {
    let mut text = model.to_owned();
    // From the last procedure to the first, so that the spans stay right.
    for item in parse(File::Model, model).items.iter().rev() {
        let ItemKind::Proc(proc) = &item.kind else { continue };
        let name = &*proc.name.text;
        if name == "p0" {
            continue;
        }
        let args: String = proc.params.iter().map(|(arg, _)| format!("{}, ", arg.text)).collect();
        let again = match proc.standing {
            Some(_) => String::new(),
            None => format!("post({name}, {args}dirac(1));"),
        };
        let body = proc.heading.end..item.span.end;
        let waiting = format!("warmth += 1; {again}");
        let hidden = format!(" {{ if warmth < {WARM_UP} {{ {waiting} }} else {} }}", &model[body.clone()]);
        text.replace_range(body, &hidden);
    }
    text + "\nvar warmth: nat;\n"
}

/// Makes one rewrite, and names it.
fn rewrite(model: &mut String, name: &str, generator: &mut Generator) -> Option<&'static str> {
    let items = parse(File::Model, model).items;
    let procs =
        items.iter().filter_map(|item| if let ItemKind::Proc(proc) = &item.kind { Some(proc) } else { None });
    let all: Vec<_> = procs.flat_map(|proc| edits(model, proc, name)).collect();
    let mut kinds: Vec<&str> = all.iter().map(|(kind, _)| *kind).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let kind = *kinds.choose(generator)?;
    let alike: Vec<_> = all.into_iter().filter(|(own, _)| *own == kind).collect();
    let (_, (range, text)) = alike.choose(generator)?;
    model.replace_range(range.clone(), text);
    Some(kind)
}

#[test]
fn a_rewritten_false_twin_is_not_proved() {
    let twins = samples::under("tests/false");
    let kinds = [
        "dead code",
        "a named value",
        "a variable read twice",
        "a wrapped constant",
        "a split procedure",
        "a long warm-up",
    ];
    let wanted: Vec<_> = kinds.into_iter().map(|kind| (kind, 3)).chain([("twins failed", 12)]).collect();
    rounds(&wanted, |generator, counts| {
        let [model, certs] = twins.choose(generator).unwrap();
        let mut texts = [format!("{model}var spare: nat;\n"), format!("{certs}invariant spare == 0;\n")];
        let names = (0..generator.random_range(1..=3)).map(|at| format!("rewritten{at}"));
        let mut made: Vec<_> = names.filter_map(|name| rewrite(&mut texts[0], &name, generator)).collect();
        if generator.random_ratio(1, 4) {
            texts[0] = behind_a_warm_up(&texts[0]);
            made.push("a long warm-up");
        }
        let sources = testing::sources(&texts[0], &texts[1]);
        // A `def` cannot stand for a size, and a statement cannot always follow an `else`.
        let Some(system) = check(&sources, &[]).system else { return Ok(()) };
        made.into_iter().for_each(|kind| counts.add(kind));
        keep("twin", &texts);
        let verdict = prove(&system, &sources, &unguarded(patience())).verdict;
        counts.add(format!("twins {}", verdict.name()));
        ensure(verdict != Verdict::Proved, || format!("a false proof:\n{}", texts.concat()))
    });
}

#[test]
fn the_search_succeeds_on_a_rewritten_model() {
    let cases = ["mm1", "uniform-walk", "amber-fair-in-limit-random-walk", "leaning-walk-rates"];
    for (seed, case) in (0..).zip(cases) {
        let folder = format!("{}/tests/cases/synth/{case}", env!("CARGO_MANIFEST_DIR"));
        let read = |file: &str| std::fs::read_to_string(format!("{folder}/{file}")).unwrap();
        let (mut model, spec) = (read("model.des") + "var spare: nat;\n", read("spec.des"));
        let (mut generator, mut made) = (Generator::seed_from_u64(seed), Vec::new());
        while made.len() < 3 {
            let mut next = model.clone();
            let kind = rewrite(&mut next, &format!("rewritten{}", made.len()), &mut generator).unwrap();
            if check(&testing::sources(&next, &spec), &[]).system.is_some() {
                model = next;
                made.push(kind);
            }
        }
        model += "proc Unused() { skip; }\n";
        let inputs = Inputs { sources: &testing::sources(&model, &spec), params: &[] };
        let found = synthesize(inputs, Wishes::default(), &unguarded(Duration::from_secs(600)), &|_| {});
        assert_eq!(found.verdict(), Verdict::Proved, "after {made:?}:\n{model}");
    }
}
