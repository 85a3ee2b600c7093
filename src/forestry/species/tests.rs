use super::*;
use std::path::Path;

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
            Path::new(""),
        )
        .unwrap();

    let spruce = catalogue.get(catalogue.named("PIAB").unwrap());
    assert_eq!((spruce.b1, spruce.habit), (3.0, Habit::Conifer));
    assert_eq!(catalogue.named("7"), catalogue.named("PIAB"));

    let error = catalogue
        .add("[[species]]\nlatin='X'\nb1=-1", Path::new(""))
        .unwrap_err();
    assert!(error.to_string().contains("b1 is -1"));

    assert!(
        catalogue
            .add("version=2", Path::new(""))
            .unwrap_err()
            .to_string()
            .contains("newer")
    );
}
