//! `--least` and `--greatest`: the search for the best value of a parameter at which all claims hold.
//!
//! Nothing says that the claims change only once along the range. So the search reports the values that it tried,
//! and says nothing of the others.

use std::time::Instant;

use serde_json::{Value, json};

use super::Refusal;
use super::input::Inputs;
use crate::number::decimal;
use crate::simulate::{Decision, Setting};
use crate::source::Diagnostic;
use crate::system::{Model, Type};

/// While no value holds, the range is cut into at most so many parts.
const FINEST_SCAN: u32 = 64;
/// The most values that are tried on the better side of a solution, besides those that led to it.
const SPOT_CHECKS: u32 = 4;
/// One value may take one in so many of the seconds that are left.
const TIME_SHARES: u32 = 4;
/// Floats hold every whole number of this size.
const LARGEST_END: f64 = 1e15;

#[derive(clap::Args)]
pub struct Sizing {
    /// Find the least value of a parameter or constant at which all claims hold: c=1..64
    #[arg(long, value_name = "NAME=LOW..HIGH", value_parser = range, conflicts_with = "greatest")]
    least: Option<Range>,
    /// Find the greatest such value: lambda=1..1000
    #[arg(long, value_name = "NAME=LOW..HIGH", value_parser = range)]
    greatest: Option<Range>,
}

#[derive(Clone)]
struct Range {
    name: String,
    ends: [Setting; 2],
}

fn range(text: &str) -> Result<Range, &'static str> {
    const FORM: &str = "write a range, as in c=1..64 or lambda=0.5..20";
    let (name, ends) = text.split_once('=').ok_or(FORM)?;
    let (low, high) = ends.split_once("..").ok_or(FORM)?;
    let ends = [Setting::parse(low).ok_or(FORM)?, Setting::parse(high).ok_or(FORM)?];
    if ends[0].number > ends[1].number {
        return Err("the range must go from a lower to a higher number");
    } else if ends.iter().any(|end| end.number.abs() > LARGEST_END) {
        return Err("the ends of the range must lie within 1e15 of 0");
    }
    Ok(Range { name: name.trim().to_owned(), ends })
}

pub struct Search {
    pub name: String,
    /// The lower first.
    ends: [Setting; 2],
    wants_least: bool,
    is_whole: bool,
    /// How close a real value comes to its neighbour, as a share of it.
    precision: f64,
}

/// One value to judge.
pub struct Trial<'a> {
    pub value: &'a Setting,
    /// What `--param` gave, and this value.
    pub params: Vec<(String, String)>,
    /// When to give up on it, so that the other values get their time.
    pub deadline: Option<Instant>,
}

/// The values that were tried, from the best to the worst.
pub struct Findings<'a> {
    search: &'a Search,
    tried: Vec<(Setting, Decision)>,
    pub timed_out: bool,
}

/// How a command says that all claims hold, that one does not, and that it cannot tell.
pub struct Words {
    pub holds: &'static str,
    pub violated: &'static str,
    pub undecided: &'static str,
}

impl Sizing {
    pub fn is_asked(&self) -> bool {
        self.least.is_some() || self.greatest.is_some()
    }

    /// The search that is asked for, if any. A parameter is whole by its type, and a constant if both ends are written so.
    pub fn search(&self, model: &Model, precision: f64) -> Result<Option<Search>, Refusal> {
        let Some(Range { name, mut ends }) = self.least.clone().or_else(|| self.greatest.clone()) else {
            return Ok(None);
        };
        let refuse = |message: String, help: &str| Err(Diagnostic::error("usage", message).help(help).into());
        let is_whole = match model.params.iter().find(|param| param.name == name) {
            Some(param) if param.value.is_some() => {
                return refuse(
                    format!("`--param` gives `{name}` a value already"),
                    "leave it out of `--param`",
                );
            }
            Some(param) if matches!(param.ty, Type::Nat | Type::Int) => true,
            Some(param) if param.ty == Type::Real => false,
            Some(_) => return refuse(format!("`{name}` is not a number"), "name a `real`, `int` or `nat`"),
            None => ends.iter().all(|end| end.number.fract() == 0.0 && !end.text.contains('.')),
        };
        if is_whole {
            ends = [whole(ends[0].number.ceil()), whole(ends[1].number.floor())];
        }
        if ends[0].number > ends[1].number {
            return refuse(format!("the range holds no whole value for `{name}`"), "widen it");
        }
        Ok(Some(Search { name, ends, wants_least: self.least.is_some(), is_whole, precision }))
    }
}

