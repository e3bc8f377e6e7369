//! Saves each number as its raw integer, and refuses one that its type cannot hold.

use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Angle, F32, Random, Rgb15, T16, V10, V16};

macro_rules! as_bits {
    ($($name:ident($int:ty) $(within $range:expr)?;)*) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_bits().serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let bits = <$int>::deserialize(deserializer)?;
                $(if !$range.contains(&bits) {
                    let wanted = concat!("the bits of a ", stringify!($name));
                    return Err(Error::invalid_value(Unexpected::Signed(bits.into()), &wanted));
                })?
                Ok(Self::from_bits(bits))
            }
        }
    )*};
}

as_bits! {
    F32(i32);
    V16(i16);
    T16(i16);
    V10(i16) within -512..512;
    Angle(i32) within 0..0x8000;
    Rgb15(u16) within 0..0x8000;
    Random(u64);
}
