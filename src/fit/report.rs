//! A fit as text and as JSON.

use serde_json::{Value, json};

use super::{Fit, MOST_PHASES};
use crate::number::decimal;

/// With fewer values, less than five lie beyond the 99th percentile.
const FEW: usize = 450;

struct Row {
    name: &'static str,
    target: f64,
    fit: f64,
}

impl Fit {
    /// The declaration below comments, so that all of it can be pasted into a model.
    pub fn text(&self, name: &str) -> String {
        let (phases, misses) = (self.mixture.phases(), self.target.misses(&self.mixture));
        let plural = if phases == 1 { "" } else { "s" };
        let mut lines = vec![format!("{phases} phase{plural}, fitted to {}.", self.target.description)];
        lines.push(format!("{:6}{:>12}{:>12}{:>10}", "", self.target.label, "fit", "off by"));
        for Row { name, target, fit } in self.rows() {
            let error = 100.0 * (fit / target - 1.0);
            let error = match error.abs() {
                _ if !target.is_finite() => String::new(),
                ..0.05 => "0%".to_owned(),
                ..1e4 => format!("{error:+.1}%"),
                _ => String::new(),
            };
            let mark = if misses.contains(&name) { "  poor" } else { "" };
            lines.push(format!("{name:6}{:>12}{:>12}{error:>10}{mark}", decimal(target, 4), decimal(fit, 4)));
        }
        lines.extend(self.remarks());
        // Names of files and columns must not break out of the comment.
        let breaks_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        let comments = lines.iter().map(|line| format!("// {}\n", line.replace(breaks_line, " ").trim_end()));
        comments.chain([self.declaration(name) + "\n"]).collect()
    }

    pub fn json(&self, name: &str) -> Value {
        let branches = self.mixture.0.iter();
        let branches = branches.map(|it| json!({"weight": it.weight, "phases": it.phases, "rate": it.rate}));
        let rows =
            self.rows().map(|row| (row.name.to_owned(), json!({"target": row.target, "fit": row.fit})));
        json!({
            "verdict": "ok",
            "declaration": self.declaration(name),
            "phases": self.mixture.phases(),
            "branches": branches.collect::<Value>(),
            "count": self.target.count,
            "statistics": Value::Object(rows.collect()),
            "poor": !self.target.misses(&self.mixture).is_empty(),
            "remarks": self.remarks(),
        })
    }

    fn declaration(&self, name: &str) -> String {
        format!("dist {name} = {};", self.mixture)
    }

    fn rows(&self) -> impl Iterator<Item = Row> {
        let mean = Row { name: "mean", target: self.target.mean, fit: self.mixture.mean() };
        let others = self.target.statistics.iter();
        [mean].into_iter().chain(others.map(|it| Row {
            name: it.name,
            target: it.value,
            fit: it.of(&self.mixture),
        }))
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks = self.target.notes.clone();
        if self.target.count.is_some_and(|count| count < FEW) {
            remarks.push("So few values say little about the tail.".to_owned());
        }
        let deviation = self.target.deviation();
        if !deviation.is_finite() {
            remarks.push("The variance is infinite, so every fit understates the longest waits.".to_owned());
        }
        let misses = self.target.misses(&self.mixture);
        if misses.is_empty() {
            return remarks;
        }
        remarks.push(format!("The fit is poor at: {}.", misses.join(", ")));
        // No law of n phases varies less than the Erlang law, whose variance is mean² / n.
        let needed = (self.target.mean / deviation).powi(2).round();
        remarks.push(if needed > f64::from(MOST_PHASES) {
            "These times vary too little for phases. Use `dirac`, `uniform` or `histogram`.".to_owned()
        } else if needed > f64::from(self.mixture.phases()) {
            format!("Times that vary so little need `--phases {needed}` or more, which slows proofs.")
        } else {
            "A larger `--phases` may fit better, but slows proofs. A `histogram` follows any shape."
                .to_owned()
        });
        remarks
    }
}
