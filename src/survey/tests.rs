use super::*;
use crate::{
    forest::figures::stand::{BASAL_AREA, STEMS},
    stand::scene::fixtures::*,
};
use proptest::prelude::*;

const SVS: &str = "#TITLE Made up\n#FORMAT 2\n#UNITS ENGLISH\n#PLOTSIZE 100 100\n; a comment\n\
DF 1 0 0 1 10.0 80. 0 0 0 5 0.25 6 0.25 7 0.25 8 0.25 1 1 10 20 0\n\
LP 2 94 0 1 8.0 50. 0 0 0 0 0 0 0 0 0 0 0 1 0 30 40 0\n\
LP 3 96 0 0 8.0 50. 0 143 0 3 .5 3 .5 3 .5 3 .5 1 0 50 60 0\n\
ROCK 4 0 0 1 8.0 5. 0 0 0 0 0 0 0 0 0 0 0 1 0 70 80 0\n";
const CAPSIS: &str = "# Key record section\nplotName = Small\n\n# Species record\n# speciesId\tspeciesName\n1\tHetre\n\n\
# Inventory zone records\n# X\tY\n0\t0\n20\t0\n0\t20\n\n# Tree records\n# Id\tSpCode\tX\tY\tDbh\tH\tCBH\tCMRH\tRN\tRE\tRS\tRW\n\
# (id)\t(m)\t(m)\t(cm)\n7\t1\t3\t4\t30\t20\t0\t9\t1\t2\t3\t4\n";

fn sizes(text: impl AsRef<[u8]>) -> Vec<(f64, f64)> {
    scene(text)
        .stand
        .trees
        .iter()
        .map(|tree| (tree.dbh_cm, tree.height_m))
        .collect()
}

#[test]
fn every_way_of_saving_gives_the_same_trees() {
    let plain = "id,x,y,dbh,height\n1,1.5,2.5,30.5,20.5\n2,4,6,12.25,11\n";
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packed, plain.as_bytes()).unwrap();

    let ways: Vec<Vec<u8>> = vec![
        packed.finish().unwrap(),
        "\u{feff}"
            .encode_utf16()
            .chain(plain.replace(',', "\t").encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect(),
        plain
            .replace(',', ";")
            .replace('.', ",")
            .replace('\n', ";;\r\n")
            .into(),
        format!("Plot 7, north slope\n\n# measured in May\n{plain}\nTotal,,,42.75,\n").into(),
        "id,x,y,dbh,height\n,m,m,mm,dm\n1,1.5,2.5,305,205\n2,4,6,122.5,110\n".into(),
        "id   x    y   dbh  height\n 1 1.5  2.5  30.5    20.5\n 2   4    6 12.25      11\n".into(),
        "\"id\" \"x\" \"y\" \"dbh\" \"height\"\n\"1\" 1 1.5 2.5 30.5 20.5\n\"2\" 2 4 6 12.25 11\n"
            .into(),
        b"Nr;X;Y;BHD [cm];H\xf6he [m]\n1;1,5;2,5;30,5;20,5\n2;4;6;12,25;11\n".into(),
        encoding_rs::GBK
            .encode("树号,X坐标,Y坐标,胸径,树高\n1,1.5,2.5,30.5,20.5\n2,4,6,12.25,11\n")
            .0
            .into(),
        [
            "树号,X坐标,Y坐标,胸径,树高,备注\n1,1.5,2.5,30.5,20.5,\n2,4,6,12.25,11,".as_bytes(),
            b"\xff\n",
        ]
        .concat(),
        "arbre;x;y;diamètre;hauteur\n1;1,5;2,5;30,5 cm;20,5 m\n2;4;6;122,5 mm;11 m\n".into(),
    ];

    for way in ways {
        let stand = scene(&way).stand;
        let read: Vec<_> = stand
            .trees
            .iter()
            .map(|t| {
                (
                    &*t.label,
                    t.position_m.x,
                    t.position_m.y,
                    t.dbh_cm,
                    t.height_m,
                )
            })
            .collect();

        assert_eq!(
            read,
            [("1", 1.5, 2.5, 30.5, 20.5), ("2", 4.0, 6.0, 12.25, 11.0)],
            "{}",
            String::from_utf8_lossy(&way)
        );
    }
}

