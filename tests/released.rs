//! What a released version offers, every later one offers too. Entries here are added, and never changed.
#![cfg(unix)]

mod common;

use common::*;

/// The lines of a record: what comes before the colon, and the words after it.
fn entries(record: &str) -> impl Iterator<Item = (&str, Vec<&str>)> {
    let lines = record.lines().filter(|line| !line.starts_with('#'));
    lines
        .filter_map(|line| line.split_once(':'))
        .map(|(key, words)| (key, words.split_whitespace().collect()))
}

#[test]
fn every_command_flag_and_value_remains() {
    let folder = Folder::new();
    // The parser stops at the first word that it does not know, before it reaches --help.
    folder.fails(
        "standwalk stats --no-such-flag --help",
        2,
        "unexpected argument",
    );
    folder.fails(
        "standwalk render --view=no-such-view --help",
        2,
        "invalid value",
    );

    for (command, flags) in entries(include_str!("released/flags.txt")) {
        assert!(
            folder
                .run(&format!("{command} --help"))
                .contains(&format!("Usage: {command}"))
        );
        for flag in flags {
            folder.run(&format!("{command} {flag} --help"));
        }
    }
}

#[test]
fn every_listed_flag_remains() {
    let folder = Folder::new();
    for (command, flags) in entries(include_str!("released/listed-flags.txt")) {
        let help = folder.run(&format!("{command} --help"));
        for flag in flags {
            assert!(
                help.split_whitespace().any(|word| word == flag),
                "{command}: {flag}"
            );
        }
    }
}

#[test]
fn every_output_field_remains() {
    let folder = Folder::new();
    folder.write(
        "all.csv",
        "x,y,dbh,mark,form,trees_per_ha,fall_azimuth_deg\n1,2,30,keep,weeping,10,90\n",
    );
    folder.run("standwalk form broadleaf --skeleton /dev/stdout | cut -s -d, -f7-9 | grep -E '^[-0-9]' > cloud.csv");

    for (command, fields) in entries(include_str!("released/fields.txt")) {
        if command.contains("render") && !cfg!(feature = "app") {
            continue;
        }
        let output = folder.run(command);
        match serde_json::from_str::<serde_json::Value>(&output) {
            Ok(json) => {
                for field in fields {
                    let pointer = format!("/{}", field.replace('+', " "));
                    assert!(json.pointer(&pointer).is_some(), "{command}: {field}");
                }
            }
            Err(_) => assert!(
                output.starts_with(&fields.join(",")),
                "{command}: {output:.400}"
            ),
        }
    }
}

#[test]
fn every_built_in_name_remains() {
    let folder = Folder::new();
    for (command, names) in entries(include_str!("released/names.txt")) {
        for name in names {
            if !command.contains(".png") || cfg!(feature = "app") {
                folder.run(&command.replace("NAME", name));
            }
        }
    }
}

/// This is a test by compiling: each item is named with its full signature and its traits.
#[test]
fn every_public_item_remains() {
    use standwalk::{
        CrownCurve, Error, Grammar, Modules, Specimen, Standwalk, TreeMesh, TreeStyle,
    };
    use std::fmt::{Debug, Display};

    struct Bare;
    impl TreeStyle for Bare {
        fn name(&self) -> &str {
            "bare"
        }

        fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
            let _: (&CrownCurve, f32, u64) = (tree.crown(), tree.dbh_m(), tree.seed());
            mesh.add_stem(tree);
        }
    }
    let _: [fn() -> Standwalk; 2] = [Standwalk::new, Standwalk::default];
    let _: fn(Standwalk, Bare) -> Standwalk = Standwalk::with_style;
    let _: fn(Standwalk) -> std::process::ExitCode = Standwalk::run;
    let _: &dyn TreeStyle = &Bare;
    let _: [fn(&CrownCurve) -> f32; 3] =
        [CrownCurve::top_m, CrownCurve::base_m, CrownCurve::widest_m];
    let _: fn(&CrownCurve, f32, f32) -> f32 = CrownCurve::radius_m;
    let _: fn(&mut TreeMesh, [[f32; 3]; 3]) = TreeMesh::add_foliage_triangle;
    let _: fn() -> TreeMesh = TreeMesh::default;
    let _: fn(&str) -> Result<Grammar, Error> = Grammar::parse;
    let _: fn(&Grammar, u32, u64) -> Result<Modules, Error> = Grammar::derive;
    let _: fn(&Modules) -> usize = Modules::count;

    fn shared<T: Debug + Clone + Send + Sync>() {}
    fn copied<T: Copy>() {}
    fn compared<T: PartialEq>() {}
    fn shown<T: Display>() {}
    fn an_error<T: std::error::Error>() {}
    let _ = [
        shared::<Grammar>,
        shared::<Modules>,
        shared::<TreeMesh>,
        shared::<CrownCurve>,
        shared::<Specimen>,
    ];
    let _ = [
        copied::<CrownCurve>,
        copied::<Specimen>,
        compared::<CrownCurve>,
        shown::<Modules>,
    ];
    let _ = [shared::<Error>, compared::<Error>, an_error::<Error>];
    let _ = [
        Error::Input(String::new()),
        Error::Usage(String::new()),
        Error::ClosedPipe,
    ];

    let unclosed = Error::Grammar {
        line: 1,
        column: 8,
        message: "this \"[\" is never closed; add a \"]\"".into(),
    };
    assert_eq!(Grammar::parse("axiom: [F").unwrap_err(), unclosed);
    assert!(unclosed.to_string().starts_with("line 1, column 8: this"));
    let endless = Grammar::parse("axiom: F").unwrap().derive(u32::MAX, 0);
    assert!(matches!(endless, Err(Error::Input(words)) if words.contains("limit")));
}
