//! Equality saturation. Each class of the e-graph keeps the cheapest canonical term that it is known to equal.

use egg::{Analysis, DidMerge, EGraph, Id, Pattern, PatternAst, Searcher, Subst};
use rustc_hash::FxHashSet;

use super::cost::Costs;
use super::language::Node;
use super::rules::{RULES, instance, parse};
use super::signs::Signs;
use super::term::Term;
use super::views::{View, square, views};
use crate::term::Oracle;

const ITERATION_LIMIT: usize = 6;
/// How many nodes the rules may add, beyond as many as the terms came with.
const NODE_ALLOWANCE: usize = 1000;
/// Terms that need more nodes than this are left as they are.
const NODE_LIMIT: usize = 20_000;

struct Compiled {
    from: Pattern<Node>,
    to: PatternAst<Node>,
    needs: Vec<PatternAst<Node>>,
}

thread_local! {
    static COMPILED: Vec<Compiled> = RULES
        .iter()
        .map(|rule| Compiled {
            from: Pattern::new(parse(rule.from)),
            to: parse(rule.to),
            needs: rule.needs.iter().map(|need| parse(need)).collect(),
        })
        .collect();
}

/// Reads the rules now, so that forked processes share them.
pub fn compile_rules() {
    COMPILED.with(|_| ());
}

struct Canonical {
    signs: Signs,
    costs: Costs,
    /// The term that the node being added is a view of.
    viewed: Option<Term>,
}

#[derive(Clone, Copy, Debug)]
struct Best {
    cost: u64,
    term: Term,
}

impl Analysis<Node> for Canonical {
    type Data = Best;

    fn make(graph: &mut EGraph<Node, Self>, node: &Node, _: Id) -> Best {
        let term = graph.analysis.viewed.take().or_else(|| {
            let operands: Vec<Term> = node.children.iter().map(|child| graph[*child].data.term).collect();
            node.op.apply(&operands, &mut graph.analysis.signs)
        });
        let term = term.expect("a view has operands of the right sorts");
        Best { cost: graph.analysis.costs.of(term), term }
    }

    fn merge(&mut self, kept: &mut Best, other: Best) -> DidMerge {
        let is_better = other.cost < kept.cost;
        let differs = other.term != kept.term;
        if is_better {
            *kept = other;
        }
        DidMerge(is_better, differs && !is_better)
    }
}

struct Graph {
    graph: EGraph<Node, Canonical>,
    /// The terms whose views are in the graph.
    opened: FxHashSet<Term>,
    /// Each rule with the values at which it has been tried.
    tried: FxHashSet<(usize, Vec<Term>)>,
    node_limit: usize,
}

/// The cheapest terms that equal these wherever the hypotheses of `signs` hold.
pub fn saturate(terms: &[Term], signs: Signs) -> Vec<Term> {
    // egg reads a clock for its log, and a real one spins for up to 0.2 s to calibrate itself.
    quanta::with_clock(&quanta::Clock::mock().0, || cheapest(terms, signs))
}

fn cheapest(terms: &[Term], signs: Signs) -> Vec<Term> {
    let mut this = Graph {
        graph: EGraph::new(Canonical { signs, costs: Costs::default(), viewed: None }),
        opened: FxHashSet::default(),
        tried: FxHashSet::default(),
        node_limit: NODE_LIMIT,
    };
    let roots: Vec<Id> = terms.iter().map(|term| this.add(*term)).collect();
    if this.is_full() {
        return terms.to_vec();
    }
    this.node_limit = 2 * this.graph.total_size() + NODE_ALLOWANCE;
    this.graph.rebuild();
    for _ in 0..ITERATION_LIMIT {
        let found = COMPILED.with(|rules| this.equalities(rules));
        if !this.join(found) || this.is_full() {
            break;
        }
        this.join(this.graph.classes().map(|class| (class.id, class.data.term)).collect());
    }
    roots.into_iter().map(|root| this.graph[root].data.term).collect()
}

impl Graph {
    fn is_full(&self) -> bool {
        self.graph.total_size() > self.node_limit
    }

    fn add(&mut self, term: Term) -> Id {
        let id = self.graph.add(Node::leaf(term));
        if !self.is_full() && self.opened.insert(term) {
            let own = views(term).into_iter().map(|view| (term, view));
            own.chain(square(term)).for_each(|(term, view)| self.add_view(term, view));
        }
        id
    }

    fn add_view(&mut self, term: Term, (op, operands): View) {
        let children: Vec<Id> = operands.iter().map(|operand| self.add(*operand)).collect();
        // Over the operands that it came with, a view gives its term back, so that is not built again.
        let is_unchanged = children.iter().zip(&operands).all(|(id, old)| self.graph[*id].data.term == *old);
        self.graph.analysis.viewed = is_unchanged.then_some(term);
        let view = self.graph.add(Node { op, children: children.into() });
        self.graph.analysis.viewed = None;
        let leaf = self.graph.add(Node::leaf(term));
        self.graph.union(leaf, view);
    }

    /// Puts each term in its class, and says whether one was new there.
    fn join(&mut self, equalities: Vec<(Id, Term)>) -> bool {
        let mut has_changed = false;
        for (class, term) in equalities {
            let id = self.add(term);
            has_changed |= self.graph.union(class, id);
        }
        self.graph.rebuild();
        has_changed
    }

    /// What the rules give where they match for the first time, and what they need is proved.
    fn equalities(&mut self, rules: &[Compiled]) -> Vec<(Id, Term)> {
        let mut found = Vec::new();
        for (at, rule) in rules.iter().enumerate() {
            for matches in rule.from.search_with_limit(&self.graph, self.node_limit) {
                let terms = matches.substs.iter().filter_map(|subst| self.rewritten(at, rule, subst));
                found.extend(terms.map(|term| (matches.eclass, term)));
            }
        }
        found
    }

    fn rewritten(&mut self, at: usize, rule: &Compiled, subst: &Subst) -> Option<Term> {
        let variables = rule.from.vars();
        let values: Vec<Term> =
            variables.iter().map(|variable| self.graph[subst[*variable]].data.term).collect();
        if !self.tried.insert((at, values.clone())) {
            return None;
        }
        let value = |variable| values[variables.iter().take_while(|other| **other != variable).count()];
        let signs = &mut self.graph.analysis.signs;
        for need in &rule.needs {
            instance(need, &value, signs)?.bool().filter(|need| signs.proves(*need))?;
        }
        instance(&rule.to, &value, signs)
    }
}