#[test]
fn an_empty_cell_in_aligned_text_does_not_shift_its_row() {
    let stand = scene("id  species        x    y   dbh  height\n1   Picea abies    1    2          21.0\n2   Abies alba     3    4  30.0    22.0\n").stand;
    let first = &stand.trees[0];
    assert_eq!(
        (
            &*first.species,
            first.height_m,
            first.estimated.has(Estimated::DBH)
        ),
        ("Picea abies", 21.0, true)
    );
}

#[test]
fn a_workbook_opens_on_the_sheet_with_the_trees() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet()
        .set_name("notes")
        .unwrap()
        .write_row(0, 0, ["DBH", "diameter at 1.3 m"])
        .unwrap();

    for (name, dbh) in [("live", 30.0), ("snags", 45.0)] {
        book.add_worksheet()
            .set_name(name)
            .unwrap()
            .write_row(2, 1, ["x", "y", "DBH"])
            .unwrap()
            .write_row(3, 1, [1.0, 2.0, dbh])
            .unwrap();
    }

    let bytes = book.save_to_buffer().unwrap();
    let first = scene(&bytes);
    assert_eq!(
        (first.stand.trees[0].dbh_cm, first.stand.trees[0].line),
        (30.0, 4)
    );

    assert!(said(&first).contains("snags (--sheet snags)"));
    let snags = open_with(&bytes, |source| source.import.sheet = Some("snags".into()))
        .unwrap()
        .stand;

    assert_eq!(
        (snags.trees[0].dbh_cm, snags.trees[0].status),
        (45.0, Status::Dead)
    );
}

#[test]
fn units_are_checked_against_the_values() {
    assert_eq!(
        sizes("x,y,dbh,h\n0,0,305,20\n5,5,180,15\n"),
        [(30.5, 20.0), (18.0, 15.0)]
    );

    assert_eq!(
        sizes("x,y,dbh,h\n0,0,0.305,20\n5,5,0.18,15\n"),
        [(30.5, 20.0), (18.0, 15.0)]
    );

    assert_eq!(
        sizes("x,y,dbh,h\n0,0,10,75\n5,5,20,100\n"),
        [(25.4, 22.86), (50.8, 30.48)]
    );

    assert_eq!(
        sizes("x,y,dbh,h\n0,0,1,1.8\n5,5,3,3.1\n"),
        [(1.0, 1.8), (3.0, 3.1)]
    );

    assert_eq!(sizes("gx,gy,dbh,sp\n0,0,15,a\n5,5,42,b\n")[1].0, 4.2);
    near(sizes("x,y,Umfang\n0,0,100\n")[0].0, 31.831, 1e-3);
    assert!(said(&scene("x,y,dbh,h\n0,0,305,20\n")).contains("dbh is read as mm"));
    assert!(said(&scene("x,y,dbh_cm,h\n0,0,305,20\n")).contains("check the units"));
}

#[test]
fn cr_is_a_ratio_or_a_radius_by_its_values() {
    let first = |cr: [f64; 2]| {
        scene(format!(
            "x,y,dbh,h,CR\n0,0,30,20,{}\n5,5,30,20,{}\n",
            cr[0], cr[1]
        ))
        .stand
        .trees[0]
            .clone()
    };

    assert_eq!(first([0.4, 0.5]).crown_base_m, 12.0);
    assert_eq!(first([40.0, 50.0]).crown_base_m, 12.0);
    assert_eq!(first([2.5, 0.8]).radii_m, [2.5; 4]);

    assert!(
        error("x,y,dbh,h,crown ratio\n0,0,30,20,2.5\n")
            .contains("--column crown_radius=crown ratio")
    );
}

#[test]
fn of_two_years_the_later_is_taken_and_named() {
    let scene = scene("x,y,DBH 2010,DBH 2020\n0,0,20,25\n");
    assert_eq!(
        (scene.stand.trees[0].dbh_cm, &scene.stand.other_headers[..]),
        (25.0, &["DBH 2010".to_owned()][..])
    );
    assert!(said(&scene).contains("the latest visit, 2020; the plot has 2010, 2020"));
}

