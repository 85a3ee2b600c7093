use super::*;
use crate::{base::Store, stand::scene::fixtures::scene, survey::Tree};

#[test]
fn names_codes_and_genera() {
    let catalogue = Catalogue::built_in();
    assert!(
        catalogue
            .species
            .iter()
            .filter(|s| s.latin.contains(' '))
            .count()
            >= 40
    );

    for (name, latin) in [
        ("杉木", "Cunninghamia lanceolata"),
        ("PSME ", "Pseudotsuga menziesii"),
        ("douglas fir", "Pseudotsuga menziesii"),
        ("Picea abies (L.) H.Karst.", "Picea abies"),
        ("HETRE", "Fagus"),
        ("Quercus x hispanica", "Quercus"),
        ("bur oak", "Quercus macrocarpa"),
        ("Hooker's oak", "Quercus"),
        ("Korkeiche", "Quercus"),
        ("乔松", "Pinus"),
    ] {
        assert_eq!(
            catalogue.get(catalogue.named(name).expect(name)).latin,
            latin
        );
    }

    assert_eq!(catalogue.named("Zzyzx"), None);
}

#[test]
fn a_users_entry_inherits_and_is_checked() {
    let mut catalogue = Catalogue::built_in();
    catalogue
        .add(
            "[[species]]\nlatin='Picea abies'\ncodes=['7']\nb1=3.0",
            &Store::disk().file(""),
        )
        .unwrap();

    let spruce = catalogue.get(catalogue.named("PIAB").unwrap());
    assert_eq!((spruce.b1, spruce.habit), (3.0, Habit::Conifer));
    assert_eq!(catalogue.named("7"), catalogue.named("PIAB"));

    let error = catalogue
        .add("[[species]]\nlatin='X'\nb1=-1", &Store::disk().file(""))
        .unwrap_err();
    assert!(error.to_string().contains("b1 is -1"));

    assert!(
        catalogue
            .add("version=4", &Store::disk().file(""))
            .unwrap_err()
            .to_string()
            .contains("newer")
    );
}

/// The Latin name that each tree of a survey is drawn by.
fn drawn_as(text: &str) -> Vec<String> {
    let scene = scene(text);
    let latin = |tree: &Tree| scene.catalogue.get(tree.kind).latin.clone();
    scene.stand.trees.iter().map(latin).collect()
}

fn habits(text: &str) -> Vec<Habit> {
    let scene = scene(text);
    let habit = |tree: &Tree| scene.catalogue.get(tree.kind).habit;
    scene.stand.trees.iter().map(habit).collect()
}

fn survey_of(header: &str, names: &str) -> String {
    let rows: String = names
        .split(',')
        .map(|name| format!("{},30\n", name.trim()))
        .collect();
    format!("{header},dbh\n{rows}")
}

#[test]
fn an_author_is_no_species() {
    let text = include_str!("../../../tests/fixtures/tables/author_spruce.csv");
    assert_eq!(habits(text), [Habit::Broadleaf; 6]);
}

#[test]
fn a_joined_name_has_its_genus_habit() {
    let text = include_str!("../../../tests/fixtures/tables/genus_and_epithet.csv");
    assert_eq!(habits(text)[..3], [Habit::Conifer; 3]);
    assert_eq!(habits(text)[3..], [Habit::Broadleaf; 2]);

    // Alba is a fir's epithet too.
    let text = include_str!("../../../tests/fixtures/tables/genus_dropped.csv");
    assert_eq!(habits(text), [Habit::Broadleaf; 6]);
}

#[test]
fn codes_of_conifers_from_two_countries() {
    let text = include_str!("../../../tests/fixtures/tables/conifer_codes.csv");
    assert_eq!(habits(text), [Habit::Conifer; 6]);
    assert_eq!(drawn_as(text)[3], "Pseudotsuga menziesii");
}

/// The living genera and families of conifers.
const CONIFERS: &str = "Abies Cathaya Cedrus Keteleeria Larix Nothotsuga Picea Pinus Pseudolarix Pseudotsuga Tsuga \
    Agathis Araucaria Wollemia Acmopyle Afrocarpus Dacrycarpus Dacrydium Falcatifolium Halocarpus Lagarostrobos \
    Lepidothamnus Manoao Microcachrys Nageia Parasitaxus Pherosphaera Phyllocladus Podocarpus Prumnopitys \
    Retrophyllum Saxegothaea Sundacarpus Sciadopitys Actinostrobus Athrotaxis Austrocedrus Callitris Calocedrus \
    Chamaecyparis Cryptomeria Cunninghamia Cupressus Diselma Fitzroya Fokienia Glyptostrobus Juniperus Libocedrus \
    Metasequoia Microbiota Neocallitropsis Papuacedrus Pilgerodendron Platycladus Sequoia Sequoiadendron Taiwania \
    Taxodium Tetraclinis Thuja Thujopsis Widdringtonia Xanthocyparis Amentotaxus Austrotaxus Cephalotaxus \
    Pseudotaxus Taxus Torreya Pinaceae Araucariaceae Podocarpaceae Sciadopityaceae Cupressaceae Taxaceae";

#[test]
fn every_conifer_genus_and_family_is_a_conifer() {
    let catalogue = Catalogue::built_in();
    for genus in CONIFERS.split_whitespace() {
        for name in [
            genus.to_owned(),
            format!("{genus} ignota Hook.f."),
            genus.to_uppercase(),
        ] {
            let kind = catalogue.named(&name).expect(&name);
            assert_eq!(catalogue.get(kind).habit, Habit::Conifer, "{name}");
        }
    }
}