fn whole(number: f64) -> Setting {
    Setting { text: (number as i64).to_string(), number }
}

impl Search {
    /// Asks `judge` about one value after another, until the answer is as good as was asked or the time is up.
    pub fn run(
        &self,
        inputs: &Inputs,
        deadline: Option<Instant>,
        mut judge: impl FnMut(Trial) -> Result<Decision, Refusal>,
    ) -> Result<Findings<'_>, Refusal> {
        self.explore(deadline, |value, deadline| {
            let own = (self.name.clone(), value.text.clone());
            judge(Trial { value, params: inputs.params.iter().cloned().chain([own]).collect(), deadline })
        })
    }

    fn explore(
        &self,
        deadline: Option<Instant>,
        mut judge: impl FnMut(&Setting, Option<Instant>) -> Result<Decision, Refusal>,
    ) -> Result<Findings<'_>, Refusal> {
        let mut findings = Findings { search: self, tried: Vec::new(), timed_out: false };
        while let Some(value) = findings.next() {
            let now = Instant::now();
            if deadline.is_some_and(|deadline| now >= deadline) && !findings.tried.is_empty() {
                findings.timed_out = true;
                break;
            }
            let share = deadline.map(|deadline| now + deadline.saturating_duration_since(now) / TIME_SHARES);
            let decision = judge(&value, share)?;
            let place = findings.tried.partition_point(|(other, _)| self.is_better(other, &value));
            findings.tried.insert(place, (value, decision));
        }
        Ok(findings)
    }

    fn is_better(&self, a: &Setting, b: &Setting) -> bool {
        if self.wants_least { a.number < b.number } else { a.number > b.number }
    }

    /// The end that would be the best answer, and the other.
    fn best_and_worst(&self) -> [&Setting; 2] {
        let [low, high] = &self.ends;
        if self.wants_least { [low, high] } else { [high, low] }
    }

    /// A round value about this share of the way from `from` to `to`. Between positive values the way is measured in
    /// ratios, so that a generous range costs little.
    fn between(&self, from: &Setting, to: &Setting, share: f64) -> Setting {
        let (a, b) = (from.number, to.number);
        let at = |share: f64| if a > 0.0 && b > 0.0 { a * (b / a).powf(share) } else { a + (b - a) * share };
        let exact = at(share);
        if self.is_whole {
            let (low, high) = (a.min(b), a.max(b));
            return whole(exact.round().min(high - 1.0).max(low + 1.0).min(high));
        }
        let leeway = (exact - a).abs().min((exact - b).abs()) / 16.0;
        let mut rounded = (1..=17).filter_map(|digits| Setting::parse(&decimal(exact, digits)));
        rounded.find(|value| (value.number - exact).abs() <= leeway).unwrap_or_else(|| from.clone())
    }

    /// Whether nothing that matters lies between the two.
    fn are_neighbours(&self, a: &Setting, b: &Setting) -> bool {
        let width = self.ends[1].number - self.ends[0].number;
        // Next to 0 no share of the value is ever reached.
        let near = (self.precision * a.number.abs().min(b.number.abs())).max(1e-12 * width);
        (a.number - b.number).abs() <= if self.is_whole { 1.0 } else { near }
    }
}

