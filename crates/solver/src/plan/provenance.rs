//! What made a result, for `summary.json`, for Python, and in one line.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use rank3_core::printable;
use serde::Serialize;

#[derive(Serialize)]
pub struct Provenance {
    pub(super) rank3_version: &'static str,
    /// Python and Rust have none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) command: Vec<String>,
    pub(super) date: String,
    /// Each with the checks that its share of the result has passed.
    pub methods: BTreeMap<String, BTreeSet<String>>,
    /// Whether every share has passed a second count.
    pub double_check: bool,
}

impl Provenance {
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::to_value(self).expect("plain data")
    }
}

impl fmt::Display for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Answered by rank3 {} at {}", self.rank3_version, self.date)?;
        let words = self.command.iter().map(String::as_str);
        if let Some(command) = shlex::try_join(words).ok().filter(|command| !command.is_empty()) {
            write!(f, ", as `{}`", printable(&command))?;
        }
        for (method, checks) in &self.methods {
            let checks = Vec::from_iter(checks.iter().map(String::as_str)).join("; ");
            write!(
                f,
                ". Checks of {method}: {}",
                if checks.is_empty() { "none" } else { &checks }
            )?;
        }
        write!(f, ".")
    }
}
