//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{Amount, List, Message, Rounded, declare_messages};
use std::path::PathBuf;

declare_messages! {
    TrainingMessage:

    NoSuchExercise { name: PathBuf, names: List },
    InvalidExercise { reason: String },
    InvalidAnswer { reason: String },
    NewerTrainingFile { version: u32, newest: u32 },
    TooManyTreesToMark { count: usize, limit: usize },
    BadRounds,
    NoCondition,
    NoSuchMeasure { key: String, keys: List },
    BadLimits { key: String },
    NoSuchMicrohabitat { code: String },
    ForeignAnswer { title: String },
    AnswerLacksRounds { rounds: usize },
    AnswerNamesNoTree { number: usize, count: usize },
    BadSweep,
    AnswerPassedOver { cause: Message },
    AnswerTwice { path: PathBuf },
    NoUsableAnswer { first: Message },
    NoAnswers,
    AnswersNeedExercise { title: String },
    NoSuchPeopleColumn { last: usize, count: usize },
    NoMarkInCell { column: usize, header: String, cell: String },
    NoSizesForB,
    HabitatFelled { points: Rounded, earned: String },
    HabitatSpared { points: Rounded, forgone: String },
    GoodStemFelled,
    PoorStemKept,
    PoorStemFelled { features: List },
    PoorStemLeft { kept: String, distance: Amount },
    KeptButCrowded { percent: Rounded, rival: String },
    KeptAndFreed { percent: Rounded },
    FelledAtALoss { lost: String },
    BestEarner { earned: String },
}
