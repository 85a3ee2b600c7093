//! The large inventories, each by its own conventions.

use crate::{common::*, survey, tables};

#[test]
fn fia_takes_the_filled_crown_ratio_and_a_snags_actual_height() {
    let trees = tables().trees("fia_columns.csv");
    // 70 % of 60 ft, and 12 ft.
    near(number(&trees[0], "crown_base_m"), 12.80, 0.005);
    assert_eq!(trees[8]["status"], "dead");
    near(number(&trees[8], "height_m"), 3.66, 0.005);
}

#[test]
fn fia_plots_of_two_counties_may_share_a_number() {
    let text = "STATECD,COUNTYCD,PLOT,INVYR,SUBP,TREE,STATUSCD,SPCD,DIA,TPA_UNADJ\n\
        44,5,77,2016,1,1,1,316,10,6.018046\n44,7,77,2016,1,1,1,316,3,74.965282\n";
    let plots = rows(&survey(text).run("standwalk plots survey.csv"));
    assert_eq!(plots.len(), 2);
    near(number(&plots[1], "stems_per_ha"), 185.24, 0.005);
}

#[test]
fn fvs_tables_and_workbooks() {
    let folder = tables();
    for file in ["fvs_treeinit.csv", "fvs_workbook.xlsx"] {
        folder
            .open(file)
            .has("trees", "4")
            .has("stems_per_ha", "125.0");

        let trees = folder.trees(file);
        assert_eq!(
            column(&trees, "status"),
            ["live", "live", "dead", "live", "dead", "live"]
        );
        // 55 % of 70 ft.
        near(number(&trees[0], "crown_base_m"), 11.735, 0.001);
        assert!(!trees[0]["estimated"].contains("crown_base"));
    }
}

#[test]
fn fvs_counts_are_divided_by_the_number_of_plots() {
    let folder = tables();
    let text = folder.read("fvs_treeinit.csv").replace("S1,1,4", "S1,2,4");
    folder.write("two.csv", &text);
    folder.open("two.csv").has("stems_per_ha", "62.5");
}

/// Of 10 in and 20 in by a prism of 40 ft²/acre, and two of 2 in on 1/300 acre. With 4 plots, two of them empty,
/// that is (73.339 + 18.335 + 600) / 4 trees an acre, and (40 + 40 + 13.090) / 4 ft².
fn assert_is_the_cruise(opened: &Opened) {
    opened
        .has("stems_per_ha", "427.3")
        .has("basal_area_m2_ha", "5.343");
}

#[test]
fn an_fvs_database_gives_each_stands_design() {
    let folder = Folder::new();
    let database = rusqlite::Connection::open(folder.path("fvs.db")).unwrap();
    let statements = "
        CREATE TABLE FVS_StandInit (Stand_ID, Variant, Basal_Area_Factor, Inv_Plot_Size, Brk_DBH, Num_Plots);
        INSERT INTO FVS_StandInit VALUES ('007', 'IE', 40, 300, 5, 4), ('008', 'IE', -10, 10, 5, 1);
        CREATE TABLE FVS_TreeInit (Stand_ID, Plot_ID, Tree_ID, Tree_Count, History, Species, DBH, Ht, CrRatio);
        INSERT INTO FVS_TreeInit VALUES
            ('007', 1, 1, 1, 1, 'DF', 10, 60, 4), ('007', 1, 2, 1, 8, 'DF', 12, 50, NULL),
            ('007', 2, 1, 1, 1, 'WL', 20, 100, 35), ('007', 2, 2, 2, 1, 'GF', 2, 12, 80),
            ('008', 1, 1, 3, 1, 'PP', 14, 70, 50);";
    database.execute_batch(statements).unwrap();
    drop(database);

    assert_is_the_cruise(&folder.open("fvs.db --plot 007"));
    // 3 trees on a tenth of an acre.
    folder
        .open("fvs.db --plot 008")
        .has("stems_per_ha", "74.13");
    // Class 4 is a ratio of 35 %.
    near(
        number(&folder.trees("fvs.db --plot 007")[0], "crown_base_m"),
        11.887,
        0.001,
    );
    folder.fails("standwalk stats fvs.db", 1, "007");
}

