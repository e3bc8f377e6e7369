//! What every macro shares: its arguments, its files, and its errors and warnings.

use std::env;
use std::path::PathBuf;

use ferrids_host::{Reply, Request};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, Lit, LitStr, Token};

use crate::converter;

const EXPECTED: &str = "expected a string in quotes, a positive number, `true` or `false`. \
    A list of names is one string, as \"Idle, Walk\"";

struct Arguments {
    file: LitStr,
    options: Vec<(Ident, String)>,
}

impl Parse for Arguments {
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
            options.push((name, value));
        }
        Ok(Self { file, options })
    }
}

pub fn expand(kind: &str, input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let Arguments { file, options } = syn::parse_macro_input!(input as Arguments);
    let span = file.span();
    let source = span.unwrap().local_file().and_then(|file| Some(file.parent()?.to_owned()));
    let package = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let folders = source.into_iter().chain(package).collect();
    let (names, options): (Vec<_>, _) =
        options.into_iter().map(|(name, value)| (name.clone(), (name.to_string(), value))).unzip();
    let Reply { files, warnings, code } =
        converter::ask(&Request { kind: kind.into(), file: file.value(), folders, options });

    // The compiler's own reader, which is far quicker on a long literal than `proc_macro2`'s check.
    let parse = |code: String| code.parse::<proc_macro::TokenStream>().map_err(|e| e.to_string());
    let value = match code.and_then(parse).map(TokenStream::from) {
        Ok(value) => quote!(const { #value }),
        Err(error) => {
            // An error about an option starts with its name.
            let first = error.trim_start_matches('`').split(['`', ':']).next();
            let option = names.iter().rfind(|&name| first.is_some_and(|first| name == first));
            syn::Error::new(option.map_or(span, Ident::span), error).into_compile_error()
        }
    };
    let warnings = warnings.iter().map(|warning| {
        let name = Ident::new("asset_warning", span);
        quote!({ #[deprecated = #warning] #[allow(non_upper_case_globals)] const #name: () = (); let () = #name; })
    });
    // Naming each file to the compiler is what makes cargo watch it.
    quote!({ #(const _: &[u8] = ::core::include_bytes!(#files);)* #(#warnings)* #value }).into()
}
