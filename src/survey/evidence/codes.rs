//! Asks which of a survey's own codes mean that a tree is dead.

use crate::{
    base::listing,
    survey::{
        ImportOptions, Status, SurveyMessage,
        questions::{Answer, Choice, Question, Topic},
    },
};

/// More codes than this hardly all mean death.
const MAX_CODES_ALL_DEAD: usize = 4;

/// `codes` are the unknown ones, each with its number of rows. `column` is the choice that reads their column, and
/// `all_live` the one that leaves every tree as it is.
pub fn which_are_dead(
    header: &str,
    codes: &[(String, usize)],
    column: Option<Choice>,
    all_live: Choice,
) -> Question {
    let answer = |dead: Vec<&(String, usize)>| {
        let text = SurveyMessage::CodesAreDead {
            codes: listing(dead.iter().map(|(code, _)| code), 6),
            rows: dead.iter().map(|(_, rows)| rows).sum(),
        };
        let meanings = dead
            .iter()
            .map(|(code, _)| Choice::Status(code.clone(), Status::Dead));
        Answer::new(
            text,
            column
                .clone()
                .into_iter()
                .chain(meanings)
                .chain([other_codes_are_live()]),
        )
    };

    let mut answers = vec![Answer::new(SurveyMessage::NoCodeIsDead, [all_live])];
    for answer in likely_sets(codes).into_iter().map(answer) {
        if !answers.contains(&answer) {
            answers.push(answer);
        }
    }
    Question::new(
        Topic::Status,
        SurveyMessage::WhichCodesAreDead {
            header: header.into(),
        },
        answers,
    )
}

fn other_codes_are_live() -> Choice {
    Choice::Status(ImportOptions::ANY_OTHER.into(), Status::Live)
}

/// Returns the sets of codes that could be the dead, the likeliest first.
fn likely_sets(codes: &[(String, usize)]) -> Vec<Vec<&(String, usize)>> {
    let number = |(code, _): &&(String, usize)| code.parse::<f64>().ok();
    let mut sorted = Vec::from_iter(codes);
    let count = sorted.len();
    let mut sets = Vec::new();

    let is_scale = count > 2 && sorted.iter().all(|code| number(code).is_some());
    if is_scale {
        // The dead are at one end of a scale.
        sorted.sort_by(|a, b| {
            number(a)
                .unwrap_or(0.0)
                .total_cmp(&number(b).unwrap_or(0.0))
        });
        for length in [1, 2] {
            sets.push(sorted[count - length..].to_vec());
            sets.push(sorted[..length].to_vec());
        }
    } else {
        // Most trees live.
        sorted.sort_by_key(|(_, rows)| std::cmp::Reverse(*rows));
        sets.push(sorted[1..].to_vec());
        // Codes such as LI and LIE, or DS and DC, are kinds of one status.
        let initial = |(code, _): &(String, usize)| {
            code.chars()
                .next()
                .map(|letter| letter.to_ascii_lowercase())
        };
        sets.push(
            sorted
                .iter()
                .copied()
                .filter(|code| initial(code) != initial(sorted[0]))
                .collect(),
        );
        sorted.rotate_left(1);
    }
    sets.extend(sorted.iter().map(|code| vec![*code]));
    // A column that is blank for live trees has only codes for the dead.
    if count <= MAX_CODES_ALL_DEAD {
        sets.push(sorted);
    }
    sets.retain(|set| !set.is_empty());
    sets
}