#[test]
fn an_fvs_tree_file_takes_its_design_from_its_keywords() {
    let folder = Folder::new();
    let records = [
        "   1001     11DF  100    60       4",
        "   2001     11WL  200   100       4",
        "   2002     21GF   20    12       8",
    ];
    folder.write("cruise.tre", &records.join("\n"));
    folder
        .open("cruise.tre")
        .has("basal_area_m2_ha", "null")
        .warns("--baf");

    folder.write(
        "cruise.key",
        "STDIDENT\ncruise\nDESIGN          40.0     300.0       5.0         4\nPROCESS\n",
    );
    assert_is_the_cruise(&folder.open("cruise.tre"));
}

#[test]
fn forestgeo_diameters_are_millimetres() {
    tables()
        .open("forestgeo_view_mm.csv")
        .has("mean_dbh_cm", "6.2");
}

#[test]
fn forestgeo_leaves_out_stems_that_are_not_there_yet() {
    let text = "treeID,stemID,tag,sp,quadrat,gx,gy,CensusID,dbh,status\n\
        1,1,11,querub,0101,2,3,1,215,A\n2,2,12,querub,0101,9,4,1,NA,P\n3,3,13,querub,0102,5,29,1,130,A\n\
        1,1,11,querub,0101,2,3,2,231,A\n2,2,12,querub,0101,9,4,2,11,A\n3,3,13,querub,0102,5,29,2,NA,D\n";
    let folder = survey(text);
    folder
        .open("survey.csv")
        .has("trees", "2")
        .has("mean_dbh_cm", "12.1");
    folder
        .open("survey.csv --visit 1")
        .has("trees", "2")
        .has("mean_dbh_cm", "17.25");
}

#[test]
fn forestplots_has_d4_in_millimetres_and_standardised_positions() {
    let folder = tables();
    folder
        .open("forestplots.csv")
        .has("trees", "5")
        .has("mean_dbh_cm", "27.8");
    assert_eq!(
        column(&folder.trees("forestplots.csv"), "y_m"),
        ["23", "44", "11", "38", "57"]
    );
}

#[test]
fn the_french_inventory_has_girths_in_metres_and_weights() {
    let text = "CAMPAGNE;IDP;A;ESPAR;VEGET;C13;HTOT;W\n\
        2020;901;1;09;0;0.628;18.5;88.42\n2020;901;2;62;0;1.571;31;14.15\n2020;901;3;62;5;0.942;;39.3\n";
    let folder = survey(text);
    folder
        .open("survey.csv")
        .has("trees", "2")
        .has("stems_per_ha", "102.57")
        .has("basal_area_m2_ha", "5.55");

    // Without weights, the circles of 6 m and 15 m give the same.
    folder.write("bare.csv", &text.replace(";W", ";V"));
    folder.open("bare.csv").has("stems_per_ha", "102.57");
}

#[test]
fn the_spanish_inventory_has_two_calipers_grads_and_four_circles() {
    let text = "Estadillo;nArbol;OrdenIf3;Rumbo;Distanci;Especie;Dn1;Dn2;Ht;Calidad\n\
        12;1;1;100;4;21;100;110;7,5;2\n12;2;2;200;12;21;300;320;16;2\n\
        12;3;3;350;20;71;500;520;22;2\n12;4;4;50;9;21;200;200;11;6\n12;5;0;10;9;21;150;150;9;2\n";
    let folder = survey(text);
    // 127.32 + 14.15 + 5.09
    folder
        .open("survey.csv")
        .has("trees", "3")
        .has("stems_per_ha", "146.56");

    let trees = folder.trees("survey.csv");
    assert_eq!(column(&trees, "dbh_cm"), ["10.5", "31", "51", "20"]);
    assert_eq!(column(&trees, "x_m")[..2], ["4", "0"]);
    assert_eq!(trees[3]["status"], "dead");
}

fn inventories() -> Folder {
    Folder::with_fixtures(&["inventories"])
}

