//! Translates L-Py files whose Python is limited to constants and to `if` around `produce`.

use super::{after, heading, unsupported};
use crate::base::Result;

/// L-Py's names for the turtle's modules are paired with the textbook's symbols. The symbol `'` does nothing.
const SYMBOLS: [(&str, &str); 14] = [
    ("TurnAround", "|"),
    ("SetWidth", "!"),
    ("SetColor", "'"),
    ("IncColor", "'"),
    ("DecColor", "'"),
    ("RollL", "/"),
    ("RollR", "\\"),
    ("Right", "-"),
    ("Left", "+"),
    ("Down", "&"),
    ("Up", "^"),
    ("_", "!"),
    // These start and end generalised cylinders, which our axes are anyway.
    ("@Gc", "'"),
    ("@Ge", "'"),
];
const OTHER_NAMES: [&str; 6] = ["RollToVert", "Sphere", "Circle", "@O", "@o", "@v"];
const UNSUPPORTED: [&str; 14] = [
    "?P",
    "?H",
    "?U",
    "?L",
    "?R",
    "@M",
    "@R",
    "@T",
    "@g",
    "@D",
    "nF(",
    "SetGuide",
    "SetHead",
    "Elasticity",
];
/// Each of Python's words is paired with ours.
const WORDS: [(&str, &str); 9] = [
    ("and", "&&"),
    ("or", "||"),
    ("True", "1"),
    ("False", "0"),
    ("int", "trunc"),
    ("float", ""),
    ("gauss", "normal"),
    ("normalvariate", "normal"),
    ("fabs", "abs"),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    SYMBOLS.iter().map(|(name, _)| *name).chain(OTHER_NAMES)
}

pub fn symbol_for(name: &str) -> &str {
    SYMBOLS
        .iter()
        .find(|(own, _)| *own == name)
        .map_or(name, |(_, symbol)| symbol)
}

/// A block is a rule whose `produce` lines are still being read.
#[derive(Default)]
struct Block {
    predecessor: String,
    /// These are the indents and the tests of the `if`s that are open.
    tests: Vec<(usize, String)>,
    /// This is the indent of the `if` whose branch has just ended in `produce`. Only then can an `else` simply be the
    /// next rule.
    produced_at: Option<usize>,
}

pub fn translate(text: &str) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    let mut block: Option<Block> = None;
    let mut is_in_string = false;
    for (number, line) in text.lines().enumerate() {
        let was_in_string = is_in_string;
        is_in_string ^= line.matches("\"\"\"").count() % 2 == 1;
        let is_string = was_in_string || line.trim_start().starts_with("\"\"\"");
        let (code, comment) = line.split_once('#').unwrap_or((line, ""));
        let code = in_our_words(if is_string { "" } else { code.trim_end() });

        if after(&code, "endlsystem").is_some() {
            break;
        } else if let Some(module) = UNSUPPORTED.iter().find(|module| code.contains(**module)) {
            return Err(unsupported(number, module));
        }
        let ours = match block.as_mut() {
            _ if code.is_empty() => Some(String::new()),
            Some(block) if code.starts_with(char::is_whitespace) => block.read(&code),
            _ => statement(&code, comment, &mut block),
        };
        lines.push(ours.ok_or_else(|| unsupported(number, line))?);
    }
    Ok(lines)
}

fn statement(code: &str, comment: &str, block: &mut Option<Block>) -> Option<String> {
    *block = None;
    let is_one_of = |words: &[&str]| words.iter().any(|word| after(code, word).is_some());
    let is_name = |name: &str| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
    let assignment = code
        .strip_prefix("extern(")
        .and_then(|rest| rest.strip_suffix(')'))
        .unwrap_or(code);

    if let Some(ours) = heading(code) {
        Some(ours)
    } else if is_one_of(&["import", "from", "seed"]) {
        Some(String::new())
    } else if is_one_of(&["def", "class", "group", "for", "while", "if", "lpyimport"]) {
        None
    } else if let Some(declared) = after(code, "module") {
        let names = declared.split(':').next()?.split(['(', ')']).step_by(2);
        Some(format!("#module {}", String::from_iter(names)))
    } else if let Some((name, value)) = assignment.split_once('=').filter(|(name, _)| is_name(name))
    {
        (!value.contains(['[', '"', '\'', '{']))
            .then(|| format!("#define {name} ({value}) // {comment}"))
    } else if code.contains("-->") || code.starts_with(char::is_whitespace) {
        Some(code.into())
    } else {
        let (predecessor, rest) = code.split_once(':')?;
        let block = block.insert(Block {
            predecessor: predecessor.into(),
            ..Block::default()
        });
        if rest.is_empty() {
            Some(String::new())
        } else {
            block.read(rest)
        }
    }
}

impl Block {
    /// Translates one line of the block. Each `produce` becomes a rule, and the first rule that applies is taken, just
    /// as Python stops at the first `produce` that it reaches.
    fn read(&mut self, line: &str) -> Option<String> {
        let indent = line.len() - line.trim_start().len();
        let mut code = line.trim_start();
        self.tests.retain(|(opened_at, _)| *opened_at < indent);

        if let Some(keyword) = ["if", "elif", "else"]
            .into_iter()
            .find(|word| after(code, word).is_some())
        {
            let (test, rest) = code[keyword.len()..].split_once(':')?;
            // A random test would be drawn anew for each rule within it.
            let is_within_chance = self
                .tests
                .iter()
                .any(|(_, test)| test.contains("random") || test.contains("uniform"));
            if is_within_chance || (keyword != "if" && self.produced_at != Some(indent)) {
                return None;
            }
            self.tests
                .push((indent, if keyword == "else" { "1" } else { test }.into()));
            self.produced_at = None;
            code = rest.trim_start();
        }
        if code.is_empty() {
            return Some(String::new());
        }

        let successor = after(code, "produce")?;
        let is_exhaustive = self.tests.last().is_some_and(|(_, test)| test == "1");
        self.produced_at = self
            .tests
            .iter()
            .rev()
            .nth(is_exhaustive.into())
            .map(|(indent, _)| *indent);
        let tests = self.tests.iter().map(|(_, test)| format!(" && ({test})"));
        Some(format!(
            "{} : 1{} --> {successor}",
            self.predecessor,
            String::from_iter(tests)
        ))
    }
}

fn in_our_words(code: &str) -> String {
    let code = code
        .replace("**", "^")
        .replace("math.", "")
        .replace("random.", "")
        .replace("not (", "!(")
        .replace("not(", "!(");
    let characters: Vec<char> = code.chars().collect();
    let is_in_word = |c: &char| c.is_alphanumeric() || *c == '_';
    let ours = |run: &[char]| {
        let word = String::from_iter(run);
        WORDS
            .iter()
            .find(|(theirs, _)| *theirs == word)
            .map_or(word, |(_, ours)| (*ours).into())
    };
    characters
        .chunk_by(|a, b| is_in_word(a) == is_in_word(b))
        .map(ours)
        .collect()
}
