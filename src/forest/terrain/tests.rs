use super::*;
use crate::{
    base::{Store, notes::Notes, plane::Extent},
    formats::FormatMessage,
    stand::scene::fixtures::*,
};
use glam::{DVec3, Vec2};
use proptest::prelude::*;
use std::io::Cursor;
use tiff::{
    encoder::{Compression, TiffEncoder, colortype::Gray32Float},
    tags::Tag,
};

const ASCII: &str =
    "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value 0\n4 0 4\n1 2 3\n";

fn grid(bytes: impl Into<Vec<u8>>, scale: ImageScale) -> crate::base::Result<Grid> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes.into()).unwrap();
    let notes = &mut Notes::default();

    match open(&Store::disk().file(file.path()), notes)? {
        Elevations::Unplaced(heightmap) => heightmap.lay_under(
            Extent {
                min: DVec2::ZERO,
                max: DVec2::splat(10.0),
            },
            scale,
            notes,
        ),
        Elevations::Placed(tile) => {
            let fitted = mosaic::FittedTile {
                tile: &tile,
                name: file.path(),
                conversion: crate::formats::geo::Conversion::NONE,
                z_unit_m: 1.0,
            };
            let grid = mosaic::join(&[fitted], tile.placement.extent(), &[], None, notes)?;
            grid.ok_or(crate::base::Error::input(FormatMessage::RasterGeometry))
        }
    }
}

/// 4 by 3 cells of 2 by 5 m, with its north-west corner at 500000, 5000015 and one hole.
fn geotiff(compression: Compression) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes)
        .unwrap()
        .with_compression(compression);
    let mut image = encoder.new_image::<Gray32Float>(4, 3).unwrap();

    image
        .encoder()
        .write_tag(Tag::ModelPixelScaleTag, &[2.0, 5.0, 0.0][..])
        .unwrap();

    image
        .encoder()
        .write_tag(
            Tag::ModelTiepointTag,
            &[0.0, 0.0, 0.0, 500_000.0, 5_000_015.0, 0.0][..],
        )
        .unwrap();

    image.encoder().write_tag(Tag::GdalNodata, "-1").unwrap();
    image
        .write_data(&[
            30.0, 31.0, 32.0, 33.0, 20.0, -1.0, 22.0, 23.0, 10.0, 11.0, 12.0, 13.0,
        ])
        .unwrap();

    bytes.into_inner()
}

#[test]
fn a_geotiff_is_placed_by_its_cell_centres() {
    for compression in [
        Compression::Uncompressed,
        Compression::Lzw,
        Compression::Deflate(Default::default()),
    ] {
        let grid = grid(geotiff(compression), ImageScale::default()).unwrap();
        let height =
            |east: f64, north: f64| grid.height(DVec2::new(500_000.0 + east, 5_000_000.0 + north));

        assert_eq!(
            [
                height(1.0, 2.5),
                height(7.0, 12.5),
                height(6.0, 5.0),
                height(90.0, 2.5)
            ],
            [10.0, 33.0, 17.5, 13.0]
        );

        near(height(3.0, 7.5), 21.0, 1e-3);
    }
}

#[test]
fn an_ascii_grid_has_its_holes_filled() {
    let grid = grid(ASCII, ImageScale::default()).unwrap();
    assert_eq!(
        [
            grid.height(DVec2::new(105.0, 205.0)),
            grid.height(DVec2::new(125.0, 215.0))
        ],
        [1.0, 4.0]
    );

    assert!(
        (2.0..=4.0).contains(&grid.height(DVec2::new(115.0, 215.0)))
            && !grid.has_data_at(DVec2::new(115.0, 215.0))
    );
}

#[test]
fn heightmaps_of_either_depth_stretch_to_the_maximum() {
    let deep = image::ImageBuffer::from_raw(2, 2, vec![65535u16, 65535, 0, 13107])
        .map(image::DynamicImage::ImageLuma16);
    let shallow = image::GrayImage::from_raw(2, 2, vec![255, 255, 0, 51])
        .map(image::DynamicImage::ImageLuma8);

    for picture in [deep, shallow] {
        let grid = grid(
            crate::base::files::png_bytes(&picture.unwrap()),
            ImageScale {
                max_elevation_m: Some(50.0),
                cell_size_m: None,
            },
        )
        .unwrap();

        [((0.0, 0.0), 0.0), ((10.0, 0.0), 10.0), ((5.0, 10.0), 50.0)]
            .into_iter()
            .for_each(|(at, z)| near(grid.height(at.into()), z, 1e-4));
    }
}

