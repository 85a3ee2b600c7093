//! Writes a skeleton as a parametric L-system, with a rule for each branch that bears others.

use super::Draft;
use crate::{
    base::maths::round_to,
    forest::species::{Habit, Species},
    plants::lsystem::{Segment, UPRIGHT},
};
use glam::{DQuat, DVec3};

/// Angles are written to a hundredth of a degree, and lengths to a tenth of a millimetre.
const ANGLE_DECIMALS: i32 = 2;
const LENGTH_DECIMALS: i32 = 4;
const MIN_LENGTH_M: f64 = 1e-4;
/// An axis gets one of these module names by its branching order. The last name serves all higher orders too.
const AXES: [&str; 4] = ["Trunk", "Limb", "Branch", "Twig"];
const LINE_LENGTH: usize = 110;
/// A conifer's limb has needles from this share of its length on, at steps of this share of a spray.
const BARE_LIMB_SHARE: f64 = 0.25;
const NEEDLES_STEP: f64 = 0.5;

const WOOD_RULES: &str = "\
// Wood rolls, pitches, and draws a segment of a length and a radius. A branch starts with a Fork.
Wood(roll,pitch,l,r) -> /(roll)&(pitch)!(r*girth*size)F(l*size)
Fork(roll,pitch,l,r) -> /(roll)&(pitch*spread)!(r*girth*size)F(l*size)
";
/// Shoots start behind their node, so that the foliage ends where the points do.
const BROADLEAF_RULE: &str = "\
Leaves -> [$&(rand(-30,30))f(-0.6*leaf*size)~S(leaf*size)]
    [/(rand(360))&(rand(35,75))f(-0.5*leaf*size)~S(leaf*size)]
    [/(rand(360))&(rand(60,110))f(-0.4*leaf*size)~S(leaf*size)]
";
const CONIFER_RULE: &str = "\
Leaves -> [$&(rand(15))f(-0.8*leaf*size)~S(leaf*size)]
    [$+(rand(30,60))&(rand(10,45))/(rand(-40,40))f(-0.4*leaf*size)~S(0.9*leaf*size)]
    [$-(rand(30,60))&(rand(10,45))/(rand(-40,40))f(-0.4*leaf*size)~S(0.9*leaf*size)]
";

/// Returns the grammar's text, and the numbers of the draft's segments in the order in which the grammar draws them.
pub(super) fn write(draft: &Draft, species: &Species) -> (String, Vec<usize>) {
    let segments = &draft.skeleton.segments;
    let mut children = vec![Vec::new(); segments.len()];
    for (number, segment) in segments.iter().enumerate() {
        if let Some(parent) = segment.parent {
            children[parent as usize].push(number);
        }
    }

    let mut writer = Writer {
        segments,
        children: &children,
        needles_step_m: (species.habit == Habit::Conifer).then_some(draft.spray_m * NEEDLES_STEP),
        rules: Default::default(),
        written: Vec::new(),
    };
    let start = Turtle {
        at: DVec3::ZERO,
        rotation: UPRIGHT,
    };
    let axiom = writer.axis(0, start).join(" ");

    let mut text = heading(draft, species);
    text += &format!("\naxiom: {axiom}\n{WOOD_RULES}");
    text += match species.habit {
        Habit::Broadleaf | Habit::Palm | Habit::Bamboo | Habit::Banana => BROADLEAF_RULE,
        Habit::Conifer => CONIFER_RULE,
    };
    for rules in writer.rules.iter().filter(|rules| !rules.is_empty()) {
        text += "\n";
        text.extend(rules.iter().map(String::as_str));
    }
    (text, writer.written)
}

fn heading(draft: &Draft, species: &Species) -> String {
    let description = match draft.measured_share {
        Some(_) => "A tree traced in a scan. Its wood is measured, and its leaves are made up.",
        None => {
            "A tree grown into a scan. Its branches explain the points, and are no measurement."
        }
    };
    let leaf_m = round_to(draft.spray_m, 3);
    // Each order takes a step, and the last one's wood another.
    let orders = draft.skeleton.segments.iter().map(|segment| segment.order);
    let steps = u32::from(orders.max().unwrap_or(0)) + 2;

    format!(
        "// {description}\n\
         #version 1\n\
         #define size 1     // size against the scan's [0.2..2]\n\
         #define girth 1    // thickness of the wood against the fit's [0.3..3]\n\
         #define spread 1   // branching angles against the fit's [0.5..1.5]\n\
         #define leaf {leaf_m}   // length of the leafy shoots, m [0..{}]\n\
         #module {} Wood Fork Leaves\n\
         #steps {steps}\n\
         #species {}\n",
        (leaf_m * 2.0).ceil().max(1.0),
        AXES.join(" "),
        species.latin,
    )
}

