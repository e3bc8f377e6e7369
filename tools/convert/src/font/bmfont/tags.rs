//! BMFont's four forms, each as the same tags with the same fields.

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use crate::files;

pub struct Tag<'a> {
    pub name: &'a str,
    fields: Vec<(&'a str, String)>,
}

impl Tag<'_> {
    pub fn text(&self, key: &str) -> Option<&str> {
        self.fields.iter().find(|it| it.0.eq_ignore_ascii_case(key)).map(|it| it.1.as_str())
    }

    /// Some tools write fractions of a pixel.
    pub fn number(&self, key: &str) -> Result<i32> {
        let text = self.text(key).with_context(|| format!("`{}` has no {key}", self.name))?;
        let number = text.trim().replace(',', ".").parse::<f64>().ok();
        let number = number.filter(|it| it.abs() < 1e9 || key == "id" && it.is_finite());
        Ok(number.with_context(|| format!("{key}: `{text:.40}` is not a number"))?.round() as i32)
    }

    pub fn number_or(&self, key: &str, default: i32) -> Result<i32> {
        self.text(key).filter(|it| !it.is_empty()).map_or(Ok(default), |_| self.number(key))
    }
}

type Take<'a> = &'a mut dyn FnMut(Tag<'_>) -> Result<()>;

pub fn each(bytes: &[u8], take: Take<'_>) -> Result<()> {
    if let Some(rest) = bytes.strip_prefix(b"BMF") {
        return binary(rest, take);
    }
    let text = files::decode(bytes);
    let text = text.trim();
    match text.as_bytes().first() {
        Some(b'<') => xml(text, take),
        Some(b'{') => {
            let root = serde_json::from_str(text).context("its JSON is damaged or cut short")?;
            json("font", &root, take)
        }
        _ => lines(text.lines(), take),
    }
}

fn lines<'a>(lines: impl Iterator<Item = &'a str>, take: Take<'_>) -> Result<()> {
    for (line, number) in lines.zip(1..) {
        let (name, mut rest) = line.trim().split_once(char::is_whitespace).unwrap_or_default();
        let mut fields = Vec::new();
        while let Some((key, after)) = rest.split_once('=') {
            let value;
            (value, rest) = match after.strip_prefix('"') {
                // Nothing is escaped, so a quote ends a value only at the end of a word.
                Some(inside) => {
                    let mut quotes = inside.match_indices('"').map(|it| it.0);
                    let end = quotes.find(|at| !inside[at + 1..].starts_with(|it: char| it > ' '));
                    end.map_or((inside, ""), |end| (&inside[..end], &inside[end + 1..]))
                }
                None => after.split_once(char::is_whitespace).unwrap_or((after, "")),
            };
            fields.push((key.split_whitespace().last().unwrap_or(""), value.into()));
        }
        take(Tag { name, fields }).with_context(|| format!("line {number}"))?;
    }
    Ok(())
}

fn xml(text: &str, take: Take<'_>) -> Result<()> {
    let document = match roxmltree::Document::parse(text) {
        Ok(document) => document,
        // Several tools write `letter="<"` and the like, with a tag to a line.
        Err(_) if text.ends_with("</font>") && text.lines().count() > 4 => {
            let bare = text.lines().map(|line| line.trim().trim_matches(['<', '/', '>']));
            return lines(bare, take);
        }
        Err(error) => bail!("its XML is damaged or cut short: {error}"),
    };
    for node in document.descendants().filter(roxmltree::Node::is_element) {
        let fields = node.attributes().map(|it| (it.name(), it.value().into())).collect();
        take(Tag { name: node.tag_name().name(), fields })
            .with_context(|| format!("line {}", document.text_pos_at(node.range().start).row))?;
    }
    Ok(())
}

