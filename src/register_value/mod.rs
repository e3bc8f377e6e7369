//! The macros that declare a register's layout, once, for reading and for building, and the layouts
//! of all but the 3D engine's, which are in `gx`.

pub(crate) mod display;
pub(crate) mod system;

use crate::math::{Rgb15, T16, V10, V16};

/// Converts a field's type to and from its bits. Inherent, since trait methods cannot be `const`.
pub(crate) struct Field<T>(core::marker::PhantomData<T>);

/// Declares a `bitfield` struct with a typed getter and, where named, a `const` builder per field.
macro_rules! register_value {
    ($(#[$meta:meta])* $vis:vis struct $name:ident($int:ty) {
        $($(#[$doc:meta])* $get:ident $(, $with:ident)?: $type:ty = $low:literal ..= $high:literal;)*
    }) => {
        bitfield::bitfield! {
            $(#[$meta])*
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            #[repr(transparent)]
            $vis struct $name($int);
        }

        #[allow(dead_code, reason = "a private register lists all of its fields too")]
        impl $name {
            /// The value with these bits.
            #[inline(always)]
            pub const fn from_bits(bits: $int) -> Self {
                Self(bits)
            }

            /// The bits that the hardware takes or gives.
            #[inline(always)]
            pub const fn to_bits(self) -> $int {
                self.0
            }

            $(
                $(#[$doc])*
                #[inline(always)]
                pub fn $get(self) -> $type {
                    let bits: $int = bitfield::BitRange::bit_range(&self, $high, $low);
                    $crate::register_value::Field::<$type>::decode(bits.into(), $high - $low + 1)
                }

                $crate::register_value::builder!($int, $get $(, $with)?: $type = $low, $high);
            )*
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name))$(.field(stringify!($get), &self.$get()))*.finish()
            }
        }
    };
}

macro_rules! builder {
    ($int:ty, $get:ident: $type:ty = $low:literal, $high:literal) => {};
    ($int:ty, $get:ident, $with:ident: $type:ty = $low:literal, $high:literal) => {
        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub const fn $with(self, value: $type) -> Self {
            let mask = u32::MAX >> (31 - ($high - $low));
            let bits = $crate::register_value::Field::<$type>::encode(value, $high - $low + 1);
            assert!(bits <= mask, concat!("`", stringify!($get), "` is out of range"));
            Self(self.0 & !((mask << $low) as $int) | (bits << $low) as $int)
        }
    };
}

/// Declares an enum that is a field. A pattern that no variant has reads as the last variant.
macro_rules! field_enum {
    ($(#[$meta:meta])* $vis:vis enum $name:ident {
        $($(#[$doc:meta])* $variant:ident = $bits:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        $vis enum $name {
            $($(#[$doc])* $variant = $bits,)*
        }

        #[allow(dead_code, reason = "some enums are only read, and some only written")]
        impl $crate::register_value::Field<$name> {
            #[inline(always)]
            pub(crate) const fn encode(value: $name, _width: u32) -> u32 {
                value as u32
            }

            #[inline(always)]
            pub(crate) const fn decode(bits: u32, width: u32) -> $name {
                match bits & ((1 << width) - 1) {
                    $($bits => $name::$variant,)*
                    _ => *[$($name::$variant),*].last().unwrap(),
                }
            }
        }
    };
}

pub(crate) use {builder, field_enum, register_value};

macro_rules! fields {
    ($($type:ty: |$value:ident, $bits:ident, $width:pat_param| $encode:expr, $decode:expr;)*) => {$(
        impl Field<$type> {
            #[inline(always)]
            pub(crate) const fn encode($value: $type, $width: u32) -> u32 {
                $encode
            }

            #[inline(always)]
            pub(crate) const fn decode($bits: u32, $width: u32) -> $type {
                $decode
            }
        }
    )*};
}

fields! {
    bool: |value, bits, _| value as u32, bits != 0;
    u8: |value, bits, _| value as u32, bits as u8;
    u16: |value, bits, _| value as u32, bits as u16;
    u32: |value, bits, _| value, bits;
    i16: |value, bits, width| to_signed(value, width), from_signed(bits, width);
    Rgb15: |value, bits, _| value.to_bits() as u32, Rgb15::from_bits(bits as u16);
    V10: |value, bits, _| value.to_bits() as u32 & 0x3FF, V10::wrap(bits as i64);
    V16: |value, bits, _| value.to_bits() as u16 as u32, V16::from_bits(bits as i16);
    T16: |value, bits, _| value.to_bits() as u16 as u32, T16::from_bits(bits as i16);
}

/// Two's complement in `width` bits, or a value that no field holds.
#[inline(always)]
const fn to_signed(value: i16, width: u32) -> u32 {
    let bits = value as u32 & ((1 << width) - 1);
    if from_signed(bits, width) == value { bits } else { u32::MAX }
}

#[inline(always)]
const fn from_signed(bits: u32, width: u32) -> i16 {
    ((bits << (32 - width)) as i32 >> (32 - width)) as i16
}