/// This turtle follows the rounded numbers that are written, so that rounding errors do not add up along a branch.
#[derive(Clone, Copy)]
struct Turtle {
    at: DVec3,
    rotation: DQuat,
}

impl Turtle {
    /// Moves the turtle to `end`, and returns the roll, the pitch and the length that took it there.
    fn go_to(&mut self, end: DVec3) -> [f64; 3] {
        let offset = self.rotation.inverse() * (end - self.at);
        let pitch = round_to(
            offset.truncate().length().atan2(offset.z).to_degrees(),
            ANGLE_DECIMALS,
        );
        let roll = if pitch == 0.0 {
            0.0
        } else {
            round_to((-offset.y).atan2(-offset.x).to_degrees(), ANGLE_DECIMALS)
        };
        let length_m = round_to(offset.length(), LENGTH_DECIMALS).max(MIN_LENGTH_M);

        self.rotation *= DQuat::from_rotation_z(roll.to_radians());
        self.rotation *= DQuat::from_rotation_y(-pitch.to_radians());
        self.at += self.rotation * DVec3::Z * length_m;
        [roll, pitch, length_m]
    }
}

struct Writer<'a> {
    segments: &'a [Segment],
    children: &'a [Vec<usize>],
    /// A conifer's limbs bear needles at this interval. Without one, only the tips bear leaves.
    needles_step_m: Option<f64>,
    /// The rules are kept in a list for each of [`AXES`].
    rules: [Vec<String>; 4],
    written: Vec<usize>,
}

impl Writer<'_> {
    /// Returns the modules that stand for the axis that starts with this segment.
    fn axis(&mut self, first: usize, mut turtle: Turtle) -> Vec<String> {
        let (segments, children) = (self.segments, self.children);
        let order = segments[first].order;
        let onward = |at: &usize| {
            children[*at]
                .iter()
                .copied()
                .find(|child| segments[*child].order == order)
        };
        let axis: Vec<usize> = std::iter::successors(Some(first), onward).collect();
        let has_branches = axis.iter().map(|at| children[*at].len()).sum::<usize>() >= axis.len();

        // The axis reserves a place for its rule, so that the rule comes before those of its branches.
        let kind = usize::from(order).min(AXES.len() - 1);
        let rule = (has_branches || order <= 1).then(|| {
            self.rules[kind].push(String::new());
            self.rules[kind].len()
        });

        let length_m: f64 = axis.iter().map(|at| segments[*at].length()).sum();
        let mut to_leaves_m = length_m * BARE_LIMB_SHARE;
        let mut words = Vec::new();
        for (place, &number) in axis.iter().enumerate() {
            let next = axis.get(place + 1);
            let name = if place == 0 && order > 0 {
                "Fork"
            } else {
                "Wood"
            };
            let [roll, pitch, piece_m] = turtle.go_to(segments[number].end);
            let radius_m =
                round_to(segments[number].start_radius, LENGTH_DECIMALS).max(MIN_LENGTH_M);
            words.push(format!("{name}({roll},{pitch},{piece_m},{radius_m})"));
            self.written.push(number);

            to_leaves_m -= piece_m;
            let needles_step_m = self
                .needles_step_m
                .filter(|_| order > 0 && to_leaves_m <= 0.0);
            if next.is_none() || needles_step_m.is_some() {
                words.push("Leaves".into());
                to_leaves_m = needles_step_m.unwrap_or(0.0);
            }

            for &child in children[number].iter().filter(|child| Some(*child) != next) {
                words.push("[".into());
                words.extend(self.axis(child, turtle));
                words.push("]".into());
            }
        }

        let Some(number) = rule else {
            return words;
        };
        let (predecessor, module) = match AXES[kind] {
            name if order == 0 => (name.to_string(), name.to_string()),
            name => (
                format!("{name}(n) : n == {number}"),
                format!("{name}({number})"),
            ),
        };
        self.rules[kind][number - 1] = wrapped(format!("{predecessor} ->"), &words);
        vec![module]
    }
}

fn wrapped(mut text: String, words: &[String]) -> String {
    let mut line_start = 0;
    for word in words {
        let is_joined = word == "]" || text.ends_with('[');
        if !is_joined && text.len() - line_start + word.len() > LINE_LENGTH {
            line_start = text.len() + 1;
            text += "\n   ";
        }
        if !is_joined {
            text += " ";
        }
        text += word;
    }
    text + "\n"
}