#[test]
fn scattered_points_on_a_plane_give_that_plane() {
    let mut random = crate::base::random::Random::new(1);
    let point = |_| {
        let x = random.between(0.0, 50.0);
        let y = random.between(0.0, 50.0);
        format!("{x},{y},{}\n", 100.0 + 0.2 * x - 0.1 * y)
    };

    let grid = grid(
        format!("x,y,elev\n{}", (0..80).map(point).collect::<String>()),
        ImageScale::default(),
    )
    .unwrap();
    near(grid.height(DVec2::new(20.0, 30.0)), 101.0, 0.01);
}

#[test]
fn oversized_and_short_rasters_are_refused() {
    let error = |text: String| grid(text, ImageScale::default()).unwrap_err().to_string();
    assert!(
        error(ASCII.replace("ncols 3", "ncols 900000000")).contains("limit of 100000000 cells")
    );
    assert!(error(ASCII.replace("1 2 3\n", "")).contains("6 values, but there are 3"));
    assert!(error(ASCII.replace("1 2 3", "1 x 3")).contains("line 8"));
}

#[test]
fn the_survey_pair_on_the_terrain_is_taken_and_a_miss_gives_both_extents() {
    let dem = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&dem, ASCII).unwrap();
    let on_dem = |text: &str| open_with(text, |source| source.terrain = Some(dem.path().into()));

    assert_eq!(
        on_dem("x,y,utm_x,utm_y,dbh\n5,5,110,205,20\n")
            .unwrap()
            .stand
            .trees[0]
            .ground_m,
        1.5
    );

    let error = on_dem("x,y,dbh\n5,6,20\n").err().unwrap().to_string();
    assert!(
        error.contains("x 100.0 to 130.0, y 200.0 to 220.0")
            && error.contains("x 5.0 to 5.0, y 6.0 to 6.0"),
        "{error}"
    );
}

#[test]
fn the_surveys_own_elevations_are_screened_and_made_up_ground_is_never_reported() {
    let rows: String = (0..9)
        .map(|i| {
            format!(
                "{},{},20,{}\n",
                i % 3 * 5,
                i / 3 * 5,
                if i == 4 { 30 } else { 300 }
            )
        })
        .collect();

    let own = scene(format!("x,y,dbh,elevation\n{rows}"));
    near(own.stand.trees[4].ground_m, 300.0, 1e-3);
    assert!(said(&own).contains("line 6, the elevation 30 m"));

    assert!(
        scene(ENGLISH)
            .stand
            .trees
            .iter()
            .all(|tree| tree.ground_m == 0.0)
    );
}

#[test]
fn the_surfaces_height_is_on_its_triangles() {
    let surface = Surface::new(
        &Terrain::MadeUp(1),
        Extent {
            min: DVec2::ZERO,
            max: DVec2::splat(100.0),
        },
        DVec3::ZERO,
    );

    for third in [(41, 40), (40, 41)] {
        let centre =
            (surface.vertex(40, 40) + surface.vertex(41, 41) + surface.vertex(third.0, third.1))
                / 3.0;
        near(
            surface.height(Vec2::new(centre.x, centre.y)),
            centre.z.into(),
            1e-4,
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_terrain_gives_an_error_or_finite_ground(
        bytes in prop_oneof![damaged(ASCII.into()), damaged(geotiff(Compression::Lzw)), damaged("x y z\n0 0 1\n9 1 2\n3 8 4\n7 7 3\n".into())]
    ) {
        if let Ok(grid) = grid(bytes, ImageScale::default()) {
            prop_assert!(grid.height(grid.extent().centre()).is_finite() && grid.height_continued(DVec2::splat(-5e3)).is_finite());
        }
    }
}
