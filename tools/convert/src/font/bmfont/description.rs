//! What a BMFont file says about its glyphs and its pages.

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::tags::{self, Tag};

/// What a channel of a page holds.
pub const GLYPH: i32 = 0;
pub const GLYPH_AND_OUTLINE: i32 = 2;
pub const ZERO: i32 = 3;

pub struct Char {
    pub id: i32,
    /// Left, top, width and height.
    pub area: [i32; 4],
    /// From the pen at the top of the line. It allows for any padding.
    pub offset: [i32; 2],
    pub advance: i32,
    pub page: i32,
    /// 1, 2, 4 or 8 for blue, green, red or alpha alone.
    pub channels: i32,
}

#[derive(Default)]
pub struct Description {
    /// Empty for Unicode.
    pub charset: String,
    pub has_outline: bool,
    pub line_height: i32,
    pub base: i32,
    pub page_size: [i32; 2],
    pub is_packed: bool,
    /// What alpha, red, green and blue hold.
    pub channels: [i32; 4],
    pub pages: FxHashMap<i32, String>,
    pub chars: Vec<Char>,
    pub kernings: Vec<[i32; 3]>,
    /// How many of each it claims.
    pub counts: [i32; 2],
}

pub fn distance_field(kind: &str) -> String {
    format!(
        "it is a distance field ({kind:.8}), which is not read; export plain glyphs at the size \
         that you want, or use the TTF"
    )
}

fn numbers<const N: usize>(keys: [&str; N], get: impl Fn(&str) -> Result<i32>) -> Result<[i32; N]> {
    let mut all = [0; N];
    for (number, key) in all.iter_mut().zip(keys) {
        *number = get(key)?;
    }
    Ok(all)
}

impl Description {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        ensure!(bytes.len() <= 16 << 20, "it is larger than 16 MiB, the limit for BMFont");
        let mut font = Self::default();
        tags::each(bytes, &mut |tag| font.take(&tag))?;
        ensure!(!font.chars.is_empty(), "it lists no characters");
        Ok(font)
    }

    fn take(&mut self, tag: &Tag<'_>) -> Result<()> {
        let (needed, optional) = (|key: &str| tag.number(key), |key: &str| tag.number_or(key, 0));
        match tag.name {
            "info" => {
                if optional("unicode").is_ok_and(|flag| flag == 0) {
                    self.charset = tag.text("charset").unwrap_or_default().into();
                }
                self.has_outline = optional("outline").is_ok_and(|pixels| pixels > 0);
            }
            "common" => {
                self.line_height = needed("lineHeight")?;
                self.base = tag.number_or("base", self.line_height)?;
                self.page_size = numbers(["scaleW", "scaleH"], optional)?;
                self.is_packed = optional("packed")? != 0;
                self.channels =
                    numbers(["alphaChnl", "redChnl", "greenChnl", "blueChnl"], optional)?;
            }
            "page" => {
                let id = tag.number_or("id", self.pages.len() as i32)?;
                self.pages.extend(tag.text("file").map(|file| (id, file.into())));
            }
            "chars" => self.counts[0] = optional("count")?,
            "kernings" => self.counts[1] = optional("count")?,
            "char" => self.chars.push(Char {
                id: needed("id")?,
                area: numbers(["x", "y", "width", "height"], needed)?,
                offset: numbers(["xoffset", "yoffset"], optional)?,
                advance: needed("xadvance")?,
                page: optional("page")?,
                channels: optional("chnl")?,
            }),
            "kerning" => self.kernings.push(numbers(["first", "second", "amount"], needed)?),
            "distanceField" | "sdf" | "atlas" => {
                let kind = tag.text("fieldType").or(tag.text("type")).unwrap_or("sdf");
                ensure!(!kind.ends_with("sdf"), distance_field(kind));
            }
            _ => {}
        }
        Ok(())
    }
}
