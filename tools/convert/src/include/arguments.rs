//! A macro's options, and the files that it names.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail, ensure};
use ferrids_host::Request;

use crate::Sources;

pub struct Arguments<'a> {
    pub request: &'a Request,
    /// Those that have not been taken yet.
    options: Vec<(String, String)>,
    /// The names asked for, to list if one is left over.
    known: Vec<&'static str>,
    pub sources: Sources,
}

impl<'a> Arguments<'a> {
    pub fn new(request: &'a Request) -> Self {
        let options = request.options.clone();
        Self { request, options, known: Vec::new(), sources: Sources::default() }
    }

    pub fn option<T: FromStr<Err: Display>>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.known.push(name);
        let Some(index) = self.options.iter().position(|option| option.0 == name) else {
            return Ok(None);
        };
        let value = self.options.remove(index).1;
        value.parse().map(Some).map_err(|error| anyhow!("{name}: {error}"))
    }

    /// Whether the game gave this option.
    pub fn has(&self, name: &str) -> bool {
        self.request.options.iter().any(|option| option.0 == name)
    }

    /// An option that is names with commas between them.
    pub fn names(&mut self, name: &'static str) -> Result<Option<Vec<String>>> {
        let split = |all: String| {
            all.split(',').map(str::trim).filter(|name| !name.is_empty()).map(Into::into).collect()
        };
        Ok(self.option(name)?.map(split))
    }

    /// Another file, named by an option.
    pub fn file_option(&mut self, name: &'static str) -> Result<Option<PathBuf>> {
        self.option::<String>(name)?.map(|file| self.locate(&file)).transpose()
    }

    /// The file to convert. Call it after taking every option: any left is an error.
    pub fn path(&self) -> Result<PathBuf> {
        if let Some((name, _)) = self.options.first() {
            ensure!(!self.known.contains(&name.as_str()), "`{name}` is given twice");
            bail!("`{name}` is not one of the options: {}", self.known.join(", "));
        }
        self.locate(&self.request.file)
    }

    pub fn locate(&self, name: &str) -> Result<PathBuf> {
        let places = self.request.folders.iter().map(|folder| folder.join(name.replace('\\', "/")));
        places.into_iter().find(|path| path.exists()).with_context(|| {
            format!("cannot find {name} beside this source file, or in the package's folder")
        })
    }
}