#[test]
fn polar_and_geographic_positions() {
    let at = |text: &str, row: usize| scene(text).stand.trees[row].position_m;
    assert_eq!(
        at("azimuth,distance,dbh\n30,10,20\n", 0).to_array(),
        [5.0, 8.660254]
    );

    assert_eq!(
        at("azimut (gon),distance,dbh\n100,10,20\n", 0).to_array(),
        [10.0, 0.0]
    );

    assert_eq!(
        at("azimuth,distance,dbh\n100,10,20\n380,5,20\n390,5,20\n", 0).to_array(),
        [10.0, 0.0]
    );

    // Subplot 2 lies 120 ft north, and a sapling is located from 12 ft east of its centre.
    let fia = "SUBP,AZIMUTH,DIST,SPCD,DIA\n2,90,10,202,8\n1,0,5,202,2\n";
    assert_eq!(
        [at(fia, 0).to_array(), at(fia, 1).to_array()],
        [[3.048, 36.576], [3.6576, 1.524]]
    );

    // On the equator a thousandth of a degree is 111.319 m east, or 110.574 m north.
    let degrees = "lon,lat,dbh\n10.0001,0.0001,20\n10.0011,0.0011,20\n";
    assert!((at(degrees, 1) - at(degrees, 0)).distance(glam::DVec2::new(111.319, 110.574)) < 0.01);
}

#[test]
fn plots_are_listed_and_never_piled() {
    let text = "plot,x,y,dbh\n01,1,1,20\n01,9,9,21\n02,2,2,30\n02,8,8,31\n";
    assert!(error(text).contains("--plot ID: 01 (2 rows), 02 (2 rows)"));
    let second = open_with(text, |source| source.import.plot = Some("2".into()))
        .unwrap()
        .stand;

    assert_eq!(
        second
            .trees
            .iter()
            .map(|tree| tree.dbh_cm)
            .collect::<Vec<_>>(),
        [30.0, 31.0]
    );
}

#[test]
fn a_bad_value_is_reported_and_costs_only_itself() {
    let scene = scene(
        "azimuth,distance,dbh,height,crown base\n10,5,20,15,18\n\n383,6,21,16,5\n30,7,abc,17,5\n40,8,,,\n50,9,20,5,15,5\n",
    );
    let said = said(&scene);

    for expected in [
        ".csv, line 2, column \"crown base\": expected a number from 0 to 15 m",
        "line 4, column \"azimuth\": expected a number from 0 to 360 deg",
        "line 5, column \"dbh\": expected a number from 0 to 1500 cm for dbh, found \"abc\"",
        "line 6, left out",
        "line 7, its cells do not line up",
    ] {
        assert!(said.contains(expected), "{expected}\n{said}");
    }

    let flags: Vec<String> = scene
        .stand
        .trees
        .iter()
        .map(|tree| tree.estimated.names())
        .collect();

    assert_eq!(
        flags,
        [
            "crown_base crown_widest crown_width",
            "position crown_widest crown_width",
            "dbh crown_widest crown_width"
        ]
    );
}

#[test]
fn unreadable_files_name_the_cause() {
    for (text, cause) in [
        ("", "empty"),
        ("x,y,size\n1,2,3\n", "--column dbh=HEADER"),
        ("x,dbh\n1,20\n", "--column y=HEADER"),
        ("x,y,dbh\n1,5,2,5,20,5\n3,5,4,5,21,5\n", "semicolons"),
        (
            "x,y,dbh,note\n1,2,20,\"open\n3,4,21,\n5,6,22,\n",
            "line 2: a quotation mark",
        ),
        (
            "#TREELISTINDEX\n\"Year 1\" \"a.svs\"\n",
            "open one of them: a.svs",
        ),
    ] {
        assert!(error(text).contains(cause), "{}", error(text));
    }

    assert!(error("x".repeat(2 << 20)).contains("limit of 1 MiB"));
    assert!(error("a,".repeat(3000) + "dbh\n1\n").contains("limit of 2000 columns"));
}

