//! Arguments to calls.

mod arguments;
mod check;
mod comparing;
mod console;
mod cruise;
mod dropped;
mod graphics;
mod growing;
mod light;
mod management;
mod matching;
mod messages;
mod opening;
mod operations;
mod options;
mod planning;
mod plants;
mod plots;
mod pruning;
mod sharing;
mod showing;
mod stands;
mod training;
mod values;

pub use messages::CliMessage;

use crate::{
    base::{Error, Result, Store, crash, memory, notes::say, terminal},
    facade::launch::Launch,
    plants::geometry::styles::{Styles, TreeStyle},
    project::{Document, Project, providers::Providers},
};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use std::{env, process::ExitCode, sync::Arc};

#[cfg(feature = "app")]
use crate::app as drawing;

/// Stands in for the window in a build without it.
#[cfg(not(feature = "app"))]
mod drawing {
    use crate::{
        base::{Error, Result, StoredFile, bail, notes::Note, progress::Progress},
        cli::CliMessage,
        facade::{
            Video,
            launch::{Drawn, Launch, Picture},
        },
    };

    pub fn window(_: Launch) -> Result<()> {
        bail!(CliMessage::BuiltWithoutDrawing)
    }

    pub fn show_error_without_terminal(_: &Error) {}

    pub fn video(_: Launch, _: Video, _: &StoredFile, _: Progress) -> Result<Vec<Note>> {
        bail!(CliMessage::BuiltWithoutDrawing)
    }

    pub fn picture(_: Launch, _: Picture) -> Result<Drawn> {
        bail!(CliMessage::BuiltWithoutDrawing)
    }
}

/// The whole program: its command line and its window.
pub struct Standwalk {
    styles: Styles,
}

impl Default for Standwalk {
    fn default() -> Self {
        Self::new()
    }
}

impl Standwalk {
    /// Makes the program with its built-in tree styles.
    pub fn new() -> Self {
        Self {
            styles: Styles::built_in(),
        }
    }

    /// Adds a tree style to `--style` and the window's menu. It replaces an earlier one of the same name.
    #[must_use]
    pub fn with_style(mut self, style: impl TreeStyle) -> Self {
        self.styles.0.retain(|known| known.name() != style.name());
        self.styles.0.push(Arc::new(style));
        self
    }

    /// Runs with the process's arguments. The status is 0 when done, 1 for bad input or failure, 2 for bad usage.
    pub fn run(self) -> ExitCode {
        memory::return_large_blocks();
        terminal::join();
        crash::log_panics();

        match self.dispatch() {
            Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
            Err(error) => {
                say("error", &error);
                ExitCode::from(if matches!(error, Error::Usage(_)) {
                    2
                } else {
                    1
                })
            }
        }
    }

    fn dispatch(self) -> Result<()> {
        let store = Store::disk();
        let providers = Providers::new(&self.styles, &store);
        if let Some(files) = dropped::files_among(env::args_os().skip(1))? {
            let document = Document::new(Project::default(), &store);
            let launch = Launch {
                dropped: files,
                ..Launch::new(document, providers)
            };
            return drawing::window(launch).inspect_err(drawing::show_error_without_terminal);
        }

        let arguments = Arguments::parse();
        match arguments.command {
            None => showing::window(arguments.window, providers)
                .inspect_err(drawing::show_error_without_terminal),
            Some(Command::Render(command)) => showing::render(command, providers),
            Some(Command::Graphics(command)) => graphics::run(command, providers),
            Some(Command::Check(command)) => check::run(command),
            Some(Command::Trees(command)) => stands::trees(command),
            Some(Command::Stats(command)) => stands::stats(command),
            Some(Command::Plots(command)) => plots::plots(command),
            Some(Command::Cruise(command)) => cruise::run(*command),
            Some(Command::Export(command)) => stands::export(command, providers),
            Some(Command::Thin(command)) => stands::thin(command, providers),
            Some(Command::Grow(command)) => growing::grow(command, providers),
            Some(Command::Plan(command)) => planning::plan(*command, providers),
            Some(Command::Logs(command)) => planning::logs(command),
            Some(Command::Report(command)) => growing::report(command, providers),
            Some(Command::Light(command)) => light::run(*command),
            Some(Command::Match(command)) => matching::run(*command),
            Some(Command::Generate(command)) => stands::generate(command),
            Some(Command::Exercises(command)) => training::exercises(command),
            Some(Command::Play(command)) => training::play(command, &store, providers),
            Some(Command::Score(command)) => training::score(command, &store),
            Some(Command::Markings(command)) => training::markings(command, &store),
            Some(Command::Species) => stands::species(),
            Some(Command::Forms { form }) => plants::forms(form, &store),
            Some(Command::Derive(command)) => plants::derive(command, &store),
            Some(Command::Form(command)) => plants::form(command, &store, providers),
            Some(Command::Compare(command)) => comparing::compare(command, &store, providers),
            Some(Command::Fit(command)) => plants::fit(command, &store, providers),
            Some(Command::Completions { shell }) => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "standwalk", &mut script);
                console::print(|out| out.write_all(&script))
            }
        }
    }
}
