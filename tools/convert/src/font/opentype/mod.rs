//! TrueType and OpenType fonts, at one size: their own bitmaps for it, or else their outlines.

mod cmap;
mod kerning;
mod outline;
mod strike;

use anyhow::{Context, Result, anyhow, bail, ensure};
use strike::Strike;
use ttf_parser::{GlyphId, RawFace, TableRecord, Tag, name_id};

use super::{Face, Options, wanted};

type Font<'a> = ttf_parser::Face<'a>;

/// The tables that nothing here reads, so that a fault in one does no harm.
const SPARE: [&[u8; 4]; 6] = [b"DSIG", b"FFTM", b"PCLT", b"gasp", b"name", b"post"];

fn name(bytes: &[u8], index: u32) -> Option<String> {
    let table = RawFace::parse(bytes, index).ok()?.table(Tag::from_bytes(b"name"))?;
    let names = ttf_parser::name::Table::parse(table)?.names.into_iter();
    names.filter(|name| name.name_id == name_id::FULL_NAME).find_map(|name| name.to_string())
}

fn open<'a>(bytes: &'a [u8], options: &Options, warnings: &mut Vec<String>) -> Result<RawFace<'a>> {
    let (index, count) = (options.face.unwrap_or(0), ttf_parser::fonts_in_collection(bytes));
    let count = count.unwrap_or(1);
    ensure!(index < count, "it has no face {index}; they count from 0");
    if options.face.is_none() && count > 1 {
        let each = |index| format!("{index} is {}", name(bytes, index).unwrap_or("unnamed".into()));
        let names = Vec::from_iter((0..count.min(20)).map(each)).join(", ");
        warnings.push(format!("the first of its fonts is used; choose with `face = 0`: {names}"));
    }
    let file = RawFace::parse(bytes, index)
        .map_err(|error| anyhow!("it is damaged or cut short: {error}"))?;
    let is_whole = |table: TableRecord| {
        u64::from(table.offset) + u64::from(table.length) <= bytes.len() as u64
            || table.length == 0
            || SPARE.contains(&&table.tag.to_bytes())
    };
    ensure!(file.table_records.into_iter().all(is_whole), "it is cut short");
    Ok(file)
}

/// Picks a variable font's style, from a list such as `wght 700, wdth 80`.
fn vary(font: &mut Font<'_>, list: &str, warnings: &mut Vec<String>) -> Result<()> {
    let axes = Vec::from_iter(font.variation_axes());
    for setting in list.split(',').map(str::trim).filter(|setting| !setting.is_empty()) {
        let parts = setting.split_once([' ', '=']).and_then(|(tag, value)| {
            let value = value.trim_matches([' ', '=']).parse::<f32>().ok()?;
            Some((Tag::from_bytes_lossy(tag.as_bytes()), value))
        });
        let (tag, value) =
            parts.with_context(|| format!("axes: `{setting}` is not like wght 700"))?;
        if !axes.iter().any(|it| it.tag == tag && (it.min_value..=it.max_value).contains(&value)) {
            let each =
                axes.iter().map(|it| format!("{} {} to {}", it.tag, it.min_value, it.max_value));
            let has = Some(Vec::from_iter(each).join(", ")).filter(|has| !has.is_empty());
            let has = has.unwrap_or("no axes".into());
            warnings.push(format!("it cannot have `{setting}`: it has {has}"));
        }
        font.set_variation(tag, value);
    }
    let weight = axes.iter().find(|axis| axis.tag == Tag::from_bytes(b"wght"));
    if let Some(weight) = weight.filter(|it| it.def_value < 350.0 && it.max_value >= 400.0)
        && !list.contains("wght")
    {
        let weight = weight.def_value;
        warnings.push(format!(
            "its default weight is a thin {weight}; choose one, as `axes = \"wght 400\"`"
        ));
    }
    Ok(())
}

