//! A glTF file's document and buffers, with every index and length checked.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::Engine;
use gltf::accessor::{Accessor, DataType};
use gltf::buffer::{Source, View};
use gltf::json::validation::{self, Validate};
use gltf::{Document, Semantic, json};
use rustc_hash::{FxHashMap, FxHashSet};

use super::material::Materials;
use super::{container, prune};
use crate::Sources;
use crate::mesh::{MAX_BYTES, MAX_TRIANGLES, check_number};

pub(super) struct Data {
    pub document: Document,
    pub materials: Materials,
    /// A fault in a buffer, a view or an accessor stops only what reads it.
    buffers: Vec<Result<Vec<u8>>>,
    faults: Faults,
    /// The accessors of normals and texture coordinates, in which a bad number is taken for 0.
    lenient: FxHashSet<usize>,
}

/// What is wrong with an item, by a name such as `accessors[3]`.
type Faults = FxHashMap<String, String>;

impl Data {
    /// The JSON's whole numbers must be written as integers.
    pub(super) fn new(
        mut json: serde_json::Value,
        binary: Option<&[u8]>,
        path: &Path,
        sources: &mut Sources,
    ) -> Result<Self> {
        prune::unused(&mut json, &mut |warning| sources.warn(path, warning))?;
        let materials = Materials::take(&mut json, &mut |warning| sources.warn(path, warning))?;
        let (document, faults) = validate(to_root(&json).context(container::DAMAGED)?)?;
        let load = |buffer: gltf::Buffer<'_>| {
            let data = match buffer.source() {
                Source::Bin => binary.context("the binary chunk is missing")?.to_vec(),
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
            Ok(data)
        };
        let buffers = document.buffers().map(load).collect();
        let primitives = document.meshes().flat_map(|mesh| mesh.primitives());
        let attributes: Vec<_> = primitives.flat_map(|primitive| primitive.attributes()).collect();
        let accessors = |wanted: fn(&Semantic) -> bool| -> FxHashSet<usize> {
            attributes
                .iter()
                .filter(|entry| wanted(&entry.0))
                .map(|entry| entry.1.index())
                .collect()
        };
        let lenient = &accessors(|name| matches!(name, Semantic::Normals | Semantic::TexCoords(_)))
            - &accessors(|name| *name == Semantic::Positions);
        let data = Self { document, materials, buffers, faults, lenient };
        sources.check_textures(data.materials.count_textures(&data))?;
        Ok(data.without_damaged_animations(path, sources))
    }

    /// A model that stands still has no need of them.
    fn without_damaged_animations(self, path: &Path, sources: &mut Sources) -> Self {
        let check = |animation: gltf::Animation<'_>| {
            self.check("animations", animation.index())?;
            let keys = animation.samplers().flat_map(|sampler| [sampler.input(), sampler.output()]);
            keys.into_iter().try_for_each(|keys| self.read::<1>(&keys).map(drop))
        };
        let results: Vec<Result<()>> = self.document.animations().map(check).collect();
        let mut root = self.document.into_json();
        let mut results = results.into_iter().enumerate();
        root.animations.retain(|_| {
            let Some((index, Err(error))) = results.next() else { return true };
            sources.warn(path, format_args!("animation {index} is left out: {error:#}"));
            false
        });
        Self { document: Document::from_json_without_validation(root), ..self }
    }

    fn check(&self, list: &str, index: usize) -> Result<()> {
        self.faults.get(&format!("{list}[{index}]")).map_or(Ok(()), |fault| bail!("{fault}"))
    }

    pub(super) fn view(&self, view: &View<'_>) -> Result<&[u8]> {
        self.check("bufferViews", view.index())?;
        let buffer = self.buffers[view.buffer().index()].as_ref();
        let from_start = buffer.map_err(|error| anyhow!("{error:#}"))?.get(view.offset()..);
        from_start
            .and_then(|rest| rest.get(..view.length()))
            .with_context(|| format!("buffer view {} is out of range", view.index()))
    }

    /// The first `N` components of each element, of any type, with a normalised integer scaled.
    pub(super) fn read<const N: usize>(&self, accessor: &Accessor<'_>) -> Result<Vec<[f64; N]>> {
        let read = || {
            self.check("accessors", accessor.index())?;
            let mut elements = self.read_sparse::<N>(accessor)?;
            let lenient = self.lenient.contains(&accessor.index());
            for element in &mut elements {
                match element.iter().try_for_each(|&value| check_number(value).map(drop)) {
                    Err(_) if lenient => *element = [0.0; N],
                    result => result?,
                }
            }
            anyhow::Ok(elements)
        };
        read().with_context(|| format!("accessor {}", accessor.index()))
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
        Ok((0..count).map(element).collect())
    }
}

fn validate(mut root: json::Root) -> Result<(Document, Faults)> {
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
    let mut found = Vec::new();
    root.validate(&root, json::Path::new, &mut |place, fault| found.push((place(), fault)));
    let mut faults = Faults::default();
    for (place, fault) in found {
        let (item, field) = place.as_str().split_once('.').unwrap_or((place.as_str(), ""));
        // The bounds of positions are not needed here, and an accessor without a view is all zeros.
        if field.ends_with(".min")
            || field.ends_with(".max")
            || (field, fault) == ("bufferView", validation::Error::Missing)
        {
            continue;
        }
        let can_wait = ["accessors[", "animations[", "bufferViews["];
        ensure!(can_wait.iter().any(|list| item.starts_with(list)), "{place}: {fault}");
        faults.insert(item.into(), format!("{place}: {fault}"));
    }
    // The crate looks a view's buffer up before anything can ask about the view's fault.
    if root.buffer_views.iter().any(|view| view.buffer.value() >= root.buffers.len()) {
        let spare = root.push(serde_json::from_str::<json::Buffer>(r#"{"byteLength": 0}"#)?);
        root.buffer_views.iter_mut().for_each(|view| view.buffer = view.buffer.min(spare));
    }
    Ok((Document::from_json_without_validation(root), faults))
}

/// By way of text, since the crate has that reader ready, and another takes seconds to compile.
fn to_root(json: &serde_json::Value) -> Result<json::Root> {
    json::Root::from_slice(&serde_json::to_vec(json)?).map_err(|error| {
        // The place is not one in the user's file.
        let place = format!(" at line {} column {}", error.line(), error.column());
        anyhow::Error::msg(error.to_string().replace(&place, ""))
    })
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
