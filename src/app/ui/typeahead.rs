//! Lets a fast typist fill cell after cell, however slow the frames are.
//!
//! egui moves the focus once a frame, so all the letters of one frame would land in one cell. A key that moves the focus
//! therefore gets a frame of its own, and whatever was typed after it waits.

use crate::app::{background::Busy, camera::Controls};
use bevy::prelude::*;
use bevy_egui::{
    EguiInput, EguiPreUpdateSet, PrimaryEguiContext,
    egui::{Event, Key},
};

pub fn plugin(app: &mut App) {
    let between = hold_back
        .after(EguiPreUpdateSet::ProcessInput)
        .before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, between);
}

fn hold_back(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    controls: Res<Controls>,
    mut busy: ResMut<Busy>,
    mut waiting: Local<Vec<Event>>,
) {
    if !controls.keyboard_is_taken && waiting.is_empty() {
        return;
    }
    waiting.append(&mut input.events);
    let count = due_now(&waiting);
    input.events.extend(waiting.drain(..count));
    busy.0 |= !waiting.is_empty();
}

/// How many of the events belong in this frame.
fn due_now(events: &[Event]) -> usize {
    let moves_focus = |event: &Event| {
        matches!(
            event,
            Event::Key {
                key: Key::Tab | Key::Enter | Key::ArrowUp | Key::ArrowDown,
                pressed: true,
                ..
            }
        )
    };
    events
        .iter()
        .position(moves_focus)
        .map_or(events.len(), |place| place.max(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tab_has_a_frame_between_the_texts_of_two_cells() {
        let tab = Event::Key {
            key: Key::Tab,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: default(),
        };
        let text = |letter: &str| Event::Text(letter.into());
        let events = [text("o"), text("k"), tab, text("3"), text("0")];
        assert_eq!([0, 2, 3].map(|first| due_now(&events[first..])), [2, 1, 2]);
    }
}
