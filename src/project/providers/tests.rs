use super::{MeshRequest, Providers};
use crate::{
    base::Store,
    plants::geometry::{Detail, Material, styles::Styles},
    project::compare::{PRESETS, Slot, preset},
    stand::scene::{Source, fixtures::*},
    survey::Row,
};

fn providers() -> Providers {
    Providers::new(&Styles::built_in(), &Store::disk())
}

#[test]
fn a_young_tree_is_spaced_for_the_crown_that_it_will_have() {
    let young = preset("pear-to-prune").unwrap();
    let grown = providers()
        .exhibit(&Slot::built_in("pear-untrained"), 1.0, None)
        .unwrap();
    let spacing_m = providers().usual_spacing_m(young.iter());
    assert!(f64::from(spacing_m.x) >= grown.measurements.unwrap().crown_width_m);
}

#[test]
fn every_preset_builds() {
    for slot in PRESETS.iter().flat_map(|(name, _)| preset(name).unwrap()) {
        assert!(
            !providers()
                .exhibit(&slot, 0.55, None)
                .unwrap()
                .mesh
                .indices
                .is_empty()
        );
    }
}

#[test]
fn a_form_column_plants_its_form_through_the_form_provider() {
    let orchard = open_source(&Source::of("orchard")).unwrap();
    let tree = &orchard.stand.trees[0];
    let request = MeshRequest {
        scene: &orchard,
        tree,
        row: Row(0),
        style: "natural",
        detail: Detail::High,
    };
    let has_fruit = |providers: &Providers| {
        let mesh = providers.stand_tree(&request);
        near(mesh.bounds().1.z, tree.height_m, 1e-3);
        mesh.vertices
            .iter()
            .any(|vertex| vertex.material == Material::Fruit)
    };

    let mut styles_alone = providers();
    styles_alone.0.retain(|provider| provider.style().is_some());
    assert!(has_fruit(&providers()));
    assert!(!has_fruit(&styles_alone));
}

#[test]
fn typing_keeps_a_slider_unless_its_own_value_is_typed() {
    let grammar =
        |a: &str, b: &str, axiom: &str| format!("#define {a}\n#define {b}\naxiom: {axiom}");
    let first = grammar("a 1", "ab 2", "F(a)F(ab)");
    let mut slot = Slot::default();
    slot.options.set = [("a".into(), 3.0), ("ab".into(), 4.0)].into();

    let mut before = first;
    let mut height_after_typing = |text: String| {
        slot.edit_grammar(&before, text.clone());
        before = text;
        providers().exhibit(&slot, 1.0, None).unwrap().figures[0]
            .line()
            .1
            .parse::<f64>()
            .unwrap()
    };
    assert_eq!(
        height_after_typing(grammar("a 1 // stem", "ab 2", "F(a)F(ab)F(1)")),
        8.0
    );
    assert_eq!(height_after_typing(grammar("a 1", "other 2", "F(a)")), 3.0);
    assert_eq!(
        height_after_typing(grammar("a 1", "ab 2", "F(a)F(ab)")),
        7.0
    );
    assert_eq!(
        height_after_typing(grammar("a 5", "ab 2", "F(a)F(ab)")),
        9.0
    );
}