/// Either lists named `pages`, `chars` and `kernings`, or the XML turned into JSON.
fn json(name: &str, value: &Value, take: Take<'_>) -> Result<()> {
    match value {
        Value::Array(items) => {
            let name = name.trim_end_matches('s');
            items.iter().try_for_each(|item| match item {
                Value::String(file) => take(Tag { name, fields: vec![("file", file.clone())] }),
                _ => json(name, item, take),
            })
        }
        Value::Object(members) => {
            let fields = members.iter().filter_map(|(key, value)| {
                let text = match value {
                    Value::String(text) => text.clone(),
                    Value::Number(number) => number.to_string(),
                    Value::Bool(flag) => u8::from(*flag).to_string(),
                    _ => return None,
                };
                Some((key.trim_start_matches(['_', '@', '-']), text))
            });
            take(Tag { name, fields: fields.collect() })?;
            members.iter().try_for_each(|(name, value)| json(name, value, take))
        }
        _ => Ok(()),
    }
}

/// A field's name, and its bytes, which are negative if it has a sign.
type Field = (&'static str, i8);

const INFO: [Field; 9] = [
    ("size", -2),
    ("unicode", 1),
    ("charset", 1),
    ("stretchH", 2),
    ("aa", 1),
    ("padding", 4),
    ("spacingHoriz", 1),
    ("spacingVert", 1),
    ("outline", 1),
];
const COMMON: [Field; 10] = [
    ("lineHeight", 2),
    ("base", -2),
    ("scaleW", 2),
    ("scaleH", 2),
    ("pages", 2),
    ("packed", 1),
    ("alphaChnl", 1),
    ("redChnl", 1),
    ("greenChnl", 1),
    ("blueChnl", 1),
];
const CHAR: [Field; 10] = [
    ("id", -4),
    ("x", 2),
    ("y", 2),
    ("width", 2),
    ("height", 2),
    ("xoffset", -2),
    ("yoffset", -2),
    ("xadvance", -2),
    ("page", 1),
    ("chnl", 1),
];
const KERNING: [Field; 3] = [("first", -4), ("second", -4), ("amount", -2)];
const CUT_SHORT: &str = "it is cut short";

fn record(name: &'static str, layout: &[Field], bytes: &mut &[u8]) -> Result<Tag<'static>> {
    let field = |&(key, size): &Field| {
        let own = bytes.split_off(..usize::from(size.unsigned_abs())).context(CUT_SHORT)?;
        let sign = -i64::from(size < 0 && own[own.len() - 1] >= 0x80);
        let number = own.iter().rfold(sign, |number, &byte| number << 8 | i64::from(byte));
        // It is one of several flags. BMFont counts bits from the top, and some other tools do not.
        let number = if key == "unicode" { number & 0x42 } else { number };
        Ok((key, number.to_string()))
    };
    Ok(Tag { name, fields: layout.iter().map(field).collect::<Result<_>>()? })
}

fn binary(bytes: &[u8], take: Take<'_>) -> Result<()> {
    let (version, mut rest) = bytes.split_first().context(CUT_SHORT)?;
    ensure!(
        *version == 3,
        "version {version} of BMFont's binary form is not read; save it as text"
    );
    while let Some(kind) = rest.split_off_first() {
        let (length, after) = rest.split_first_chunk().context(CUT_SHORT)?;
        let mut block;
        (block, rest) =
            after.split_at_checked(u32::from_le_bytes(*length) as usize).context(CUT_SHORT)?;
        match kind {
            1 => take(record("info", &INFO, &mut block)?)?,
            2 => take(record("common", &COMMON, &mut block)?)?,
            3 => {
                for file in block.split(|&byte| byte == 0).filter(|file| !file.is_empty()) {
                    take(Tag { name: "page", fields: vec![("file", files::decode(file))] })?;
                }
            }
            4 | 5 => {
                let (name, layout) =
                    if *kind == 4 { ("char", &CHAR[..]) } else { ("kerning", &KERNING[..]) };
                while !block.is_empty() {
                    take(record(name, layout, &mut block)?)?;
                }
            }
            _ => {}
        }
    }
    Ok(())
}
