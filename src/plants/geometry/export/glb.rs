//! Binary glTF 2.0, with its textures inside.

use super::{Materials, Primitive, Source};
use crate::{
    base::{Error, Result, StoredFile, bail, files::Scratch, maths::ends},
    plants::{PlantMessage, geometry::y_up},
};
use glam::Vec3;
use serde_json::{Value, json};
use std::io::{self, BufWriter, Seek, Write};

// These are glTF's codes for component types and buffer targets.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;
/// The format counts its bytes in 32 bits.
const MAX_BYTES: usize = 3_900_000_000;

/// The binary chunk waits in a scratch file until the JSON that must precede it is known.
struct Buffer {
    scratch: BufWriter<Box<dyn Scratch>>,
    length: usize,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Buffer {
    fn view(&mut self, bytes: &[u8], mut view: Value) -> io::Result<usize> {
        view["buffer"] = 0.into();
        view["byteOffset"] = self.length.into();
        view["byteLength"] = bytes.len().into();
        self.views.push(view);
        self.scratch.write_all(bytes)?;
        self.scratch
            .write_all(&[0; 3][..bytes.len().next_multiple_of(4) - bytes.len()])?;
        self.length += bytes.len().next_multiple_of(4);
        Ok(self.views.len() - 1)
    }

    fn primitive(&mut self, primitive: &Primitive) -> io::Result<Value> {
        let count = primitive.vertices.len();
        let mut attribute = |kind: &str, values: Vec<f32>| {
            let bytes: Vec<u8> = values.into_iter().flat_map(f32::to_le_bytes).collect();
            let view = self.view(&bytes, json!({ "target": VERTEX_BUFFER }))?;
            self.accessors.push(
                json!({ "bufferView": view, "componentType": FLOAT, "count": count, "type": kind }),
            );
            io::Result::Ok(self.accessors.len() - 1)
        };

        let positions = attribute(
            "VEC3",
            primitive
                .vertices
                .iter()
                .flat_map(|v| v.position.to_array())
                .collect(),
        )?;

        let normals = attribute(
            "VEC3",
            primitive
                .vertices
                .iter()
                .flat_map(|v| v.normal.to_array())
                .collect(),
        )?;

        let uvs = attribute(
            "VEC2",
            primitive
                .vertices
                .iter()
                .flat_map(|v| v.uv.to_array())
                .collect(),
        )?;

        let (low, high) = ends(
            primitive.vertices.iter().map(|v| v.position),
            Vec3::min,
            Vec3::max,
        )
        .unwrap_or_default();

        self.accessors[positions]["min"] = json!(low.to_array());
        self.accessors[positions]["max"] = json!(high.to_array());
        let view = self.view(
            &primitive
                .indices
                .iter()
                .flat_map(|index| index.to_le_bytes())
                .collect::<Vec<_>>(),
            json!({ "target": INDEX_BUFFER }),
        )?;

        self.accessors.push(
            json!({ "bufferView": view, "componentType": UNSIGNED_INT, "count": primitive.indices.len(), "type": "SCALAR" }),
        );

        let attributes = json!({ "POSITION": positions, "NORMAL": normals, "TEXCOORD_0": uvs });
        Ok(
            json!({ "attributes": attributes, "indices": self.accessors.len() - 1, "material": primitive.material }),
        )
    }
}

pub fn write(file: &StoredFile, source: &Source) -> Result<()> {
    let failed = |error: io::Error| Error::writing(file.path(), &error);

    let mut buffer = Buffer {
        scratch: BufWriter::new(file.scratch()?),
        length: 0,
        views: Vec::new(),
        accessors: Vec::new(),
    };

    let mut materials = Materials::default();
    let mut nodes = Vec::new();
    let mut meshes = Vec::new();

    for model in source.models() {
        let model = model?;
        let primitives: Vec<Value> = materials
            .primitives(&model)
            .iter()
            .map(|primitive| buffer.primitive(primitive))
            .collect::<io::Result<_>>()
            .map_err(failed)?;

        let mut node =
            json!({ "name": model.name, "translation": y_up(model.position).to_array() });
        if !primitives.is_empty() {
            node["mesh"] = meshes.len().into();
            meshes.push(json!({ "name": model.name, "primitives": primitives }));
        }

        nodes.push(node);
        if buffer.length > MAX_BYTES {
            bail!(PlantMessage::GlbTooLarge {
                path: file.path().into()
            });
        }
    }

    let pictures = materials.pictures()?;
    let views: Vec<usize> = pictures
        .values()
        .map(|png| buffer.view(png, json!({})))
        .collect::<io::Result<_>>()
        .map_err(failed)?;

    let material = |(name, look): &(String, super::Look)| {
        let texture = pictures.keys().position(|texture| *texture == look.texture);
        let colour = look.colour.min(Vec3::ONE).extend(1.0).to_array();
        let surface = json!({
            "baseColorFactor": colour,
            "baseColorTexture": { "index": texture },
            "metallicFactor": 0.0,
            "roughnessFactor": 0.9,
        });

        let alpha = if look.texture.is_cut_out() {
            "MASK"
        } else {
            "OPAQUE"
        };
        json!({ "name": name, "pbrMetallicRoughness": surface, "doubleSided": true, "alphaMode": alpha })
    };

    let origin = json!({ "origin": { "x_m": source.origin.x, "y_m": source.origin.y, "z_m": source.origin.z } });
    let scene = (!nodes.is_empty())
        .then(|| json!({ "nodes": (0..nodes.len()).collect::<Vec<_>>(), "extras": origin }));
    let mut root =
        json!({ "asset": { "version": "2.0", "generator": "Standwalk", "extras": origin } });

    if let Some(scene) = scene {
        root["scene"] = 0.into();
        root["scenes"] = json!([scene]);
    }

    let lists = [
        ("nodes", nodes),
        ("meshes", meshes),
        ("materials", materials.0.iter().map(material).collect()),
        (
            "textures",
            (0..views.len())
                .map(|image| json!({ "source": image }))
                .collect(),
        ),
        (
            "images",
            views
                .iter()
                .map(|view| json!({ "bufferView": view, "mimeType": "image/png" }))
                .collect(),
        ),
        ("accessors", buffer.accessors),
        ("bufferViews", buffer.views),
        (
            "buffers",
            (buffer.length > 0)
                .then(|| json!({ "byteLength": buffer.length }))
                .into_iter()
                .collect(),
        ),
    ];

    // glTF forbids empty lists.
    lists
        .into_iter()
        .filter(|(_, list)| !list.is_empty())
        .for_each(|(name, list)| root[name] = list.into());

    let mut text = root.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    file.write(|out| {
        const HEADER_BYTES: usize = 12;
        const CHUNK_HEADER_BYTES: usize = 8;
        const VERSION: usize = 2;

        let word = |value: usize| (value as u32).to_le_bytes();
        let binary = if buffer.length > 0 {
            CHUNK_HEADER_BYTES + buffer.length
        } else {
            0
        };

        out.write_all(
            &[
                *b"glTF",
                word(VERSION),
                word(HEADER_BYTES + CHUNK_HEADER_BYTES + text.len() + binary),
                word(text.len()),
                *b"JSON",
            ]
            .concat(),
        )?;

        out.write_all(&text)?;
        if buffer.length > 0 {
            out.write_all(&[word(buffer.length), *b"BIN\0"].concat())?;
            let mut scratch = buffer
                .scratch
                .into_inner()
                .map_err(io::IntoInnerError::into_error)?;
            scratch.rewind()?;
            io::copy(&mut scratch, out)?;
        }

        Ok(())
    })
}