#[test]
fn a_french_tree_keeps_its_weight_and_its_species_at_the_second_visit() {
    let folder = inventories();
    for file in ["fr_second_visit.csv", "fr_full_header.csv"] {
        let opened = folder.open(file);
        opened
            .has("stems_per_ha", "663")
            .has("basal_area_m2_ha", "34.98");
        assert_eq!(opened.summary["by_species"]["09"]["trees"], 10);

        // It was 14.9 m tall, and its girth has grown from 41 cm to 48 cm.
        let first = &folder.trees(file)[0];
        assert!(
            (14.9..17.0).contains(&number(first, "height_m"))
                && first["estimated"].contains("height")
        );
    }

    let visits = folder.json("standwalk plots fr_2012_revisit.csv --json");
    assert!(visits[0]["trees"] == 10 && visits[1]["trees"].is_null());
    assert!(
        folder
            .run("standwalk stats fr_espar_pure_larch.csv")
            .contains("Larix kaempferi (74J)")
    );
}

#[test]
fn fia_flags_are_no_years_and_root_collars_no_breast_heights() {
    let folder = inventories();
    folder.open("fia_invyr_9999.csv").has("visit", "2013");
    assert!(
        folder
            .run("standwalk stats fia_invyr_9999.csv")
            .contains("Pseudotsuga menziesii (202)")
    );

    // exp(-2.7096 + 2.1942 ln D), summed over the six junipers at 14.87 a hectare each.
    let junipers = folder.open("fia_root_collar.csv");
    near(junipers.summary["biomass_t_ha"].as_f64(), 26.0, 0.6);
    junipers.warns("root collar");
}

#[test]
fn fvs_defaults_and_codes_go_by_the_variant() {
    let folder = inventories();
    let of_tree_file = folder.open("fvs_default_layout.tre --baf 40ft2");
    of_tree_file
        .has("trees", "5")
        .has("stems_per_ha", "510")
        .has("basal_area_m2_ha", "45.91");
    folder
        .open("fvs_bc_blank_design.db")
        .has("basal_area_m2_ha", "27.55");
    folder
        .open("fvs_bc_blank_break.db")
        .has("basal_area_m2_ha", "11.74");
    // BE is a spruce there, and a maple in Utah.
    folder.run("standwalk grow fvs_alaska.db --years 0 --thin 0:below:90:species=Picea -o out.csv");
    assert_eq!(folder.trees("out.csv")[2]["status"], "stump");
}

#[test]
fn ontarios_codes_are_the_provinces() {
    let folder = inventories();
    // Pl is the largetooth aspen there, and a plum in FVS.
    folder.run("standwalk grow ontario_codes.csv --area 400 --years 0 --thin 0:below:99:species=Populus -o out.csv");
    let felled = folder
        .trees("out.csv")
        .into_iter()
        .filter(|tree| tree["status"] == "stump");
    assert_eq!(
        Vec::from_iter(felled.map(|tree| tree["species"].clone())),
        ["Pl", "Pl"]
    );
}

#[test]
fn many_grids_call_the_northing_x() {
    let folder = inventories();
    let first_position =
        |line: &str| ["x_m", "y_m"].map(|axis| number(&folder.trees(line)[0], axis));
    assert_eq!(
        first_position("ch_lv95.csv --crs EPSG:2056"),
        [2_672_640.0, 1_244_794.0]
    );
    assert_eq!(
        first_position(&folder.answered("jp_plane_ix.csv --crs EPSG:6677", "\"Y\"")),
        [-70755.0, -16359.0]
    );
}

#[test]
fn gdal_reads_the_system_of_an_exported_scan() {
    let folder = inventories();
    folder.run("standwalk export scan_ch_lv95.laz -o out.laz");
    let bytes = std::fs::read(folder.path("out.laz")).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    let definition = text[text.find("PROJCS").unwrap()..]
        .split('\0')
        .next()
        .unwrap();
    // Without its code, GDAL must go by the parameters.
    folder.write(
        "system.wkt",
        &definition.replace(",AUTHORITY[\"EPSG\",\"2056\"]", ""),
    );
    let degrees = folder
        .run("echo 2600000 1200000 | gdaltransform -s_srs system.wkt -t_srs EPSG:4150 -output_xy");
    assert!(
        degrees.starts_with("7.4395") && degrees.contains(" 46.9524"),
        "{degrees}"
    );
}
