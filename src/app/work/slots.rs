//! Changes to the compare view's slots.

use super::{Dialog, Dialogs, OpenDocument};
use crate::{
    app::settings::{self, Mode},
    base::{Message, Result, bail},
    compare::{self, MAX_SLOTS, Slot},
};
use bevy::prelude::*;

/// The numbers are places in the row of slots.
#[derive(Debug, Clone)]
pub enum SlotEdit {
    Add(Box<Slot>),
    Change(usize, Box<Slot>),
    /// Goes back from the grammar as typed to the form or the file.
    Revert(usize),
    Remove(usize),
    Preset(&'static str),
}

/// Asks first, if a grammar that was typed in would be lost.
pub fn perform(world: &mut World, edit: SlotEdit) -> Result<()> {
    let slots = &world.resource::<OpenDocument>().project().slots;
    let at_risk = match edit {
        SlotEdit::Revert(place) | SlotEdit::Remove(place) => {
            slots.get(place).filter(|slot| slot.text.is_some())
        }
        _ => None,
    };

    match at_risk.map(Slot::title) {
        Some(title) => world
            .resource_mut::<Dialogs>()
            .show(Dialog::DropGrammar { edit, title }),
        None => apply(world, edit)?,
    }
    Ok(())
}

pub fn apply(world: &mut World, edit: SlotEdit) -> Result<()> {
    let mut document = world.resource_mut::<OpenDocument>();
    let slots = document.slots_mut();

    match edit {
        SlotEdit::Add(_) if slots.len() >= MAX_SLOTS => {
            bail!(Message::CompareViewFull { limit: MAX_SLOTS })
        }
        SlotEdit::Add(slot) => {
            slots.push(*slot);
            settings::switch_to(world, Mode::Compare);
        }
        SlotEdit::Change(place, _) | SlotEdit::Revert(place) | SlotEdit::Remove(place)
            if place >= slots.len() => {}
        SlotEdit::Change(place, slot) => slots[place] = *slot,
        SlotEdit::Revert(place) => slots[place].text = None,
        SlotEdit::Remove(place) => {
            slots.remove(place);
        }
        SlotEdit::Preset(name) => {
            // An edited grammar stays, so that no work is lost to a click.
            slots.retain(|slot| slot.text.is_some());
            let room = MAX_SLOTS.saturating_sub(slots.len());
            slots.extend(compare::preset(name).into_iter().flatten().take(room));
        }
    }
    Ok(())
}
