//! What every macro shares: its arguments, its files, and its errors and warnings.

use std::fmt::Display;
use std::path::{self, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail};
use ferrids_convert::Sources;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, Lit, LitStr, Token};

const EXPECTED: &str = "expected a string in quotes, a positive number, `true` or `false`";

pub struct Request {
    file: LitStr,
    options: Vec<(String, String)>,
    /// The names asked for, to list if one is left over.
    known: Vec<&'static str>,
    pub sources: Sources,
}

impl Parse for Request {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (file, mut options) = (input.parse()?, Vec::new());
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            let name = Ident::parse_any(input)?;
            input.parse::<Token![=]>()?;
            let value =
                match input.parse().map_err(|error| syn::Error::new(error.span(), EXPECTED))? {
                    Lit::Str(text) => text.value(),
                    Lit::Int(number) => number.base10_digits().into(),
                    Lit::Float(number) => number.base10_digits().into(),
                    Lit::Bool(flag) => flag.value.to_string(),
                    other => {
                        return Err(syn::Error::new(other.span(), EXPECTED));
                    }
                };
            options.push((name.to_string(), value));
        }
        Ok(Self { file, options, known: Vec::new(), sources: Sources::default() })
    }
}

impl Request {
    pub fn option<T: FromStr<Err: Display>>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.known.push(name);
        let Some(index) = self.options.iter().position(|option| option.0 == name) else {
            return Ok(None);
        };
        let value = self.options.remove(index).1;
        value.parse().map(Some).map_err(|error| anyhow!("{name}: {error}"))
    }

    /// Another file, named by an option.
    pub fn file_option(&mut self, name: &'static str) -> Result<Option<PathBuf>> {
        self.option::<String>(name)?.map(|file| self.locate(&file)).transpose()
    }

    /// The file to convert. Call it after taking every option: any left is an error.
    pub fn path(&self) -> Result<PathBuf> {
        if let Some((name, _)) = self.options.first() {
            bail!("`{name}` is repeated, or is not one of the options: {}", self.known.join(", "));
        }
        self.locate(&self.file.value())
    }

    fn locate(&self, name: &str) -> Result<PathBuf> {
        let source =
            self.file.span().unwrap().local_file().and_then(|file| Some(file.parent()?.to_owned()));
        let folders: Vec<PathBuf> = source
            .into_iter()
            .chain(std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from))
            .collect();
        let found = folders
            .iter()
            .map(|folder| folder.join(name.replace('\\', "/")))
            .find(|path| path.exists());
        found.with_context(|| {
            format!("cannot find {name} beside this source file, or in the package's folder")
        })
    }
}

pub fn expand(
    input: proc_macro::TokenStream,
    convert: fn(&mut Request) -> Result<TokenStream>,
) -> proc_macro::TokenStream {
    let mut request = syn::parse_macro_input!(input as Request);
    let span: Span = request.file.span();
    let value = match convert(&mut request) {
        Ok(value) => quote!(const { #value }),
        Err(error) => syn::Error::new(span, format!("{error:#}")).into_compile_error(),
    };
    // Naming each file to the compiler is what makes cargo watch it.
    let files = request
        .sources
        .files
        .iter()
        .filter_map(|file| Some(path::absolute(file).ok()?.to_str()?.to_owned()));
    let warnings = request.sources.warnings.iter().map(|warning| {
        let name = Ident::new("asset", span);
        quote!({ #[deprecated = #warning] #[allow(non_upper_case_globals)] const #name: () = (); let () = #name; })
    });
    quote!({ #(const _: &[u8] = ::core::include_bytes!(#files);)* #(#warnings)* #value }).into()
}

/// A reference to bytes that are aligned to a word, so that they can be copied by words.
pub fn aligned(bytes: &[u8]) -> TokenStream {
    let literal = Literal::byte_string(bytes);
    quote!((const { &::ferrids::__private::Aligned(*#literal) }))
}

/// `Some(value)` or `None`, in code.
pub fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(
        quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}