/// The table in which these glyphs may have colours.
fn colors(font: &Font<'_>, ids: &[(char, GlyphId)]) -> Option<&'static str> {
    let has = |tag| font.raw_face().table(Tag::from_bytes(tag)).is_some();
    let found = [
        ("COLR", ids.iter().any(|it| font.is_color_glyph(it.1))),
        ("SVG", ids.iter().any(|it| font.glyph_svg_image(it.1).is_some())),
        ("sbix", has(b"sbix")),
        ("CBDT", has(b"CBDT")),
    ];
    found.into_iter().find(|table| table.1).map(|table| table.0)
}

pub fn read(bytes: &[u8], wanted: &[char], options: &Options) -> Result<Face> {
    let mut face = Face::default();
    let file = open(bytes, options, &mut face.warnings)?;
    let mut strikes = Strike::all(&file);
    // A font of bitmaps alone need not have the tables that describe outlines.
    let mut font = match Font::parse(bytes, options.face.unwrap_or(0)) {
        Err(error) if strikes.is_empty() => bail!("it is damaged or cut short: {error}"),
        font => font.ok(),
    };
    if let Some(font) = &mut font {
        vary(font, &options.axes, &mut face.warnings)?;
    }
    let map = cmap::Map::new(&file)?;
    if map.is_only_ascii() && !wanted.iter().all(char::is_ascii) {
        face.warnings
            .push("only ASCII is read of its character map; save it with Unicode's".into());
    }
    let ids: Vec<_> = wanted.iter().filter_map(|&it| Some((it, map.find(it)?))).collect();

    let samples = ids.iter().map(|it| it.1).chain(map.find('x'));
    let has_outlines = font
        .as_ref()
        .is_some_and(|font| samples.clone().any(|id| font.glyph_bounding_box(id).is_some()));
    match font.as_ref().and_then(|font| colors(font, &ids)) {
        Some(table) if !has_outlines && strikes.is_empty() => bail!(
            "it is a colour font ({table}), which is not read; use a font of one colour, or a picture"
        ),
        Some(table) if !options.outlines_only => face.warnings.push(format!(
            "its colours ({table}) are left out, and its plain shapes used; `bitmaps = false` accepts that"
        )),
        _ => {}
    }
    if options.outlines_only && has_outlines {
        strikes.clear();
    }
    let mut sizes = Vec::from_iter(strikes.iter().map(|strike| strike.size().to_string()));
    sizes.dedup();
    let only = strikes.first().filter(|_| sizes.len() == 1 && !has_outlines);
    let size = options.size.or(only.map(|strike| strike.size().into()));
    let strike = strikes.iter().find(|strike| Some(strike.size().into()) == size);
    if let (None, Some(largest)) = (strike, strikes.last()) {
        let sizes = sizes.join(", ");
        ensure!(has_outlines, "it has only bitmaps, so `size` must be one of theirs: {sizes}");
        if size.is_some_and(|size| size < largest.size().into()) {
            face.warnings.push(format!(
                "its outlines are drawn, though it has sharper bitmaps for a `size` of {sizes}; \
                 `bitmaps = false` accepts that"
            ));
        }
    }
    let size = size.context("a TTF or OTF font needs its pixels to the em, as `size = 12`")?;
    ensure!((4.0..=128.0).contains(&size), "size: it is from 4 to 128");

    let scaled = font.as_ref().map(|font| outline::Scaled::new(font, size, map.find('x')));
    let line = strike.and_then(Strike::line).or(scaled.as_ref().map(outline::Scaled::line));
    (face.ascent, face.line_height) = line.unwrap_or((size as i32, size as i32));
    for &(character, id) in &ids {
        let glyph = match (strike.and_then(|strike| strike.glyph(id, options)), &scaled) {
            (Some(glyph), _) => glyph,
            (None, Some(scaled))
                if has_outlines || strike.is_none() || !wanted::shows(character) =>
            {
                scaled.draw(id, options).with_context(|| format!("its {character:?}"))?
            }
            (None, _) => continue,
        };
        face.add(character, glyph)?;
    }
    if let Some(font) = &font {
        let mut pairs = kerning::read(font, &ids);
        if pairs.is_empty() && options.kerning.is_empty() && kerning::has_unread(font) {
            let warning = "its kerning is in one of Apple's forms, which is left out; give pairs in `kerning`";
            face.warnings.push(warning.into());
        }
        let pixels = |units: i32| (units as f32 * (size / f32::from(font.units_per_em()))).round();
        pairs.values_mut().for_each(|units| *units = pixels(*units) as i32);
        face.kerning = pairs;
    }
    Ok(face)
}