#[test]
fn one_stray_coordinate_does_not_set_the_extent() {
    let scene = scene(format!("{ENGLISH}9,Picea abies,0,0,20,15,,,live,,\n"));
    assert_eq!(
        (scene.stand.trees.len(), scene.extent.min.to_array()),
        (9, [1001.3, 2001.5])
    );
    assert!(said(&scene).contains("line 10, tree \"9\" at 0, 0 is far"));
}

#[test]
fn placeholders_and_impossible_degrees_are_no_positions() {
    let piled = scene(format!("x,y,dbh\n{}", "0,0,20\n".repeat(12)));
    assert!(
        piled.extent.area() > 10.0
            && piled
                .stand
                .trees
                .iter()
                .all(|tree| tree.estimated.has(Estimated::POSITION))
    );
    assert!(said(&scene("lon,lat,dbh\n1e308,47,20\n")).contains("from -180 to 180"));
}

#[test]
fn radii_too_small_to_keep_are_missing() {
    assert!(
        scene("x,y,dbh,rn,re,rs,rw\n0,0,20,1e-320,0,0,0\n")
            .stand
            .trees[0]
            .crown_width_m()
            > 1.0
    );
}

#[test]
fn svs_reads_and_survives_a_round_trip() {
    let check = |stand: &Stand| {
        let fir = &stand.trees[0];
        let statuses = stand
            .trees
            .iter()
            .map(|tree| tree.status)
            .collect::<Vec<_>>();

        assert_eq!(
            (statuses, fir.mark, stand.trees[2].fall_azimuth_deg),
            (
                vec![Status::Live, Status::Dead, Status::Fallen],
                Mark::Fell,
                143.0
            )
        );

        for (value, expected) in [
            (fir.dbh_cm, 25.4),
            (fir.height_m, 24.384),
            (fir.crown_base_m, 18.288),
            (fir.radii_m[1], 1.8288),
            (fir.position_m.y, 6.096),
        ] {
            near(value, expected, 0.006);
        }

        near(
            stand.area.as_ref().unwrap().boundary.area_m2(),
            929.03,
            0.01,
        );
    };

    let first = scene(SVS);
    let mut written = Vec::new();
    check(&first.stand);

    svs::write(
        &mut written,
        &first.stand,
        first.extent,
        |tree| format!("{}\nx", tree.species),
        |tree| Some(tree.per_ha).filter(|per_ha| per_ha.is_finite()),
    )
    .unwrap();

    check(&scene(written).stand);
}

#[test]
fn capsis_gives_species_names_four_radii_and_the_zone() {
    let stand = scene(CAPSIS).stand;
    let tree = &stand.trees[0];
    assert_eq!(
        (
            &*tree.species,
            tree.radii_m,
            tree.crown_base_m,
            tree.estimated.names()
        ),
        ("Hetre", [1.0, 2.0, 3.0, 4.0], 0.0, String::new())
    );

    assert_eq!(stand.area.as_ref().unwrap().boundary.area_m2(), 200.0);
}

#[test]
fn text_stays_text_and_reads_back() {
    let first =
        scene("id,species,x,y,dbh,note,x_m\n\"a\nb\",=1+1,1,2,20,@cmd,7\n-2,'=x,3,4,30,-3.5,8\n");
    let text = listed(&first.stand);
    assert!(text.contains("'=1+1") && text.contains("'@cmd") && text.contains(",-3.5,"));

    let second = scene(&text);
    assert_eq!(
        (
            &*second.stand.trees[0].species,
            &*second.stand.trees[1].species,
            &*second.stand.trees[0].label
        ),
        ("=1+1", "'=x", "a\nb")
    );

    assert_eq!(listed(&second.stand), text);
}

