//! Reads projects of format 1, which kept each tree's final state and named it by row and label.

use super::{Project, file::invalid, paths::Elsewhere};
use crate::{
    base::Result,
    project::compare::Slot,
    stand::{
        scenario::{Command, Dated},
        scene::Source,
        view::Camera,
    },
    survey::{
        Mark, Status,
        identity::{RowChoices, RowRef, TreeRef},
    },
};
use serde::Deserialize;
use std::sync::Arc;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct File {
    style: Option<String>,
    source: Source,
    camera: Option<Camera>,
    elsewhere: Elsewhere,
    #[serde(rename = "tree")]
    edits: Vec<TreeEdit>,
    /// Slots are as in format 2, except for how they name a tree of the stand.
    #[serde(rename = "slot")]
    slots: Vec<toml::Table>,
}

/// How one tree differed from the survey.
#[derive(Deserialize)]
struct TreeEdit {
    row: usize,
    id: Arc<str>,
    status: Option<Status>,
    mark: Option<Mark>,
    b1: Option<f64>,
    b2: Option<f64>,
}

pub fn migrate(mut file: File) -> Result<(Project, Elsewhere)> {
    file.source.import.keeps_format_1_rows = true;
    file.source.import.extra_rows = Some(crate::survey::ExtraRows::Keep);
    let choices = RowChoices::of(&file.source.import);
    let slots = file
        .slots
        .into_iter()
        .map(|slot| migrate_slot(slot, &choices))
        .collect::<Result<_>>()?;

    let mut project = Project {
        slots,
        style: file.style,
        camera: file.camera,
        ..Project::new(file.source)
    };
    let dated = |command: Command| Arc::new(Dated::new(0, command));
    project.scenarios[0].commands = commands_for(file.edits, &choices)
        .into_iter()
        .map(dated)
        .collect();
    Ok((project, file.elsewhere))
}

/// The order of the edits was not kept. The felling comes last, so that it is the first to be undone.
fn commands_for(edits: Vec<TreeEdit>, choices: &RowChoices) -> Vec<Command> {
    let mut commands = Vec::new();
    let mut fell = Vec::new();
    let mut keep = Vec::new();
    let mut clear = Vec::new();
    let mut felled = Vec::new();

    for TreeEdit {
        row,
        id,
        status,
        mark,
        b1,
        b2,
    } in edits
    {
        let tree = Arc::new(TreeRef::Row(RowRef {
            row,
            label: Some(id),
            choices: choices.clone(),
        }));
        if b1.is_some() || b2.is_some() {
            commands.push(Command::ShapeCrown {
                tree: tree.clone(),
                b1,
                b2,
            });
        }
        match mark {
            Some(Mark::Fell) => fell.push(tree.clone()),
            Some(Mark::Keep) => keep.push(tree.clone()),
            Some(Mark::None) => clear.push(tree.clone()),
            None => {}
        }
        match status {
            Some(Status::Stump) => felled.push(tree),
            Some(status) => commands.push(Command::SetStatus { tree, status }),
            None => {}
        }
    }

    commands.push(Command::Mark { fell, keep, clear });
    commands.push(Command::fell(felled));
    commands.retain(|command| !command.trees().is_empty());
    commands
}

/// A slot gave its tree's row alone, but its title was "tree" and the tree's label.
fn migrate_slot(mut slot: toml::Table, choices: &RowChoices) -> Result<Slot> {
    let title = slot.get("label").and_then(toml::Value::as_str);
    let label = title
        .and_then(|title| title.strip_prefix("tree "))
        .map(Arc::from);

    let tree = slot
        .get_mut("subject")
        .and_then(|subject| subject.get_mut("tree"));
    if let Some(tree) = tree {
        let row = tree.clone().try_into().map_err(invalid)?;
        let reference = TreeRef::Row(RowRef {
            row,
            label,
            choices: choices.clone(),
        });
        *tree = toml::Value::try_from(reference).expect("a reference is plain data");
    }
    slot.try_into().map_err(invalid)
}
