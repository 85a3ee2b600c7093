//! The command that lists a survey's open questions, or its odd trees.

use super::{console, opening, options::StandInput};
use crate::{
    base::{
        Result, bail,
        notes::{self, Notes},
        text::plain,
    },
    facade::{FacadeMessage, Open},
    stand::scene,
    survey::questions::{Answer, Choice, Question},
};
use clap::Args;
use serde_json::{Value, json};
use std::io::{self, Write};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    input: StandInput,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    /// Lists the trees whose values look like typing errors, in place of the questions
    #[arg(long)]
    odd_trees: bool,
}

pub fn run(command: Check) -> Result<()> {
    let input = command.input;
    if command.odd_trees {
        return print_odd_trees(input, command.json);
    }
    let is_verbose = input.reading.verbose;
    let (document, source) = opening::document_for(&input.stand, input.style, input.reading)?;
    let Some(mut source) = source else {
        bail!(FacadeMessage::ProjectWithoutStand { path: input.stand })
    };

    let mut opened = console::run(Open::new(document.clone(), source.clone()));
    let plots = opened.preview.part.plots.clone();
    let awaits_plot = opened.preview.awaits_plot();
    if awaits_plot {
        // Which plot to open is no question, so the first stands for them all.
        source.import.plot = Some(plots[0].0.clone());
        opened = console::run(Open::new(document, source));
    }

    let mut said = opened.notes.all();
    let questions = Vec::from_iter(Question::among(&said).cloned());
    said.retain(|note| Question::in_note(note).is_none() && (note.is_warning || is_verbose));
    notes::print(&said);
    let error = opened.document.err().map(|error| error.to_string());

    if command.json {
        let questions = Vec::from_iter(questions.iter().map(as_json));
        let plots = Vec::from_iter(plots.iter().map(|(name, _)| name));
        return console::print_json(
            &json!({"questions": questions, "plots": plots, "error": error}),
        );
    }
    console::print(|out| {
        questions
            .iter()
            .try_for_each(|question| write_question(out, question))?;
        if awaits_plot {
            writeln!(
                out,
                "The file holds {} plots, and the first was checked. Choose one with --plot ID.",
                plots.len()
            )?;
        }
        match (error, questions.len()) {
            (Some(error), _) => writeln!(out, "The stand cannot open yet: {}", plain(&error)),
            (None, 0) => writeln!(out, "There are no questions."),
            (None, _) => writeln!(
                out,
                "To answer, add the options to any command. * marks what is assumed until then."
            ),
        }
    })
}

fn print_odd_trees(input: StandInput, is_json: bool) -> Result<()> {
    let (plot, visit) = input.reading.part();
    let (document, source) = opening::document_for(&input.stand, input.style, input.reading)?;
    let Some(mut source) = source else {
        bail!(FacadeMessage::ProjectWithoutStand { path: input.stand })
    };
    // A project is of one plot, but its survey has them all.
    source.import.choose_plot(None);
    source.import.choose(plot, visit);

    let mut said = Notes::default();
    let found = scene::odd_trees(&source, document.store(), &mut said);
    notes::print(&said.all());
    let found = found?;
    if is_json {
        return console::print_json(&json!({ "odd_trees": found }));
    }
    console::print(|out| {
        for odd in &found {
            let plot = odd
                .plot
                .as_ref()
                .map(|plot| format!(" of plot {plot}"))
                .unwrap_or_default();
            let line = format!("Tree {}{plot}, line {}: {}", odd.id, odd.line, odd.reason);
            writeln!(out, "{}", plain(&line))?;
        }
        writeln!(out, "Odd values: {}. They may well be true.", found.len())
    })
}

fn as_json(question: &Question) -> Value {
    let answer = |answer: &Answer| {
        let options = Vec::from_iter(answer.choices.iter().flat_map(Choice::words));
        json!({"text": answer.text.to_string(), "options": options, "assumed": answer.is_assumed})
    };
    let answers = Vec::from_iter(question.answers.iter().map(answer));
    json!({"about": question.about, "text": question.text.to_string(), "answers": answers})
}

fn write_question(out: &mut dyn Write, question: &Question) -> io::Result<()> {
    writeln!(out, "{}", plain(&question.text.to_string()))?;
    for answer in &question.answers {
        let mark = if answer.is_assumed { '*' } else { ' ' };
        writeln!(out, "  {mark} {}", plain(&answer.text.to_string()))?;
        writeln!(out, "        {}", plain(&answer.typed()))?;
    }
    writeln!(out)
}