#[test]
fn a_correction_moves_a_column_from_one_field_to_another() {
    let corrected = open_with("x,y,d,other\n0,0,100,7\n", |source| {
        source
            .import
            .reassign("d".into(), Some(Field::Dbh), Some(Field::Girth))
    });

    near(corrected.unwrap().stand.trees[0].dbh_cm, 31.831, 1e-3);
    let headless = open_with("1 2 30\n4 5 40\n", |source| {
        [(Field::X, "1"), (Field::Y, "2"), (Field::Dbh, "3")]
            .into_iter()
            .for_each(|(f, n)| column(source, f, n))
    });
    assert_eq!(headless.unwrap().stand.trees[1].dbh_cm, 40.0);
}

fn samples() -> impl Strategy<Value = Vec<u8>> {
    let texts = [
        ENGLISH,
        include_str!("../../tests/fixtures/chinese.csv"),
        SVS,
        CAPSIS,
        "plot  azimuth  dist  dbh   z\n1  10  5.5  20  100\n1  200  7.5  30  101\n",
        "lon;lat;girth\n9,1234;47,1234;80\n9,1236;47,1238;90\n",
    ];
    proptest::strategy::Union::new(texts.map(|text| damaged(text.into())))
}

/// Every fixture of `tests/fixtures/tables`, and an FVS database.
fn inventories() -> impl Strategy<Value = Vec<u8>> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/tables");
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();

    let database = tempfile::NamedTempFile::new().unwrap();
    let statements = "PRAGMA page_size = 512;
        CREATE TABLE FVS_StandInit (Stand_ID, Basal_Area_Factor, Num_Plots);
        INSERT INTO FVS_StandInit VALUES ('a', 40, 2);
        CREATE TABLE FVS_TreeInit (Stand_ID, Plot_ID, Tree_Count, History, Species, DBH);
        INSERT INTO FVS_TreeInit VALUES ('a', 1, 1, 1, 'DF', 10.5), ('a', 2, 3, 1, 'GF', 2);";
    rusqlite::Connection::open(&database)
        .unwrap()
        .execute_batch(statements)
        .unwrap();
    paths.push(database.path().into());

    let files = paths
        .iter()
        .map(|path| damaged(std::fs::read(path).unwrap()));
    proptest::strategy::Union::new(files)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_inventories_give_an_error_or_finite_figures(bytes in inventories()) {
        if let Ok(scene) = open_with(&bytes, |_| {}) {
            let figures = crate::forest::stats::summarise(&scene.stand, &scene.catalogue, &Default::default(), 0.0).figures;
            let per_hectare = [figures.get(&STEMS), figures.get(&BASAL_AREA)];
            prop_assert!(per_hectare.into_iter().flatten().all(|value| value.is_finite() && value >= 0.0));
        }
    }

    #[test]
    fn damaged_fvs_tree_files_never_panic(
        records in damaged(b"   1001     11DF  100    60       4\n   2002     21GF   20    12       8\n".into()),
        keywords in damaged(b"DESIGN          40.0     300.0\nTREEFMT\n(I4,T1,I7,F6.0,I1,A3,F4.1,\nF3.1,2F3.0,F4.1,I1)\n".into()),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("cruise.tre");
        std::fs::write(&path, records).unwrap();
        std::fs::write(path.with_extension("key"), keywords).unwrap();

        match open_source(&crate::stand::scene::Source::of(&path)) {
            Ok(scene) => prop_assert!(scene.stand.trees.iter().all(|tree| tree.dbh_cm > 0.0)),
            Err(error) => prop_assert!(error.to_string().contains("cruise.")),
        }
    }

    #[test]
    fn damaged_surveys_give_an_error_or_sound_trees_that_read_back(bytes in samples()) {
        if let Ok(first) = open_with(&bytes, |_| {}) {
            for tree in &first.stand.trees {
                prop_assert!(tree.position_m.is_finite() && tree.dbh_cm > 0.0 && tree.crown_width_m() > 0.0 && tree.ground_m.is_finite(), "{tree:?}");
                prop_assert!(0.0 <= tree.crown_base_m && tree.crown_base_m <= tree.crown_widest_m && tree.crown_widest_m <= tree.height_m, "{tree:?}");
            }
            crate::forest::stats::summarise(&first.stand, &first.catalogue, &Default::default(), 0.0);
            prop_assert_eq!(scene(listed(&first.stand)).stand.trees.len(), first.stand.trees.len());
        }
    }
}
