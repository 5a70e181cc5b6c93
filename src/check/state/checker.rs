//! The state of one check. A method that gives `None` has met an error, and looks at all the parts of
//! its construct before it gives up, so that one run finds several errors.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::frame::Frame;
use super::symbols::Memoryless;
use super::symbols::{Declared, DeclaredDist, DeclaredFamily, DeclaredSubroutine, Defs, Global};
use crate::check::advice::errors::error;
use crate::check::advice::outline::Outline;
use crate::source::{Diagnostic, File, Severity, Sources, Span, limits};
use crate::syntax::{self, ast};
use crate::system::Enum;

pub struct Checker<'a> {
    pub sources: &'a Sources,
    pub diagnostics: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// The errors met so far, repeats included.
    pub errors: usize,
    /// A syntax error swallowed a declaration, so an unknown name proves nothing.
    pub lost_names: bool,
    pub globals: IndexMap<Rc<str>, (Global, Span)>,
    pub params: Vec<Declared<'a>>,
    pub vars: Vec<Declared<'a>>,
    /// Whether the types of parameters and variables are still being worked out.
    pub declaring: bool,
    pub defs: Defs<'a>,
    pub families: IndexMap<Rc<str>, DeclaredFamily<'a>>,
    pub subroutines: IndexMap<Rc<str>, DeclaredSubroutine<'a>>,
    pub dists: IndexMap<Rc<str>, DeclaredDist<'a>>,
    pub enums: IndexMap<Rc<str>, (Arc<Enum>, Span)>,
    /// Each with its name in the first `record`.
    pub series: IndexMap<Rc<str>, Span>,
    pub memoryless: Memoryless,
    pub frame: Frame,
    /// Whether the code at hand is never read, and is looked at only for its errors.
    pub dead: bool,
    /// The levels above the expression at hand, through the `def`s that led here, and the most so far.
    pub depth: usize,
    pub deepest: usize,
    /// The blocks around the statement at hand, through the `fn`s that led here.
    pub nesting: usize,
    /// There is one only if an editor asks.
    pub outline: Option<Outline>,
    spent: usize,
    /// Whether a limit, or the number of errors, has ended the check.
    pub halted: bool,
}

impl<'a> Checker<'a> {
    pub fn new(sources: &'a Sources, lost_names: bool) -> Self {
        Self {
            sources,
            diagnostics: Vec::new(),
            warnings: Vec::new(),
            errors: 0,
            lost_names,
            globals: IndexMap::new(),
            params: Vec::new(),
            vars: Vec::new(),
            declaring: false,
            defs: Defs::default(),
            families: IndexMap::new(),
            subroutines: IndexMap::new(),
            dists: IndexMap::new(),
            enums: IndexMap::new(),
            series: IndexMap::new(),
            memoryless: Memoryless::default(),
            nesting: 0,
            frame: Frame::new(File::Model),
            dead: false,
            depth: 0,
            deepest: 0,
            outline: None,
            spent: 0,
            halted: false,
        }
    }

    /// Records an error, once for each place however often that place is unrolled.
    pub fn report(&mut self, error: Diagnostic) {
        self.errors += 1;
        let place = |error: &Diagnostic| error.labels.first().map(|label| label.span);
        let repeats = |known: &Diagnostic| {
            known.code == error.code && place(known).is_some() && place(known) == place(&error)
        };
        if !self.halted && !self.diagnostics.iter().any(repeats) {
            self.diagnostics.push(error);
            self.halted = self.diagnostics.len() >= limits::ERRORS;
        }
    }

    /// Records a warning, once for each place.
    pub fn warn(&mut self, warning: Diagnostic) {
        let is_known = self.warnings.iter().any(|known| known.labels.first() == warning.labels.first());
        if !is_known && self.warnings.len() < limits::ERRORS {
            self.warnings.push(Diagnostic { severity: Severity::Warning, ..warning });
        }
    }

    pub fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.report(error);
        None
    }

    /// Fails for a cause that depends on the values of constants, and so is no error in dead code.
    pub fn fail_if_live<T>(&mut self, error: Diagnostic) -> Option<T> {
        if self.dead { None } else { self.fail(error) }
    }

    /// Fails, and ends the check.
    pub fn halt<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.report(error);
        self.halted = true;
        None
    }

    /// Counts towards the limit on the size of the unrolled system.
    pub fn spend(&mut self, nodes: usize, span: Span) -> Option<()> {
        self.spent += nodes;
        if self.halted {
            return None;
        }
        if self.spent > limits::UNROLLED {
            let message = "this is too large once loops, families, `def`s and `fn`s are unrolled";
            let error =
                limits::exceeded("unrolling", message, span, limits::UNROLLED, "expressions and statements");
            return self.halt(error.help("use shorter ranges, or fewer inside each other"));
        }
        Some(())
    }

    /// Notes that expressions reach `levels` below the one at hand.
    pub fn descend(&mut self, levels: usize, span: Span) -> Option<()> {
        self.deepest = self.deepest.max(self.depth + levels);
        if self.depth + levels > limits::DEPTH {
            let message = "this is nested too deeply, counting the `def`s on the way";
            let error = limits::exceeded("depth", message, span, limits::DEPTH, "levels");
            return self
                .halt(error.help("shorten the chain of `def`s, for example with `sum(e for i in a..b)`"));
        }
        Some(())
    }

    /// Runs `work` on code that is never read if `dead` holds. What it then gives must be discarded.
    pub fn dead_if<T>(&mut self, dead: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.dead;
        self.dead |= dead;
        let result = work(self);
        self.dead = outer;
        result
    }

    /// Applies `work` to every part, even after one has failed.
    pub fn each<A, T>(
        &mut self,
        parts: impl IntoIterator<Item = A>,
        mut work: impl FnMut(&mut Self, A) -> Option<T>,
    ) -> Option<Vec<T>> {
        let results: Vec<_> = parts.into_iter().map(|part| work(self, part)).collect();
        results.into_iter().collect()
    }

    /// Fails on a name that stands for no `kind`, and suggests the closest of `candidates`.
    pub fn unknown<T>(
        &mut self,
        kind: &str,
        name: &ast::Name,
        candidates: impl FnOnce(&Self) -> Vec<&str>,
        otherwise: &str,
    ) -> Option<T> {
        let is_known = self
            .diagnostics
            .iter()
            .any(|known| known.labels.first().is_some_and(|label| label.span == name.span));
        if self.lost_names || self.halted || is_known {
            self.errors += usize::from(is_known);
            return None;
        }
        let help = match (syntax::habit(&name.text), syntax::closest(&name.text, candidates(self))) {
            (Some(advice), _) if kind != "procedure" && kind != "series" => advice.to_owned(),
            (_, Some(closest)) => format!("did you mean `{closest}`?"),
            _ => otherwise.to_owned(),
        };
        let message = format!("there is no {kind} `{}`", name.text);
        self.fail(error("unknown_name", message, name.span, "unknown", help))
    }
}
