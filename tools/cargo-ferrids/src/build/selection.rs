//! Which of a package's targets to build.

use cargo_metadata::TargetKind;

use super::Project;

pub enum Selection<'a> {
    Program(&'a str),
    Example(&'a str),
    AllExamples,
    Tests(Vec<&'a str>),
}

impl<'a> Selection<'a> {
    /// The test targets that run on the console: `ds`, and any `ds_*`.
    pub fn console_tests(project: &'a Project) -> Self {
        let mut names = project.targets(TargetKind::Test);
        names.retain(|name| *name == "ds" || name.starts_with("ds_"));
        Self::Tests(names)
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Tests(names) if names.is_empty())
    }

    /// The targets that were asked for by name.
    pub(super) fn names(&self) -> &[&'a str] {
        match self {
            Self::Program(name) | Self::Example(name) => std::slice::from_ref(name),
            Self::AllExamples => &[],
            Self::Tests(names) => names,
        }
    }

    /// Whether something that cargo linked for it is wanted. With tests, cargo links programs too.
    pub(super) fn wants(&self, linked: &str) -> bool {
        !matches!(self, Self::Tests(names) if !names.contains(&linked))
    }

    pub(super) fn cargo_arguments(&self) -> Vec<&'a str> {
        match self {
            Self::Program(name) => vec!["--bin", name],
            Self::Example(name) => vec!["--example", name],
            Self::AllExamples => vec!["--examples"],
            Self::Tests(names) => names.iter().flat_map(|name| ["--test", name]).collect(),
        }
    }
}
