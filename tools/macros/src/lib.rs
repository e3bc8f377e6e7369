//! The attribute macros of ferrids. Use them through that crate.

use proc_macro::TokenStream;
use quote::quote;
use syn::parse::Nothing;
use syn::{Attribute, Expr, ItemFn, ItemStatic, LitStr, Meta, ReturnType, Type, parse_macro_input};

/// Marks the game's `fn main(ds: Ds) -> !`, in a `#![no_std]`, `#![no_main]` program.
///
/// To use `?`, return `ferrids::Result`, or a `Result` with any error that is `Debug`. An error stops
/// the game and is shown, as a panic is. `Ok(())` leaves the game, as `system::exit_to_loader` does.
///
/// The program also builds for the host, where `cargo ferrids run --host` and a `host::Machine` run it.
/// Host tests belong in the package's library.
///
/// The stack is about 15 KiB of DTCM, the processor's fastest memory. For a larger and slower one in
/// main RAM, give its size in bytes: `#[ferrids::entry(stack = 256 * 1024)]`.
///
/// Below that stack is a guard of up to an eighth of its size, and touching it stops the game. The
/// build warns if one function's frame could step over it. Then add `guard = 128 * 1024`, or
/// another power of two.
#[proc_macro_attribute]
pub fn entry(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (mut stack, mut guard) = (None, None);
    let settings = syn::meta::parser(|setting| {
        let size = match setting.path.get_ident() {
            Some(name) if name == "stack" && stack.is_none() => &mut stack,
            Some(name) if name == "guard" && guard.is_none() => &mut guard,
            _ => {
                return Err(setting.error("expected `stack = BYTES` or `guard = BYTES`, once each"));
            }
        };
        *size = Some(setting.value()?.parse::<Expr>()?);
        Ok(())
    });
    parse_macro_input!(arguments with settings);
    if let (None, Some(guard)) = (&stack, &guard) {
        let message = "`guard` is for a stack in main RAM: add `stack = BYTES`";
        return syn::Error::new_spanned(guard, message).into_compile_error().into();
    }
    let sizes = stack.iter().chain(&guard);
    let function = parse_macro_input!(item as ItemFn);
    let name = &function.sig.ident;
    let main = match &function.sig.output {
        ReturnType::Type(_, output) if matches!(**output, Type::Never(_)) => quote!(#name),
        _ => quote!(|__ds| ::ferrids::__private::Outcome::finish(#name(__ds))),
    };
    quote! {
        #function
        ::ferrids::__entry!(
            #main,
            "This is a Nintendo DS program: use `cargo ferrids run`. Host tests belong in a library."
            #(, #sizes)*
        );
    }
    .into()
}

/// Marks a test that `cargo ferrids test` runs on the emulated ARM9, on a freshly booted console.
///
/// The function takes a `Ds` or nothing. `#[should_panic]` and `#[ignore]` work as usual. It belongs
/// in a test target named `ds`, with `harness = false`, that calls `ferrids::test_main!()`.
#[proc_macro_attribute]
pub fn test(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    let mut function = parse_macro_input!(item as ItemFn);
    let ignored = take_attribute(&mut function, "ignore").is_some();
    let should_panic = match take_attribute(&mut function, "should_panic").map(expected_text) {
        Some(Ok(text)) => quote!(::core::option::Option::Some(#text)),
        Some(Err(error)) => return error.into_compile_error().into(),
        None => quote!(::core::option::Option::None),
    };
    let name = &function.sig.ident;
    let run = if function.sig.inputs.is_empty() { quote!(|_| #name()) } else { quote!(#name) };
    quote! {
        #function
        const _: () = {
            #[used]
            #[cfg_attr(target_os = "none", unsafe(link_section = ".ferrids_tests"))]
            static TEST: ::ferrids::__private::Test = ::ferrids::__private::Test {
                name: ::core::concat!(::core::module_path!(), "::", ::core::stringify!(#name)),
                ignored: #ignored,
                should_panic: #should_panic,
                run: #run,
            };
        };
    }
    .into()
}

fn take_attribute(function: &mut ItemFn, name: &str) -> Option<Attribute> {
    let index = function.attrs.iter().position(|attribute| attribute.path().is_ident(name))?;
    Some(function.attrs.remove(index))
}

fn expected_text(attribute: Attribute) -> syn::Result<proc_macro2::TokenStream> {
    let mut text = quote!("");
    match &attribute.meta {
        Meta::Path(_) => {}
        Meta::NameValue(syn::MetaNameValue { value, .. }) => text = quote!(#value),
        Meta::List(list) => list.parse_nested_meta(|setting| {
            if !setting.path.is_ident("expected") {
                return Err(setting.error("expected `expected = \"text\"`"));
            }
            let literal: LitStr = setting.value()?.parse()?;
            text = quote!(#literal);
            Ok(())
        })?,
    }
    Ok(text)
}

/// Puts a function in ITCM: 32 KiB inside the processor, from which code runs without ever missing
/// the cache. Use it on a hot loop, after measuring.
///
/// The function is never inlined, and what it calls stays in main RAM unless that is inlined into it.
#[proc_macro_attribute]
pub fn itcm(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    let function = parse_macro_input!(item as ItemFn);
    let section = format!(".itcm.{}", function.sig.ident);
    quote! {
        #[cfg_attr(target_os = "none", unsafe(link_section = #section))]
        #[inline(never)]
        #function
    }
    .into()
}

/// Puts a static in DTCM: 16 KiB inside the processor, where reads never miss the cache. Use it on
/// a small table that a hot loop reads.
///
/// The default stack is there too, and shrinks by as much. DMA and the sound hardware cannot read it.
#[proc_macro_attribute]
pub fn dtcm(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    let item = parse_macro_input!(item as ItemStatic);
    let section = format!(".dtcm.{}", item.ident);
    quote! {
        #[cfg_attr(target_os = "none", unsafe(link_section = #section))]
        #item
    }
    .into()
}

/// Puts one of ferrids's own items in a section of the ROM, and on the host does nothing.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn section(name: TokenStream, item: TokenStream) -> TokenStream {
    let name = parse_macro_input!(name as LitStr);
    let attribute = quote!(#[cfg_attr(target_os = "none", unsafe(link_section = #name))]);
    TokenStream::from(attribute).into_iter().chain(item).collect()
}
