//! Bark and sawn wood. Brighter is higher, which the shader uses for relief.

use super::{Canvas, Field};
use crate::{base::maths::smoothstep, forestry::species::Bark};
use glam::{Vec2, Vec3};

pub fn bark(kind: Bark) -> Canvas {
    Canvas::filled(|at| {
        let grain = Field(1).fractal(at * Vec2::new(6.0, 2.0), 3);
        let blotch = Field(2).fractal(at, 4);
        let warped = at
            + Vec2::new(
                Field(3).fractal(at * Vec2::new(1.0, 2.0), 3),
                Field(4).fractal(at * 2.0, 2),
            ) * 0.016;

        let plates = |columns: f32, rows: f32, crack: f32, depth: f32| {
            let (edge, plate) = Field(5).cells(warped, Vec2::new(columns, rows));
            (1.0 - depth + depth * smoothstep(0.0, crack, edge)) * (0.8 + 0.4 * plate)
        };

        let height = match kind {
            Bark::Furrowed => {
                0.68 * plates(15.0, 3.0, 0.55, 0.72) * plates(9.0, 13.0, 0.1, 0.18) + 0.11 * grain
            }
            Bark::Plated => {
                0.62 * plates(8.0, 4.0, 0.2, 0.72) * plates(22.0, 18.0, 0.2, 0.2) + 0.08 * grain
            }
            Bark::Scaly => 0.59 * plates(17.0, 12.0, 0.35, 0.55) + 0.08 * grain + 0.05 * blotch,
            Bark::Smooth => {
                (0.5 + 0.13 * blotch
                    + 0.07 * Field(6).fractal(warped * Vec2::new(2.0, 9.0), 3)
                    + 0.05 * grain)
                    * (1.0
                        - 0.45
                            * smoothstep(
                                0.55,
                                0.8,
                                Field(11).fractal(warped * Vec2::new(2.0, 4.0), 3),
                            ))
            }
            Bark::Fibrous => {
                0.56 * plates(24.0, 2.0, 0.5, 0.42)
                    + 0.15 * Field(7).fractal(warped * Vec2::new(9.0, 1.0), 3)
            }
            Bark::Birch => {
                let lenticels =
                    smoothstep(0.5, 0.75, Field(8).smooth(warped * Vec2::new(1.0, 9.0)));
                let scars = smoothstep(0.42, 0.56, Field(9).fractal(warped, 4));
                (0.5 + 0.04 * blotch) * (1.0 - 0.65 * lenticels) * (1.0 - 0.9 * scars)
            }
        }
        .max(0.02);

        let lichen = smoothstep(0.25, 0.7, blotch + 0.4 * grain)
            * if kind == Bark::Birch { 0.0 } else { 0.55 };
        (Vec3::ONE.lerp(Vec3::new(0.95, 1.22, 1.15), lichen) * height).extend(1.0)
    })
}

pub fn cut() -> Canvas {
    Canvas::filled(|at| {
        let radius = at.distance(Vec2::splat(0.5)) * 2.0;
        let rings = ((radius + 0.015 * Field(10).fractal(at, 2)) * 95.0).sin();
        let wood = Vec3::new(0.44, 0.38, 0.33)
            .lerp(Vec3::splat(0.53), smoothstep(0.4, 0.6, radius))
            * (1.0 + 0.13 * rings);
        wood.lerp(Vec3::splat(0.09), smoothstep(0.88, 0.91, radius))
            .extend(1.0)
    })
}
