//! What is stored about one run.

use serde::{Deserialize, Serialize};

use crate::sat::Label;
use crate::sat::solver::Effort;

/// A field that older readers can ignore needs no new version. Version 2 has `box` for `k`.
pub(super) const FORMAT_VERSION: u32 = 2;
/// How the detail of a model that fails its check begins.
pub(super) const BROKEN_MODEL: &str = "its model breaks clause";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    /// With a model that satisfies every clause, or with a count.
    Sat,
    Unsat,
    Timeout,
    Memout,
    /// The solver gave up.
    #[default]
    Unknown,
    /// A crash, output that is no answer, or a proof that is missing or bad.
    Error,
    /// A model that breaks the formula, a wrong count, or "unsatisfiable" against a model or the
    /// label.
    Wrong,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Timeout => "timeout",
            Self::Memout => "memout",
            Self::Unknown => "unknown",
            Self::Error => "error",
            Self::Wrong => "wrong",
        }
    }
}

/// Who ran, and how it was called. Runs with different values are scored apart.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct SolverId {
    /// The user's label for the build, or else the program's name.
    #[serde(rename = "solver")]
    pub(crate) name: String,
    #[serde(rename = "solver_version")]
    pub(crate) version: String,
    /// Of the program's file. Release 0.1.0 stored none.
    #[serde(rename = "solver_checksum")]
    pub(crate) checksum: Option<String>,
    /// Where a program is that may start others beside it. Older results have none.
    #[serde(rename = "solver_folder", skip_serializing_if = "Option::is_none")]
    pub(crate) folder: Option<String>,
    #[serde(rename = "solver_arguments", default)]
    pub(crate) arguments: Vec<String>,
    /// Only if it was stated, and is not the one that the program's name suggests.
    #[serde(rename = "solver_dialect")]
    pub(crate) dialect: Option<String>,
    /// Writing a proof takes time, so this changes the measurement.
    #[serde(default)]
    pub(crate) proof_required: bool,
}

impl SolverId {
    pub(crate) fn without_folder(&self) -> Self {
        Self { folder: None, ..self.clone() }
    }

    /// Without a checksum, no folder was stored either.
    pub(crate) fn without_checksum(&self) -> Self {
        Self { checksum: None, ..self.without_folder() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) format_version: u32,
    pub(crate) hash: String,
    pub(crate) file: String,
    #[serde(flatten)]
    pub(crate) solver: SolverId,
    pub(crate) status: Status,
    pub(crate) expected: Option<Label>,
    /// The number of models that a counter gave for a satisfiable formula, and the suite's number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) count: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) expected_count: Option<String>,
    pub(crate) wall_seconds: f64,
    pub(crate) cpu_seconds: f64,
    pub(crate) peak_memory_bytes: u64,
    pub(crate) timeout_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cpu_timeout_seconds: Option<f64>,
    pub(crate) memory_limit_bytes: Option<u64>,
    #[serde(flatten)]
    pub(crate) effort: Effort,
    #[serde(flatten)]
    pub(crate) tags: Tags,
    /// What went wrong.
    pub(crate) detail: Option<String>,
    /// Present if the solver said "unsatisfiable" and had to prove it.
    pub(crate) proof: Option<ProofCheck>,
    /// The file that has what the solver printed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) output: Option<String>,
    pub(crate) host: Option<String>,
    pub(crate) cpu: Option<String>,
    pub(crate) started_at: Option<String>,
    /// When `expected` was last compared with the folder's label.
    pub(crate) labelled_at: Option<String>,
    /// The one that a report goes by.
    #[serde(skip)]
    pub(crate) clock: Clock,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Clock {
    #[default]
    Wall,
    Cpu,
}

/// Where a formula stands in its family. Reports group and plot by these.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tags {
    pub(crate) kind: Option<String>,
    pub(crate) k: Option<usize>,
    /// A size that is no single number, such as `2x3`.
    #[serde(rename = "box", skip_serializing_if = "Option::is_none")]
    pub(crate) boxes: Option<String>,
    /// In percent.
    pub(crate) fill: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) hardness: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) encoding: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) amo: Option<String>,
    /// Its other settings, such as `single reduced`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) variant: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) seed: Option<u64>,
}

impl Tags {
    /// The kind and the size, as in `conflict, k=4`.
    pub(crate) fn family(&self) -> Option<String> {
        let size = self
            .k
            .map(|k| format!("k={k}"))
            .or_else(|| Some(format!("box={}", self.boxes.as_ref()?)));
        Some(format!("{}, {}", self.kind.as_ref()?, size?))
    }

    /// The lowest that holds them.
    pub(super) fn format_version(&self) -> u32 {
        if self.boxes.is_some() { FORMAT_VERSION } else { 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProofCheck {
    pub(crate) checker: String,
    pub(crate) format: Option<String>,
    pub(crate) seconds: f64,
    /// Why the proof is missing or bad. `None` if it was accepted.
    pub(crate) fault: Option<String>,
}

impl Record {
    pub(crate) fn is_solved(&self) -> bool {
        matches!(self.status, Status::Sat | Status::Unsat)
    }

    /// Whether the fault is of the kind that calling a program in the wrong way would cause.
    pub(crate) fn suggests_wrong_dialect(&self) -> bool {
        let detail = self.detail.as_deref().unwrap_or("");
        (self.status == Status::Error && self.proof.is_none()) || detail.starts_with(BROKEN_MODEL)
    }

    /// The file's name without the hash in front.
    pub(crate) fn file_without_hash(&self) -> &str {
        let rest = self.file.strip_prefix(&self.hash).and_then(|rest| rest.strip_prefix('-'));
        rest.unwrap_or(&self.file)
    }
}

/// The time in UTC, as RFC 3339. Its width is fixed, so that times can be compared as text.
pub(super) fn now() -> String {
    humantime::format_rfc3339_micros(std::time::SystemTime::now()).to_string()
}
