//! Marking and felling by a rule.

use super::{FacadeMessage, Job, state_of};
use crate::{
    base::{
        Message, Phrase, Result, Rounded,
        progress::{Progress, Stage},
    },
    forest::{
        tally::Tally,
        thinning::{Method, Rule},
    },
    project::Document,
    stand::scenario::{Command, StandState},
};

/// Whole trees seldom add up to the share exactly. A miss of more percentage points than this is worth a warning.
const SLACK_PERCENT: f64 = 2.0;

/// Works out which trees a rule marks. It gives no command if the marks would stay as they are.
pub struct MarkByRule {
    pub state: StandState,
    pub rule: Rule,
}

impl Job for MarkByRule {
    type Output = Result<Option<Command>>;

    fn run(self, progress: Progress) -> Self::Output {
        const MARKING: Phrase = Phrase("progress-marking");

        progress(Stage::new(MARKING, 0.0))?;
        let marks = self.rule.marks(&self.state.stand());
        progress(Stage::new(MARKING, 0.5))?;
        Ok(Command::marking(&self.state, marks))
    }
}

pub struct Thinned {
    pub tally: Tally,
    /// It is there if the rule's share was missed.
    pub warning: Option<Message>,
}

/// Marks by the rule, and fells every marked tree, in the document's year.
pub fn thin(document: &mut Document, rule: Rule, progress: Progress) -> Result<Thinned> {
    let state = state_of(document).clone();
    if let Some(marking) = (MarkByRule { state, rule }).run(progress)? {
        document.give(marking);
    }
    let tally = state_of(document).tally();
    document.fell_marked();

    let percent = tally.basal_area_percent();
    let has_share = rule.method != Method::Target && !tally.is_of_no_trees();
    let has_missed = has_share && (percent - rule.percent).abs() > SLACK_PERCENT;
    let warning = FacadeMessage::ThinningMissedShare {
        percent: Rounded(percent, 1),
    };
    Ok(Thinned {
        tally,
        warning: has_missed.then(|| warning.into()),
    })
}