impl Findings<'_> {
    fn position(&self) -> Option<usize> {
        self.tried.iter().position(|(_, decision)| *decision == Decision::Holds)
    }

    /// The best value at which all claims hold.
    pub fn solution(&self) -> Option<&Setting> {
        Some(&self.tried[self.position()?].0)
    }

    /// The next better value that was tried.
    fn neighbour(&self) -> Option<&(Setting, Decision)> {
        self.tried.get(self.position()?.checked_sub(1)?)
    }

    fn next(&self) -> Option<Setting> {
        let search = self.search;
        let [best, worst] = search.best_and_worst();
        let mut candidates = Vec::new();
        if let Some(solution) = self.solution() {
            match self.neighbour() {
                Some((other, _)) if search.are_neighbours(other, solution) => {}
                Some((other, _)) => candidates.push(search.between(other, solution, 0.5)),
                None => {}
            }
            // The claims may hold again further on.
            candidates.push(best.clone());
            let shares = (1..SPOT_CHECKS).map(|step| f64::from(step) / f64::from(SPOT_CHECKS));
            let checks = shares.map(|share| search.between(best, worst, share));
            candidates.extend(checks.filter(|value| search.is_better(value, solution)));
        } else {
            candidates.extend([0.5, 0.75].map(|share| search.between(best, worst, share)));
            candidates.extend([worst.clone(), best.clone()]);
            for parts in (2..=FINEST_SCAN.ilog2()).map(|level| 1 << level) {
                let shares = (1..parts).rev().step_by(2).map(|step| f64::from(step) / f64::from(parts));
                candidates.extend(shares.map(|share| search.between(best, worst, share)));
            }
            if search.is_whole && self.count() <= f64::from(FINEST_SCAN) {
                candidates.extend(
                    (0..self.count() as u32).map(|step| whole(search.ends[0].number + f64::from(step))),
                );
            }
        }
        candidates.into_iter().find(|value| self.tried.iter().all(|(other, _)| other.number != value.number))
    }

    /// The number of whole values in the range.
    fn count(&self) -> f64 {
        self.search.ends[1].number - self.search.ends[0].number + 1.0
    }

    /// Whether some value holds, or all are violated, or neither was shown.
    pub fn decision(&self) -> Decision {
        let is_exhausted =
            self.tried.len() as f64 == self.count() && (self.search.is_whole || self.count() == 1.0);
        if self.solution().is_some() {
            Decision::Holds
        } else if is_exhausted && self.tried.iter().all(|(_, decision)| *decision == Decision::Violated) {
            Decision::Violated
        } else {
            Decision::Undecided
        }
    }

    /// The field `solution`.
    pub fn json(&self) -> Value {
        let number = |value: &Setting| {
            if self.search.is_whole { json!(value.number as i64) } else { json!(value.number) }
        };
        let entry = |(value, decision): &(Setting, Decision)| json!({"value": number(value), "decision": decision.name()});
        self.solution().map_or(Value::Null, |value| {
            json!({
                "name": self.search.name,
                "value": number(value),
                "neighbour": self.neighbour().map(entry),
                "tried": self.tried.iter().map(entry).collect::<Value>(),
            })
        })
    }

    /// What was shown, in some lines.
    pub fn text(&self, words: &Words) -> String {
        let Search { name, ends: [low, high], wants_least, .. } = self.search;
        let (superlative, better) = if *wants_least { ("least", "smaller") } else { ("greatest", "greater") };
        let range = format!("from {} to {}", low.text, high.text);
        let mut lines = vec![match self.solution() {
            Some(value) => {
                format!("The {superlative} {name} found {range} is {}: there {}.", value.text, words.holds)
            }
            None => format!("No {name} was found {range} at which {}.", words.holds),
        }];
        let phrase = |decision| if decision == Decision::Violated { words.violated } else { words.undecided };
        lines.extend(
            self.neighbour()
                .map(|(value, decision)| format!("At {name} = {}, {}.", value.text, phrase(*decision))),
        );
        let others =
            &self.tried[..self.position().map_or(self.tried.len(), |position| position.saturating_sub(1))];
        for decision in [Decision::Violated, Decision::Undecided] {
            let values: Vec<&str> =
                others.iter().filter(|(_, own)| *own == decision).map(|(value, _)| &*value.text).collect();
            if !values.is_empty() {
                lines.push(format!("At {name} = {}, {}.", values.join(", "), phrase(decision)));
            }
        }
        if let (Some(position), Some(value)) = (self.position(), self.solution()) {
            let distance = (value.number - self.search.best_and_worst()[0].number).abs();
            if distance > if self.search.is_whole { position as f64 } else { 0.0 } {
                lines.push(format!("No other {better} value was tried, so one may do if the measures are not monotone in {name}."));
            }
        }
        if self.timed_out {
            lines.push("The time ran out before the search had ended.".to_owned());
        }
        lines.join("\n") + "\n"
    }
}

