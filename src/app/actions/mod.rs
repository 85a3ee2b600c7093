//! Everything the user can ask for, whether by panel, key or dropped file. Nothing else changes the app's state.

pub mod gamepad;
pub mod keys;

use super::{
    Step,
    camera::{self, Look},
    exercise::{self, Play, Session},
    settings::{self, Mode, Setting},
    stand::OpenStand,
    timeline::{self, Plan},
    tools::{self, Handling, Kit},
    work::{self, Answer, Dialogs, Edit, FileAction, OpenDocument, SlotEdit},
};
use crate::base::Result;
use bevy::{
    ecs::system::{RegisteredSystemError, SystemParam},
    prelude::*,
};

pub fn plugin(app: &mut App) {
    app.add_message::<Action>();
    app.add_systems(Update, perform_all.in_set(Step::Act));
}

/// All actions share one message type, so that they are performed in the order in which they were sent.
#[derive(Message, Clone)]
pub enum Action {
    File(FileAction),
    Edit(Edit),
    Slots(SlotEdit),
    Look(Look),
    Set(Setting),
    Plan(Plan),
    Answer(Answer),
    Handle(Handling),
    Play(Play),
}

macro_rules! into_action {
    ($($kind:ty => $variant:ident),*) => {$(
        impl From<$kind> for Action {
            fn from(action: $kind) -> Self {
                Self::$variant(action)
            }
        }
    )*};
}
into_action!(FileAction => File, Edit => Edit, SlotEdit => Slots, Look => Look, Setting => Set, Plan => Plan, Answer => Answer, Handling => Handle, Play => Play);

impl From<work::Cruising> for Action {
    fn from(action: work::Cruising) -> Self {
        FileAction::Cruise(action).into()
    }
}

#[derive(SystemParam)]
pub struct Actions<'w>(MessageWriter<'w, Action>);

impl Actions<'_> {
    pub fn send(&mut self, action: impl Into<Action>) {
        self.0.write(action.into());
    }
}

pub fn perform_all(world: &mut World) {
    let asked: Vec<Action> = world.resource_mut::<Messages<Action>>().drain().collect();
    for action in asked {
        if let Err(error) = perform(world, action) {
            world.resource_mut::<Dialogs>().report(error);
        }
    }
}

pub fn perform(world: &mut World, action: Action) -> Result<()> {
    if let Some(session) = world.get_resource::<Session>() {
        let refusal = exercise::refusal(session, world.resource::<OpenDocument>(), &action);
        world.resource_mut::<Kit>().refusal = refusal;
        if refusal.is_some() {
            return Ok(());
        }
    }
    let is_in_exercise = world.contains_resource::<Session>();

    match action {
        Action::Handle(handling) => tools::perform(world, handling)?,
        Action::Play(play) => exercise::perform(world, play)?,
        Action::File(FileAction::Save) if is_in_exercise => {
            work::files::choose(world, work::Purpose::SaveAnswer)?
        }
        Action::Set(Setting::Mode(Mode::Compare)) if is_in_exercise => work::ask_to_close(world),
        Action::File(action) => work::files::perform(world, action)?,
        Action::Answer(answer) => work::dialogs::answer(world, answer)?,
        Action::Slots(edit) => work::slots::perform(world, edit)?,
        Action::Edit(edit) => run(world, work::editing::apply, edit),
        // With no stand, the view is empty and invites one. Files that are dropped there open as stands.
        Action::Look(Look::Show(_) | Look::Tour) if !world.contains_resource::<OpenStand>() => {
            settings::switch_to(world, Mode::Stand);
        }
        Action::Look(look) => run(world, camera::look, look),
        Action::Plan(plan) => timeline::perform(world, plan)?,
        Action::Set(setting) => settings::apply(world, setting),
    }
    Ok(())
}

/// Runs a system at once, keeping its `Local`s and its change detection for the next time. A system that needs a stand
/// is skipped when none is open.
pub fn run<I: SystemInput + 'static, M>(
    world: &mut World,
    system: impl IntoSystem<I, (), M> + 'static,
    input: I::Inner<'_>,
) {
    match world.run_system_cached_with(system, input) {
        Ok(()) | Err(RegisteredSystemError::Skipped(_)) => {}
        Err(error) => panic!("a system could not run: {error}"),
    }
}
