//! The clause `memoryless;`, which reads each `post` with an exponential delay as a `post_rate`.
//!
//! Whatever has happened, what is left of such a delay is again exponential. So the two models have one law, as long as
//! nothing reads when those events are due or that they are sources.

use crate::check::advice::errors::error;
use crate::check::state::checker::Checker;
use crate::check::state::symbols::Memoryless;
use crate::source::Span;
use crate::system::FamilyId;

impl Checker<'_> {
    pub fn note_timing(&mut self, family: Option<FamilyId>, span: Span) {
        self.memoryless.readers.entry(family).or_insert(span);
    }

    /// The names of the procedures whose delays have become sources. Comes after all else has been checked.
    pub fn finish_memoryless(&mut self) -> Vec<String> {
        let Memoryless { clause, posted, readers } = std::mem::take(&mut self.memoryless);
        let conflict = posted.iter().find_map(|(family, post)| {
            Some((*readers.get(&Some(*family)).or(readers.get(&None))?, *post, clause?))
        });
        if let Some((reader, post, clause)) = conflict {
            let message = "under `memoryless`, an exponential delay has no due time to read";
            let help = "remove `memoryless;`, or use `post_rate` for the delays that nothing reads";
            let error = error("memoryless", message, reader, "this would change its meaning", help);
            self.report(error.label(post, "this becomes a source").label(clause, "because of this"));
        }
        posted.keys().map(|family| self.families[*family].family.name.clone()).collect()
    }
}
