//! The clauses of a certificate, and the `at` blocks that give each procedure its witnesses.

use rustc_hash::FxHashMap;

use super::claims::witness_name;
use crate::check::advice::errors::{error, repeated};
use crate::check::expr::fold;
use crate::check::expr::observe::Parts;
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::reads::Sight;
use crate::check::state::symbols::Global;
use crate::number::Rat;
use crate::source::{File, Span};
use crate::syntax::ast::{self, ItemKind};
use crate::syntax::closest;
use crate::system::{Certificate, Clause, Compare, FamilyId, ProcId, Type, Witness, Witnesses};

/// The clauses that are read on states, and so may differ by procedure.
const WITNESSES: [&str; 5] = ["exempt", "V", "U", "W", "descent"];
const ASSISTANTS: [&str; 3] = ["H", "d", "eps"];

/// Clauses by their names.
type Named<'i> = FxHashMap<&'static str, &'i ast::Witness>;

struct Block<'i> {
    patterns: &'i [ast::Pattern],
    clauses: Named<'i>,
}

/// How a block applies to one procedure.
#[derive(Clone)]
struct Cover<'i> {
    block: usize,
    named_at: Span,
    index: Option<&'i ast::Name>,
    args: Vec<&'i ast::Name>,
}

impl Checker<'_> {
    pub fn certificate(&mut self, items: &[&ast::Item]) -> Certificate {
        let (mut model, mut reach, mut invariant) = (None, None, Vec::new());
        let (mut loose, mut blocks, mut claims) = (Vec::new(), Vec::new(), Vec::new());
        for item in items {
            let span = item.span;
            match &item.kind {
                ItemKind::Model(_) => {
                    if let Some(first) = model.replace(span) {
                        self.report(repeated("the `model` clause", span, first, "keep one of them"));
                    }
                }
                ItemKind::Reach { always, goal } => {
                    let goal = self.clause("the goal", Sight::Aggregates, span, |this| this.condition(goal));
                    if let Some((_, _, first)) = reach.replace((goal, *always, span)) {
                        self.report(repeated(
                            "`reach`",
                            span,
                            first,
                            "a certificate has one goal: give the other a file of its own",
                        ));
                    }
                }
                ItemKind::Invariant(fact) => {
                    invariant.extend(
                        self.clause("an invariant", Sight::Aggregates, span, |this| this.condition(fact)),
                    );
                }
                ItemKind::At(patterns, clauses) => {
                    blocks.push(Block { patterns, clauses: self.by_name(clauses) })
                }
                ItemKind::Witness(clause) => loose.push(clause),
                ItemKind::Claim(claim) => claims.push(claim),
                _ => {}
            }
        }
        let loose = self.by_name(loose);
        let [h, d, eps] = ASSISTANTS.map(|name| self.assistant(name, loose.get(name)?));
        let witnesses = if blocks.is_empty() {
            Witnesses::Global(self.witness(&loose, |_| {}).into())
        } else {
            self.check_form(&loose, &blocks);
            Witnesses::PerProc(self.framed(File::Certs, |this| this.per_procedure(&blocks)).0)
        };
        let (goal, always) = match reach {
            Some((goal, always, _)) => (goal, always || !claims.is_empty()),
            None if claims.is_empty() => (self.default_goal(), false),
            None => {
                if self.errors == 0 {
                    self.warn_of_idle_witnesses(items);
                }
                (None, true)
            }
        };
        let checked = self.each(claims, |this, claim| this.claim(claim));
        assert!(checked.is_some() || self.errors > 0 || self.lost_names, "a claim failed silently");
        let claims = checked.unwrap_or_default();
        if self.errors == 0 {
            self.warn_of_misreadings(&claims, items);
        }
        Certificate { goal, always, invariant, witnesses, h, d, eps, claims }
    }

    fn warn_of_idle_witnesses(&mut self, items: &[&ast::Item]) {
        if let Some(item) =
            items.iter().find(|item| matches!(item.kind, ItemKind::Witness(_) | ItemKind::At(..)))
        {
            let message = "this witness proves nothing, as there is no `reach`";
            let help =
                "beside a `claim`, no goal is implied: add `reach c;`, or move this into the claim's braces";
            self.warn(error("idle_witness", message, item.span, "not used", help));
        }
    }

    fn default_goal(&mut self) -> Option<Clause> {
        let (global, span) = *self.globals.get("goal")?;
        if matches!(global, Global::Def(def) if !self.defs.declared[def].params.is_empty()) {
            return None;
        }
        let (goal, frame) =
            self.framed(span.file, |this| this.name(&ast::Name { text: "goal".into(), span }));
        let goal = goal.filter(|goal| goal.ty.is_simple())?;
        self.restrict(&frame.reads, Sight::Aggregates, "the goal")?;
        let expr = match goal.ty {
            Type::Bool => goal,
            _ => fold::compare(Compare::Eq, goal, self.constant(Rat::ONE, span)?, span),
        };
        Some(Clause { expr, frame: frame.slots, span })
    }

    fn by_name<'i>(&mut self, clauses: impl IntoIterator<Item = &'i ast::Witness>) -> Named<'i> {
        let mut named = Named::default();
        for clause in clauses {
            let (word, span) = (witness_name(clause), clause.name.span);
            let known = WITNESSES.into_iter().chain(ASSISTANTS);
            let Some(name) = known.clone().find(|name| *name == word) else {
                let help = match closest(word, known).or((word == "epsilon").then_some("eps")) {
                    _ if matches!(word, "G" | "L" | "M" | "step" | "growth" | "unless") => {
                        "a claim's witnesses stand in braces after it: `claim ... { G = ...; }`".to_owned()
                    }
                    Some(closest) => format!("did you mean `{closest}`?"),
                    None => format!(
                        "the witnesses are V, U, W, H(r), d(r) and eps(r); write `def {word}` for a name of your own"
                    ),
                };
                self.report(error(
                    "unknown_clause",
                    format!("there is no clause `{word}`"),
                    span,
                    "unknown",
                    help,
                ));
                continue;
            };
            if self.check_argument(clause, ASSISTANTS.contains(&name)).is_some()
                && let Some(first) = named.insert(name, clause)
            {
                let help =
                    if name == "exempt" { "join the conditions with `||`" } else { "keep one of them" };
                self.report(repeated(&format!("`{name}`"), clause.span, first.span, help));
            }
        }
        named
    }

    fn assistant(&mut self, name: &str, written: &ast::Witness) -> Option<Clause> {
        self.clause(&format!("`{name}`"), Sight::Params, written.span, |this| {
            this.frame.bind_slot(written.argument.as_ref()?, Some(Type::Real));
            this.number(&written.value)
        })
    }

    /// `bind` brings a procedure's parameters into the frame of each clause.
    fn witness(&mut self, clauses: &Named, bind: impl Fn(&mut Self)) -> Witness {
        let [exempt, v, u, w, descent] = WITNESSES.map(|name| {
            let written = clauses.get(name)?;
            let (sight, ty) = match name {
                "descent" => (Sight::Old, Type::Bool),
                "exempt" => (Sight::Aggregates, Type::Bool),
                _ => (Sight::Aggregates, Type::Real),
            };
            self.clause(&format!("`{name}`"), sight, written.span, |this| {
                bind(this);
                this.typed(&written.value, &ty)
            })
        });
        Witness { exempt, v, u, w, descent }
    }

    fn check_form(&mut self, loose: &Named, blocks: &[Block]) {
        let heading = |block: &Block| block.patterns[0].name.span;
        for clause in WITNESSES.iter().filter_map(|name| loose.get(name)) {
            let help = "move it into the `at` blocks; `at _ { ... }` covers the procedures that no other block names";
            let error = error(
                "mixed_forms",
                "global and per-procedure witnesses are mixed",
                clause.span,
                "global",
                help,
            );
            self.report(error.label(heading(&blocks[0]), "per procedure"));
        }
        for clause in
            blocks.iter().flat_map(|block| ASSISTANTS.iter().filter_map(|name| block.clauses.get(name)))
        {
            let message = format!("`{}` is the same for all procedures", clause.name.text);
            self.report(error(
                "clause_form",
                message,
                clause.span,
                "inside a block",
                "move it out of the `at` block",
            ));
        }
        if let Some(w) = blocks.iter().find_map(|block| block.clauses.get("W"))
            && let Some(without) = blocks.iter().find(|block| !block.clauses.contains_key("W"))
            && !self.lost_names
        {
            let error = error(
                "partial_w",
                "`W` is given in only some blocks",
                heading(without),
                "this block has no `W`",
                "give it in every block, or in none",
            );
            self.report(error.label(w.span, "this one has"));
        }
    }

    fn per_procedure(&mut self, blocks: &[Block]) -> Vec<Witness> {
        let covers = self.covers(blocks);
        let mut witnesses = vec![Witness::default(); covers.len()];
        let mut is_used = vec![false; blocks.len()];
        for family in 0..self.families.len() {
            let errors = self.errors;
            for proc in self.families[family].family.members.clone() {
                if let Some(cover) = covers[proc].as_ref().filter(|_| self.errors == errors && !self.halted) {
                    self.spend(self.families[family].weight(), cover.named_at);
                    is_used[cover.block] = true;
                    witnesses[proc] = self
                        .witness(&blocks[cover.block].clauses, |this| this.bind_cover(family, proc, cover));
                }
            }
        }
        for (block, _) in blocks
            .iter()
            .zip(is_used)
            .filter(|(block, is_used)| !is_used && block.patterns.iter().all(is_rest))
        {
            self.dead_if(true, |this| this.witness(&block.clauses, |_| {}));
        }
        witnesses
    }

    fn bind_cover(&mut self, family: FamilyId, proc: ProcId, cover: &Cover) {
        self.bind_params(family);
        let declared = &self.families[family];
        let offset = (proc - declared.family.members.start) as i64;
        for name in declared.index.into_iter().chain(cover.index) {
            self.frame.bind(name, Local::Number((declared.family.first_index.unwrap_or(0) + offset).into()));
        }
        for (slot, (name, (_, ty))) in cover.args.iter().zip(&declared.params).enumerate() {
            self.frame.bind(name, ty.clone().map_or(Local::Unknown, |ty| Local::Slot(slot, ty)));
        }
    }

    /// The block of each procedure.
    fn covers<'i>(&mut self, blocks: &[Block<'i>]) -> Vec<Option<Cover<'i>>> {
        let procs = self.families.last().map_or(0, |(_, last)| last.family.members.end);
        let (mut covers, mut rest): (Vec<Option<Cover>>, Option<Cover>) = (vec![None; procs], None);
        for (block, Block { patterns, .. }) in blocks.iter().enumerate() {
            for pattern in *patterns {
                let named_at = pattern.name.span;
                let taken = if is_rest(pattern) {
                    rest.replace(Cover { block, named_at, index: None, args: Vec::new() })
                } else {
                    let Some(parts) = self.pattern(pattern, Self::is_const) else { continue };
                    self.check_distinct(parts.index.into_iter().chain(parts.args.iter().copied()));
                    let Some(members) = self.selected(&parts) else { continue };
                    let cover = Cover { block, named_at, index: parts.index, args: parts.args };
                    covers[members].iter_mut().find_map(|known| known.replace(cover.clone()))
                };
                if let Some(first) = taken {
                    let help = "a procedure has one block; `at _` covers those that no other block names";
                    self.report(repeated(
                        &format!("a block for `{}`", pattern.name.text),
                        named_at,
                        first.named_at,
                        help,
                    ));
                }
            }
        }
        covers.into_iter().map(|cover| cover.or_else(|| rest.clone())).collect()
    }

    /// Only a constant can select the member that a block is for.
    fn is_const(&self, name: &str) -> bool {
        name != "_" && matches!(self.global(name), Some(Global::Def(def)) if self.defs.declared[def].is_const)
    }

    fn selected(&mut self, parts: &Parts) -> Option<std::ops::Range<ProcId>> {
        let members = self.families[parts.family].family.members.clone();
        let Some(selector) = parts.selector else { return Some(members) };
        let index = self.whole_constant(selector, "the member that a block is for")?;
        let range = self.families[parts.family].range.clone()?;
        match usize::try_from(&index - range.start) {
            Ok(offset) if offset < members.len() => Some(members.start + offset..members.start + offset + 1),
            _ => {
                let help = format!("the members are {}..{}, and the end is excluded", range.start, range.end);
                self.fail(error(
                    "member",
                    format!("the family has no member {index}"),
                    selector.span,
                    "outside its range",
                    help,
                ))
            }
        }
    }
}

/// Whether it is the `_` of `at _`.
fn is_rest(pattern: &ast::Pattern) -> bool {
    &*pattern.name.text == "_" && pattern.args.is_empty()
}
