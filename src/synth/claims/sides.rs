//! Proves `==` and `in` as two claims. Each side takes the place of the whole in the text for a while.

use super::answer::{self, BEST, is_wanted};
use super::stages::by_one_rule;
use crate::prove::{Status, words};
use crate::source::Span;
use crate::synth::search::Search;
use crate::synth::text::Draft;
use crate::system::{Bound, Claim, Condition};

/// What was found for one side.
struct Side {
    /// The claim is as it was asked, but the invariant and the `def`s are new.
    draft: Draft,
    bound: String,
    /// Each name with its clause, from after the name on.
    witnesses: Vec<(&'static str, String)>,
    /// Whether the search takes the bound for the measure's very value.
    is_tight: bool,
}

/// Completes the claim that the search is focused on. A `?` becomes one formula if both sides have it.
pub fn prove(search: &Search, draft: &Draft) -> Option<Draft> {
    let claim = claim_of(search, draft)?;
    let [lower, upper] = claim.sides()?;
    let written = search.inputs.with_certificate(draft.text());
    let text = |side: &Claim, bound: Option<&str>| {
        let bound = side.given_bound().map_or(bound.unwrap_or("?").to_owned(), |it| words(&written, it));
        let lines = side
            .witnesses
            .iter()
            .map(|(name, clause)| format!("{name}{} ", after_name(&words(&written, clause))));
        format!(" {} {bound} {{ {}}}", if side.is_lower() { ">=" } else { "<=" }, lines.collect::<String>())
    };

    let half = search.share(2);
    let high = side(&search.with(search.focus, &half), draft, &text(&upper, None))?;
    let half = search.share(2);
    let hurried = search.with(search.focus, &half);
    if claim.is_equation()
        && high.is_tight
        && let Some(equation) = by_one_rule(&hurried, &high.draft)
    {
        return Some(equation);
    }
    let low = match is_wanted(&claim) {
        // An upper bound is worth having even if 0 is all that can be said from below.
        true => side(&search.with(search.focus, &search.share(2)), &high.draft, &text(&lower, None))
            .or_else(|| side(search, &high.draft, &text(&lower, Some("0"))))?,
        false => side(search, &high.draft, &text(&lower, None))?,
    };

    let lows = low.witnesses.iter().map(|(name, rest)| (Claim::low_name(name), rest));
    let all = high.witnesses.iter().map(|(name, rest)| (*name, rest)).chain(lows);
    let lines: Vec<_> = all.map(|(name, rest)| (name, format!("{name}{rest}"))).collect();
    let mut both = low.draft;
    answer::write(&mut both, &claim, None, &lines);
    let Some((_, Bound::Wanted(wanted))) = claim.bound else { return Some(both) };
    let with = |bound: String| {
        let mut draft = both.clone();
        draft.replace(Span { start: claim.measured.end, ..wanted }, &bound);
        draft
    };
    // Two texts may be one formula.
    let exact = with(format!(" == {}", high.bound));
    let is_exact = low.bound == high.bound
        || (low.is_tight
            && high.is_tight
            && search.judge(&exact, &[Condition::Defined, Condition::Bound, Condition::Start], 0).status
                == Status::Proved);
    Some(if is_exact { exact } else { with(format!(" in [{}, {}]", low.bound, high.bound)) })
}

fn claim_of(search: &Search, draft: &Draft) -> Option<Claim> {
    search.system(draft)?.certificate.claims.pop()
}

/// From the relation to the end of the witnesses.
fn tail(claim: &Claim) -> Span {
    Span { start: claim.measured.end, ..claim.end }
}

/// The rest of a witness's clause, with its semicolon.
fn after_name(clause: &str) -> String {
    format!("{};", clause.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_'))
}

/// Searches with `text` in the place of the claim's relation, bound and witnesses.
fn side(search: &Search, draft: &Draft, text: &str) -> Option<Side> {
    let place = tail(&claim_of(search, draft)?);
    let (own, mut asked) = (draft.text()[place.start..place.end].to_owned(), draft.clone());
    asked.replace(place, text);
    let was_wanted = is_wanted(&claim_of(search, &asked)?);
    let mut draft = by_one_rule(search, &asked)?;

    let (found, sources) = (claim_of(search, &draft)?, search.inputs.with_certificate(draft.text()));
    let witnesses =
        found.witnesses.iter().map(|(name, clause)| (*name, after_name(&words(&sources, clause))));
    let (witnesses, bound) = (witnesses.collect(), words(&sources, found.given_bound()?));
    draft.replace(tail(&found), &own);
    Some(Side { is_tight: was_wanted && draft.rank.1 == BEST, draft, bound, witnesses })
}
