//! A glTF file's document and buffers, with every index and length checked.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use gltf::accessor::{Accessor, DataType};
use gltf::buffer::{Source, View};
use gltf::{Document, Glb, json};

use crate::mesh::{MAX_BYTES, MAX_TRIANGLES, check_number};
use crate::{Sources, files};

pub(super) struct Data {
    pub document: Document,
    buffers: Vec<Vec<u8>>,
}

impl Data {
    pub(super) fn parse(bytes: &[u8], path: &Path, sources: &mut Sources) -> Result<Self> {
        let (text, binary) = if bytes.starts_with(b"glTF") {
            let stated = bytes
                .get(8..)
                .and_then(<[u8]>::first_chunk)
                .map(|&word| u32::from_le_bytes(word) as usize);
            ensure!(
                stated.is_some_and(|stated| (20..=bytes.len()).contains(&stated)),
                "the GLB is truncated, or its header is damaged"
            );
            let glb = Glb::from_slice(bytes).context("the GLB is damaged")?;
            (files::decode(&glb.json), glb.bin)
        } else {
            (files::decode(bytes), None)
        };
        let document = validate(
            json::Root::from_str(&text).context("the glTF's JSON is damaged or truncated")?,
        )?;
        let mut buffers = Vec::new();
        for buffer in document.buffers() {
            let data = match buffer.source() {
                Source::Bin => binary.as_deref().context("the binary chunk is missing")?.to_vec(),
                Source::Uri(uri) => fetch(uri, path, sources)?
                    .with_context(|| format!("the buffer {uri} is missing"))?,
            };
            ensure!(
                data.len() >= buffer.length(),
                "buffer {} is truncated: it has {} of its {} bytes",
                buffer.index(),
                data.len(),
                buffer.length()
            );
            buffers.push(data);
        }
        Ok(Self { document, buffers })
    }

    pub(super) fn view(&self, view: &View<'_>) -> Result<&[u8]> {
        let from_start = self.buffers[view.buffer().index()].get(view.offset()..);
        from_start
            .and_then(|rest| rest.get(..view.length()))
            .with_context(|| format!("buffer view {} is out of range", view.index()))
    }

    /// The first `N` components of each element, of any type, with a normalised integer scaled.
    pub(super) fn read<const N: usize>(&self, accessor: &Accessor<'_>) -> Result<Vec<[f64; N]>> {
        self.read_sparse(accessor).with_context(|| format!("accessor {}", accessor.index()))
    }

    fn read_sparse<const N: usize>(&self, accessor: &Accessor<'_>) -> Result<Vec<[f64; N]>> {
        let count = accessor.count();
        ensure!(
            count <= 3 * MAX_TRIANGLES,
            "it has {count} elements, and the limit is {}",
            3 * MAX_TRIANGLES
        );
        ensure!(accessor.dimensions().multiplicity() >= N, "its elements need {N} components");
        let layout = (accessor.data_type(), accessor.size(), accessor.normalized());
        let mut elements = match accessor.view() {
            Some(view) => self.elements(&view, accessor.offset(), count, layout)?,
            None => vec![[0.0; N]; count],
        };
        if let Some(sparse) = accessor.sparse() {
            ensure!(sparse.count() <= count, "it has more sparse values than elements");
            let (indices, values) = (sparse.indices(), sparse.values());
            let size = indices.index_type().size();
            let kind = [DataType::U8, DataType::U16, DataType::U32][size / 2];
            let places = self.elements::<1>(
                &indices.view(),
                indices.offset(),
                sparse.count(),
                (kind, size, false),
            )?;
            for ([place], value) in places.into_iter().zip(self.elements(
                &values.view(),
                values.offset(),
                sparse.count(),
                layout,
            )?) {
                *elements.get_mut(place as usize).context("a sparse index is out of range")? =
                    value;
            }
        }
        Ok(elements)
    }

    fn elements<const N: usize>(
        &self,
        view: &View<'_>,
        offset: usize,
        count: usize,
        (kind, size, normalized): (DataType, usize, bool),
    ) -> Result<Vec<[f64; N]>> {
        let (bytes, stride) =
            (self.view(view)?.get(offset..).unwrap_or(&[]), view.stride().unwrap_or(size));
        ensure!(
            count == 0 || (count - 1) * stride + size <= bytes.len(),
            "it runs past the end of its buffer view"
        );
        let component = |at: &[u8]| {
            let (value, top) = match kind {
                DataType::I8 => (f64::from(at[0] as i8), 127.0),
                DataType::U8 => (f64::from(at[0]), 255.0),
                DataType::I16 => (i16::from_le_bytes([at[0], at[1]]).into(), 32767.0),
                DataType::U16 => (u16::from_le_bytes([at[0], at[1]]).into(), 65535.0),
                DataType::U32 => (u32::from_le_bytes([at[0], at[1], at[2], at[3]]).into(), 1.0),
                DataType::F32 => (f32::from_le_bytes([at[0], at[1], at[2], at[3]]).into(), 1.0),
            };
            if normalized { value / top } else { value }
        };
        let element = |index: usize| {
            std::array::from_fn(|part| component(&bytes[index * stride + part * kind.size()..]))
        };
        let elements: Vec<[f64; N]> = (0..count).map(element).collect();
        elements.as_flattened().iter().try_for_each(|&value| check_number(value).map(drop))?;
        Ok(elements)
    }
}

fn validate(mut root: json::Root) -> Result<Document> {
    // The crate's own check indexes these before it has checked them.
    let attributes = root
        .meshes
        .iter()
        .flat_map(|mesh| &mesh.primitives)
        .flat_map(|primitive| primitive.attributes.values());
    ensure!(
        attributes.into_iter().all(|index| index.value() < root.accessors.len()),
        "an attribute's accessor is out of range"
    );
    root.extensions_required.retain(|name| {
        !["KHR_mesh_quantization", "KHR_texture_transform", "KHR_materials_unlit"]
            .contains(&name.as_str())
    });
    if let Some(extension) = root.extensions_required.first() {
        bail!("it needs the extension {extension}; export it without");
    }
    if let Err(gltf::Error::Validation(faults)) = Document::from_json(root.clone()) {
        // The bounds of positions are required, but not needed here.
        let is_bound = |place: &str| place.ends_with(".min") || place.ends_with(".max");
        if let Some((place, fault)) = faults.iter().find(|(place, _)| !is_bound(place.as_str())) {
            bail!("{place}: {fault}");
        }
    }
    Ok(Document::from_json_without_validation(root))
}

/// The bytes behind a URI, or `None` if it names a file that is not there.
pub(super) fn fetch(uri: &str, path: &Path, sources: &mut Sources) -> Result<Option<Vec<u8>>> {
    if let Some(inline) = uri.strip_prefix("data:") {
        let (_, digits) = inline.split_once(";base64,").context("a data URI is not in base64")?;
        let bytes =
            base64::engine::general_purpose::STANDARD_NO_PAD.decode(digits.trim_end_matches('='));
        return Ok(Some(bytes.context("a data URI is damaged")?));
    }
    let decoded = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let found = sources.locate(path, &decoded).or_else(|| sources.locate(path, uri));
    found.map(|file| sources.read(&file, MAX_BYTES)).transpose()
}
