//! Names and codes of species, as a user sees them. `src/forest/species/tests.rs` checks what each is drawn as.

use crate::{common::*, survey, tables};

#[test]
fn genus_and_epithet_are_joined() {
    let folder = tables();
    assert_eq!(
        column(&folder.trees("genus_and_epithet.csv"), "species")[..3],
        ["Cedrus atlantica", "Pinus nigra", "Taxus baccata"]
    );
    assert_eq!(
        column(&folder.trees("genus_dropped.csv"), "species")[..3],
        ["Eschweilera coriacea", "Licania alba", "Cecropia alba"]
    );
}

#[test]
fn latin_names_are_preferred_to_unknown_local_ones() {
    let text = "nome.comum,nome.cient,dap\nmacucu,Licania guianensis,10\ncajuacu,Anacardium spruceanum,78\n";
    assert_eq!(
        survey(text).trees("survey.csv")[0]["species"],
        "Licania guianensis"
    );
}

#[test]
fn a_name_that_the_user_explains_stays_explained_in_a_tree_list() {
    let folder = survey("species,dbh\nKq,30\nZw,25\n");
    folder.open("survey.csv").warns("\"Kq\" (1)");

    folder.run("standwalk export survey.csv --species-name 'Kq=Picea abies' --species-name Zw=beech -o out.csv");
    let trees = folder.trees("out.csv");
    assert_eq!(column(&trees, "species"), ["Kq", "Zw"]);
    assert_eq!(trees[0]["species_read_as"], "Picea abies");
    assert!(!folder.open("out.csv").said.contains("unmatched"));

    folder.fails(
        "standwalk stats survey.csv --species-name Kq=Zzyzx",
        1,
        "Zzyzx",
    );
    folder.fails(
        "standwalk stats survey.csv --species-codes mars",
        2,
        "quebec",
    );
}

#[test]
fn mingling_is_unknown_where_no_tree_has_a_species() {
    let folder = Folder::new();
    let survey = |species: &str| {
        let row = |number: u32| format!("{},{},20,{species}\n", number % 9 * 5, number / 9 * 5);
        format!("x,y,dbh,species\n{}", String::from_iter((0..81).map(row)))
    };
    folder.write("unknown.csv", &survey(""));
    folder.write("pure.csv", &survey("Picea abies"));
    folder.open("unknown.csv").has("mingling", "null");
    folder.open("pure.csv").has("mingling", "0.0");
}
