//! The witnesses G and `held` of a recipe for a mean of ages, from the places that hold time stamps.

use std::collections::BTreeSet;

use super::text::{Draft, Kind};
use crate::chain::Holder;
use crate::system::{Model, Type};

/// The most ways that are tried to tell when a variable's stamp is in use.
const GUESS_LIMIT: usize = 8;

/// The stamps in one place, as texts.
struct Stamps {
    ages: String,
    count: String,
    invariant: String,
}

/// A guess at G and `held`, and a draft whose invariant says that no stamp lies ahead of the clock.
pub struct Guess {
    pub draft: Draft,
    pub ages: String,
    pub held: String,
}

/// A variable keeps its stamp after the last use, so there is one guess for each condition that may say it is in use.
pub fn guesses(model: &Model, holders: &BTreeSet<Holder>, draft: &Draft) -> Vec<Guess> {
    let has_scalars = holders.iter().any(|holder| matches!(holder, Holder::Scalar { .. }));
    let conditions = if has_scalars { conditions(model) } else { vec![String::new()] };
    let guess = |in_use: &String| {
        let all: Vec<Stamps> = holders.iter().map(|holder| stamps(model, holder, in_use, draft)).collect();
        let (mut draft, mut seen) = (draft.clone(), BTreeSet::new());
        // The members of a family share one text.
        let all: Vec<&Stamps> = all.iter().filter(|stamps| seen.insert(&stamps.ages)).collect();
        all.iter().for_each(|stamps| draft.add(Kind::Invariant, &stamps.invariant, None));
        let sum = |part: fn(&Stamps) -> &str| Vec::from_iter(all.iter().map(|it| part(it))).join(" + ");
        Guess { draft, ages: sum(|it| &it.ages), held: sum(|it| &it.count) }
    };
    conditions.iter().filter(|_| !holders.is_empty()).take(GUESS_LIMIT).map(guess).collect()
}

fn conditions(model: &Model) -> Vec<String> {
    let of_vars = model.vars.iter().flat_map(|var| match var.ty {
        Type::Bool => vec![var.name.clone(), format!("!{}", var.name)],
        Type::Nat => vec![format!("{} > 0", var.name)],
        _ => Vec::new(),
    });
    let posted = model.families.iter().filter(|family| model.procs[family.members.start].standing.is_none());
    of_vars.chain(posted.map(|family| format!("count({}) > 0", family.name))).collect()
}

fn stamps(model: &Model, holder: &Holder, in_use: &str, draft: &Draft) -> Stamps {
    let t = draft.fresh("stamp");
    let place = |var: usize, path: &[usize]| {
        path.iter().fold(model.vars[var].name.clone(), |text, index| format!("{text}[{index}]"))
    };
    // A pattern of so many names, with the stamp's at one position.
    let pattern = |length: usize, position: usize| {
        let name = |at| if at == position { t.clone() } else { draft.fresh(&format!("other{at}")) };
        format!("({})", Vec::from_iter((0..length).map(name)).join(", "))
    };
    let over = |range: String, count: String| Stamps {
        ages: format!("sum(now() - {t} for {range})"),
        count,
        invariant: format!("all({t} <= now() for {range})"),
    };
    match holder {
        Holder::Scalar { var, path } => {
            let name = place(*var, path);
            let (count, invariant) = (format!("[{in_use}]"), format!("{name} <= now()"));
            Stamps { ages: format!("{count} * (now() - {name})"), count, invariant }
        }
        Holder::Entries { var, path, part } => {
            let name = place(*var, path);
            let entry = part.map_or(t.clone(), |(position, parts)| pattern(parts, position));
            over(format!("{entry} in {name}"), format!("len({name})"))
        }
        Holder::Argument { proc, position } => {
            let (family, index) = model.family_of(*proc);
            let skipped = usize::from(index.is_some());
            let args = pattern(skipped + model.procs[*proc].params.len(), skipped + position);
            over(format!("{}{args}", family.name), format!("count({})", family.name))
        }
    }
}