#[cfg(test)]
mod tests {
    use super::Decision::{Holds, Undecided, Violated};
    use super::*;

    const WORDS: Words = Words { holds: "all hold", violated: "one fails", undecided: "one is open" };

    fn search(text: &str, wants_least: bool, is_whole: bool) -> Search {
        let Range { name, ends } = range(text).unwrap();
        Search { name, ends, wants_least, is_whole, precision: 0.001 }
    }

    fn explore(search: &Search, truth: impl Fn(f64) -> Decision) -> Findings<'_> {
        search.explore(None, |value, _| Ok(truth(value.number))).unwrap()
    }

    fn holds_if(condition: bool) -> Decision {
        if condition { Holds } else { Violated }
    }

    #[test]
    fn every_whole_edge_is_found_in_few_trials() {
        for (text, low, high) in
            [("c=1..400", 1, 400), ("c=-5..20", -5, 20), ("c=3..4", 3, 4), ("c=7..7", 7, 7)]
        {
            for (edge, wants_least) in
                (low..=high).flat_map(|edge| [(f64::from(edge), true), (f64::from(edge), false)])
            {
                let search = search(text, wants_least, true);
                let found = explore(&search, |value| {
                    holds_if(if wants_least { value >= edge } else { value <= edge })
                });
                assert_eq!(found.solution().unwrap().number, edge, "{text}");
                assert!(found.tried.len() <= 16, "{text}: {} trials for {edge}", found.tried.len());
            }
        }
    }

    #[test]
    fn a_real_edge_is_found_to_the_precision_on_the_side_that_holds() {
        for (text, edge) in [("x=1..1000", 29.528), ("x=0..1", 3.3e-5), ("x=-3..8", -0.7)] {
            let search = search(text, false, false);
            let value = explore(&search, |value| holds_if(value <= edge)).solution().unwrap().number;
            assert!(value <= edge && edge - value <= 0.001 * edge.abs(), "{value} for {edge}");
        }
    }

    #[test]
    fn claims_need_not_be_monotone() {
        let search = search("c=1..64", true, true);
        let least = |truth: fn(f64) -> bool| {
            explore(&search, |value| holds_if(truth(value))).solution().unwrap().number
        };
        assert_eq!(least(|c| c == 37.0), 37.0);
        assert_eq!(least(|c| (2.0..=4.0).contains(&c) || c >= 20.0), 2.0);
        let none = explore(&search, |_| Violated);
        assert_eq!((none.decision(), none.json()), (Violated, Value::Null));
        assert_eq!(explore(&search, |c| if c == 9.0 { Undecided } else { Violated }).decision(), Undecided);
    }

    #[test]
    fn the_report_tells_a_refuted_neighbour_from_an_open_one() {
        let search = search("c=1..64", true, true);
        for (below, sentence) in [(Violated, "At c = 16, one fails."), (Undecided, "At c = 16, one is open.")]
        {
            let found = explore(&search, |c| if c >= 17.0 { Holds } else { below });
            assert_eq!(found.json()["neighbour"], json!({"value": 16, "decision": below.name()}));
            assert!(found.text(&WORDS).contains(sentence) && found.text(&WORDS).contains("not monotone"));
        }
    }
}