#[test]
fn no_other_genus_is_a_conifer() {
    /// Names that some floras split off or still use.
    const SYNONYMS: &str = "Hesperopeuce Ducampopinus Callitropsis Hesperocyparis Neocupressus Cuprocyparis \
        Cupressocyparis Hesperotropsis Biota Decussocarpus Microstrobos Pectinopitys";

    let catalogue = Catalogue::built_in();
    let conifers = catalogue
        .species
        .iter()
        .filter(|species| species.habit == Habit::Conifer);
    let genera = conifers.filter_map(|species| species.latin.split(' ').next());
    let is_listed = |genus: &&str| {
        CONIFERS
            .split_whitespace()
            .chain(SYNONYMS.split_whitespace())
            .any(|own| own == *genus)
    };
    let others: Vec<&str> = genera.filter(|genus| !is_listed(genus)).collect();
    assert_eq!(others, ["Conifer"]);
}

#[test]
fn broadleaves_that_sound_like_conifers() {
    let names = "Picea abies,Picea abies,Picea abies,Picea abies,Picea abies,Picea abies,Picea abies,\
        Cedrela odorata,Casuarina equisetifolia,Hevea spruceana Müll.Arg.,Eucalyptus globulus,Pinzona coriacea";
    assert_eq!(
        habits(&survey_of("species", names))[7..],
        [Habit::Broadleaf; 5]
    );
}

#[test]
fn a_files_codes_are_read_by_one_system() {
    for (header, codes, expected) in [
        (
            "SPCD",
            "202, 122, 316",
            ["Pseudotsuga menziesii", "Pinus ponderosa", "Acer rubrum"],
        ),
        (
            "species",
            "PSME, ACRU, 2TD",
            ["Pseudotsuga menziesii", "Acer rubrum", "Broadleaf"],
        ),
        (
            "espar",
            "09, 62, 64",
            ["Fagus sylvatica", "Picea abies", "Pseudotsuga menziesii"],
        ),
        (
            "essence",
            "HET, EPC, CHS",
            ["Fagus sylvatica", "Picea abies", "Quercus petraea"],
        ),
        (
            "essence",
            "ERS, BOJ, SAB",
            ["Acer saccharum", "Betula alleghaniensis", "Abies balsamea"],
        ),
        (
            "Baumart",
            "Fi, Bu, Dgl",
            ["Picea abies", "Fagus sylvatica", "Pseudotsuga menziesii"],
        ),
        (
            "especie",
            "21, 45, 71",
            ["Pinus sylvestris", "Quercus ilex", "Fagus sylvatica"],
        ),
        (
            "species",
            "Cw, Hw, Fd",
            [
                "Thuja plicata",
                "Tsuga heterophylla",
                "Pseudotsuga menziesii",
            ],
        ),
        (
            "species",
            "Pj, Sb, Mh",
            ["Pinus banksiana", "Picea mariana", "Acer saccharum"],
        ),
        (
            "species",
            "QUEALB, PINSYL, ACERUB",
            ["Quercus alba", "Pinus sylvestris", "Acer rubrum"],
        ),
    ] {
        assert_eq!(drawn_as(&survey_of(header, codes)), expected, "{codes}");
    }
}

#[test]
fn a_surveys_own_numbers_are_no_codes() {
    let scene = scene(survey_of("especie", "1, 2, 3"));
    assert_eq!(scene.stand.naming.unmatched.len(), 3);
}

#[test]
fn every_code_means_a_tree_of_the_right_habit() {
    let catalogue = Catalogue::built_in();
    for system in codes::all() {
        for latin in system.latin_names() {
            let genus = latin.split(' ').next().unwrap();
            let habit = catalogue
                .find(latin)
                .map(|found| catalogue.get(found.kind()).habit);
            if CONIFERS.split_whitespace().any(|own| own == genus) {
                assert_eq!(habit, Some(Habit::Conifer), "{}: {latin}", system.name);
            }
        }
    }
}

#[test]
fn a_users_genus_passes_to_the_species_that_borrow_from_it() {
    let mut catalogue = Catalogue::built_in();
    catalogue
        .add(
            "[[species]]\nlatin='Quercus'\nb1=3.25",
            &Store::disk().file(""),
        )
        .unwrap();
    assert_eq!(catalogue.get(catalogue.named("bur oak").unwrap()).b1, 3.25);
}

#[test]
fn broadleaves_and_larch_are_bare_in_winter_and_evergreens_are_not() {
    let is_bare = |name: &str| {
        let scene =
            crate::stand::scene::fixtures::scene(format!("x,y,dbh,species\n0,0,30,{name}\n"));
        let species = scene.species(&scene.stand.trees[0]);
        species.foliage_colour_in(super::Season::Winter).is_none()
    };
    assert!(
        [
            "Fagus sylvatica",
            "Quercus robur",
            "Larix decidua",
            "Metasequoia"
        ]
        .into_iter()
        .all(is_bare)
    );
    assert!(
        ![
            "Picea abies",
            "Quercus ilex",
            "Eucalyptus globulus",
            "Schima superba"
        ]
        .into_iter()
        .any(is_bare)
    );
}
