//! Runs the program in an empty folder, as a user would.
#![allow(dead_code, reason = "each program that includes this uses only a part")]

use std::{
    collections::HashMap,
    path::PathBuf,
    process::{Command, Output},
};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_standwalk");

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the files of these folders of `tests/fixtures`.
    pub fn with_fixtures(names: &[&str]) -> Self {
        let folder = Self::new();
        let fixtures = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures"));
        let entries = names
            .iter()
            .flat_map(|name| std::fs::read_dir(fixtures.join(name)).unwrap());
        for entry in entries.map(Result::unwrap) {
            std::fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    /// A folder in which `data` leads to the real files.
    pub fn with_field_data() -> Self {
        let folder = Self::new();
        let data = std::env::var_os("STANDWALK_FIELD_DATA").unwrap();
        std::os::unix::fs::symlink(std::fs::canonicalize(data).unwrap(), folder.path("data"))
            .unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is a shell command, in which `standwalk` is the program.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new("bash");
        command
            .args([
                "-o",
                "pipefail",
                "-c",
                &line.replacen("standwalk", &format!("'{PROGRAM}'"), 1),
            ])
            .current_dir(&self.0);

        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("DBUS_SESSION_BUS_ADDRESS")
            .env_remove("XDG_RUNTIME_DIR")
            .env("LANGUAGE", "en")
            .env("XDG_STATE_HOME", self.path("state"));

        command
    }

    pub fn output(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        let output = self.output(line);
        assert!(
            output.status.success(),
            "{line}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, line: &str, status: i32, message: &str) {
        let output = self.output(line);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status)
                && said.contains(message)
                && !said.contains("panicked"),
            "{line}: {}\n{said}",
            output.status
        );
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(line)).unwrap()
    }
}

pub type Row = HashMap<String, String>;

pub fn rows(csv: &str) -> Vec<Row> {
    csv::Reader::from_reader(csv.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[track_caller]
pub fn near(value: impl Into<Option<f64>>, expected: f64, tolerance: f64) {
    let value = value.into().unwrap();
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected} within {tolerance}"
    );
}

/// What `stats` makes of a survey: its figures, and what it says about them.
pub struct Opened {
    pub summary: serde_json::Value,
    pub said: String,
}

impl Folder {
    #[track_caller]
    pub fn open(&self, file_and_options: &str) -> Opened {
        let output = self.output(&format!(
            "standwalk stats {file_and_options} --json --verbose"
        ));
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{file_and_options}\n{said}");
        let summary = serde_json::from_slice(&output.stdout).unwrap();
        Opened { summary, said }
    }

    /// The first layer of a file, as GDAL reads it.
    #[track_caller]
    pub fn in_gis(&self, name: &str) -> Vec<Row> {
        let layer = if name.ends_with(".gpkg") { "trees" } else { "" };
        rows(&self.run(&format!("ogr2ogr -f CSV /vsistdout/ {name} {layer}")))
    }

    #[track_caller]
    pub fn trees(&self, file_and_options: &str) -> Vec<Row> {
        rows(&self.run(&format!("standwalk trees {file_and_options}")))
    }
}

impl Opened {
    /// The figure must round to `expected`, in as many decimals as that is written with.
    #[track_caller]
    pub fn has(&self, field: &str, expected: &str) -> &Self {
        let decimals = expected.split_once('.').map_or(0, |(_, tail)| tail.len());
        let found = match &self.summary[field] {
            serde_json::Value::Number(value) => format!("{:.decimals$}", value.as_f64().unwrap()),
            serde_json::Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        assert!(self.summary.get(field).is_some(), "no {field}");
        assert_eq!(found, expected, "{field}\n{}", self.said);
        self
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.said.contains(words), "{words}\n{}", self.said);
        self
    }

    #[track_caller]
    pub fn warns(&self, words: &str) -> &Self {
        let has_them = |line: &str| line.starts_with("warning") && line.contains(words);
        assert!(self.said.lines().any(has_them), "{words}\n{}", self.said);
        self
    }

    #[track_caller]
    pub fn has_no_warning(&self) -> &Self {
        assert!(!self.said.contains("warning"), "{}", self.said);
        self
    }
}

pub fn column<'a>(rows: &'a [Row], header: &str) -> Vec<&'a str> {
    rows.iter().map(|row| row[header].as_str()).collect()
}

/// Each tree's distance from the first.
pub fn distances_m(trees: &[Row]) -> Vec<f64> {
    let offset = |tree: &Row, axis: &str| number(tree, axis) - number(&trees[0], axis);
    let distance = |tree: &Row| offset(tree, "x_m").hypot(offset(tree, "y_m"));
    trees.iter().map(distance).collect()
}
