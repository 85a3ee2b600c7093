//! Wavefront OBJ, with its materials and textures in files beside it.

use super::{Materials, Source};
use crate::{
    base::{Result, StoredFile, text::token},
    plants::geometry::{
        textures::{Look, linear, srgb},
        y_up,
    },
};
use glam::Vec3;
use image::RgbaImage;
use rayon::prelude::*;

pub fn write(file: &StoredFile, source: &Source) -> Result<()> {
    let stem = free_stem(file);
    let mut materials = Materials::default();
    file.write(|out| {
        let origin = source.origin;
        writeln!(out, "# Standwalk. Metres, Y up, x east, -z north.")?;
        writeln!(
            out,
            "# origin {} {} {} (east, north, elevation)",
            origin.x, origin.y, origin.z
        )?;

        writeln!(out, "mtllib {stem}.mtl")?;
        let mut first = 1;
        for model in source.models() {
            let model = model?;
            writeln!(out, "o {}", token(&model.name))?;
            for primitive in materials.primitives(&model) {
                writeln!(out, "usemtl {}", materials.0[primitive.material].0)?;
                for vertex in &primitive.vertices {
                    let at = vertex.position.as_dvec3() + y_up(model.position).as_dvec3();
                    let normal = vertex.normal;
                    writeln!(
                        out,
                        "v {:.4} {:.4} {:.4}\nvt {:.3} {:.3}",
                        at.x,
                        at.y,
                        at.z,
                        vertex.uv.x,
                        1.0 - vertex.uv.y
                    )?;

                    writeln!(out, "vn {:.3} {:.3} {:.3}", normal.x, normal.y, normal.z)?;
                }

                for corners in primitive.indices.chunks_exact(3) {
                    let [a, b, c] = [0, 1, 2].map(|corner| first + corners[corner] as usize);
                    writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
                }

                first += primitive.vertices.len();
            }
        }

        Ok(())
    })?;

    let file_of = |number: usize| format!("{stem}-texture-{}.png", number + 1);
    let mut looks: Vec<&Look> = Vec::new();
    for (_, look) in &materials.0 {
        if !looks.contains(&look) {
            looks.push(look);
        }
    }
    looks
        .par_iter()
        .enumerate()
        .try_for_each(|(number, look)| {
            file.beside(file_of(number))
                .write_png(&coloured(look)?.into())
        })?;

    file.beside(format!("{stem}.mtl")).write(|out| {
        writeln!(out, "{}", heading(file))?;
        for (name, look) in &materials.0 {
            let texture = file_of(looks.iter().take_while(|other| **other != look).count());
            writeln!(out, "newmtl {name}\nKd 1 1 1\nKs 0 0 0\nmap_Kd {texture}")?;
            if look.texture.is_cut_out() {
                writeln!(out, "map_d {texture}")?;
            }
        }
        Ok(())
    })
}

/// Returns the first line of the `.mtl` file, which names the OBJ that it belongs to.
fn heading(obj: &StoredFile) -> String {
    let name = obj.path().file_name().unwrap_or_default();
    format!("# Standwalk materials for {name:?}")
}

/// Returns the file stem for the materials and textures. The user has agreed to replace only the OBJ, so a number is
/// added where an `.mtl` file of that name belongs to another OBJ.
fn free_stem(obj: &StoredFile) -> String {
    let has_line = |file: &StoredFile, line: &str| {
        // Reading a pipe would wait for ever.
        let head = file.is_file().then(|| file.head().ok()).flatten();
        head.is_some_and(|head| {
            String::from_utf8_lossy(&head)
                .lines()
                .any(|own| own == line)
        })
    };
    let is_free = |stem: &String| {
        let materials = obj.beside(format!("{stem}.mtl"));
        !materials.exists()
            || has_line(&materials, &heading(obj))
            || has_line(obj, &format!("mtllib {stem}.mtl"))
    };

    let plain = token(&obj.path().file_stem().unwrap_or_default().to_string_lossy());
    let numbered = (2..).map(|number: u32| format!("{plain}-{number}"));
    std::iter::once(plain.clone())
        .chain(numbered)
        .find(is_free)
        .expect("a folder holds only so many files")
}

/// Paints the texture with its colour multiplied in. Some programs multiply `map_Kd` by `Kd`, but Blender drops `Kd`.
fn coloured(look: &Look) -> Result<RgbaImage> {
    let tinted = |factor: f32| -> [u8; 256] {
        std::array::from_fn(|level| srgb(linear(level as u8) * factor))
    };
    let channels = look.colour.min(Vec3::ONE).to_array().map(tinted);

    let mut picture = look.texture.paint()?;
    for pixel in picture.pixels_mut() {
        for (level, channel) in pixel.0.iter_mut().zip(&channels) {
            *level = channel[usize::from(*level)];
        }
    }
    Ok(picture)
}
