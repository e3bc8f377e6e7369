//! The user's package, and the ferrids that it depends on.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use cargo_metadata::{
    DependencyKind, Metadata, MetadataCommand, Package, PackageId, Target, TargetKind,
};

use super::sysroot::{ARM9, Processor};

/// Which package to build, and how.
#[derive(clap::Args)]
pub struct Options {
    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    pub(super) manifest_path: Option<PathBuf>,
    /// The package, in a workspace
    #[arg(short, long, value_name = "NAME")]
    package: Option<String>,
    /// Features to turn on, separated by commas
    #[arg(short = 'F', long)]
    pub features: Vec<String>,
}

pub struct Project {
    pub package: Package,
    /// The folder of the `ferrids` package, which has the target file and the linker scripts.
    pub sdk: PathBuf,
    /// Kept apart from the host's build, since another compiler may fill it.
    pub output: PathBuf,
    pub features: Vec<String>,
    metadata: Metadata,
}

impl Project {
    pub fn find(options: &Options) -> Result<Self> {
        Self::find_for(options, &ARM9)
    }

    /// With the dependencies that it has on one processor.
    pub(super) fn find_for(options: &Options, processor: &Processor) -> Result<Self> {
        let mut command = MetadataCommand::new();
        if let Some(path) = &options.manifest_path {
            command.manifest_path(path);
        }
        // Without a platform, cargo downloads the dependencies of every other system too.
        command.other_options(["--filter-platform".into(), processor.target.into()]);
        let metadata = command.exec().map_err(|error| match error {
            cargo_metadata::Error::CargoMetadata { stderr } => {
                anyhow!("{}", stderr.trim().trim_start_matches("error: "))
            }
            other => other.into(),
        })?;
        let package = match &options.package {
            Some(name) => (metadata.workspace_packages().into_iter())
                .find(|package| package.name == name)
                .with_context(|| format!("the workspace has no package `{name}`"))?,
            None => metadata.root_package().context("this is a workspace: pick a --package")?,
        };
        let sdk = (metadata.packages.iter())
            .find(|package| package.name == "ferrids")
            .and_then(|ferrids| ferrids.manifest_path.parent())
            .with_context(|| format!("{} does not depend on ferrids", package.manifest_path))?;
        Ok(Self {
            package: package.clone(),
            sdk: sdk.into(),
            output: metadata.target_directory.join("ferrids").into(),
            features: options.features.clone(),
            metadata,
        })
    }

    /// The packages of these names, and all that it takes to build them, in a fixed order.
    pub fn needed_by(&self, names: &[&str]) -> Vec<&Package> {
        let named =
            self.metadata.packages.iter().filter(|package| names.contains(&&**package.name));
        self.reach(named.map(|package| &package.id), |kind, _| kind != DependencyKind::Development)
    }

    /// The package and all whose code its ROMs may hold, which leaves out macros and build scripts.
    pub fn linked(&self) -> Vec<&Package> {
        self.reach([&self.package.id], |kind, package| {
            kind != DependencyKind::Build && !package.targets.iter().any(Target::is_proc_macro)
        })
    }

    /// These packages, and those that the chosen dependencies lead to.
    fn reach<'a>(
        &'a self,
        first: impl IntoIterator<Item = &'a PackageId>,
        follows: impl Fn(DependencyKind, &Package) -> bool,
    ) -> Vec<&'a Package> {
        let (mut unread, mut reached) = (Vec::from_iter(first), BTreeSet::new());
        while let Some(id) = unread.pop() {
            if let Some(graph) = self.metadata.resolve.as_ref().filter(|_| reached.insert(id)) {
                let followed = graph[id].deps.iter().filter(|dependency| {
                    let package = &self.metadata[&dependency.pkg];
                    dependency.dep_kinds.iter().any(|how| follows(how.kind, package))
                });
                unread.extend(followed.map(|dependency| &dependency.pkg));
            }
        }
        reached.into_iter().map(|id| &self.metadata[id]).collect()
    }

    pub fn is_member(&self, package: &Package) -> bool {
        self.metadata.workspace_members.contains(&package.id)
    }

    /// Turns on the `required-features` of the examples that `chosen` picks by name.
    pub fn require_features_of(&mut self, chosen: impl Fn(&str) -> bool) {
        let examples = self
            .package
            .targets
            .iter()
            .filter(|target| target.is_example() && chosen(&target.name));
        self.features.extend(examples.flat_map(|target| target.required_features.clone()));
    }

    pub fn targets(&self, kind: TargetKind) -> Vec<&str> {
        let of_kind = self.package.targets.iter().filter(|target| target.is_kind(kind.clone()));
        of_kind.map(|target| target.name.as_str()).collect()
    }

    /// The program to build when none is named.
    pub fn default_program(&self) -> Result<&str> {
        let manifest = &self.package.manifest_path;
        match (&self.package.default_run, self.targets(TargetKind::Bin).as_slice()) {
            (Some(name), _) => Ok(name),
            (None, [name]) => Ok(name),
            (None, []) => {
                let examples = self.targets(TargetKind::Example).join(", ");
                bail!("{manifest} has no program; pick an --example from: {examples}")
            }
            (None, names) => {
                bail!("{manifest} has several programs; pick a --bin from: {}", names.join(", "))
            }
        }
    }
}
