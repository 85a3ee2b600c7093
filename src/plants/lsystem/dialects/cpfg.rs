//! Translates the grammars of cpfg, the simulator of L-studio and VLab.

use super::{after, heading, unsupported};
use crate::base::Result;

/// These statements run C code or choose between parts of the file, and are refused.
const STATEMENTS: [&str; 7] = [
    "start",
    "end",
    "starteach",
    "endeach",
    "define",
    "#if",
    "#ifdef",
];
/// These modules query the turtle, move it to a place or change the drawing in ways that we cannot, and are refused.
const MODULES: [&str; 12] = [
    "?P", "?H", "?L", "?U", "?E", "?(", "@M", "@R", "@T", "@G", "@P", "@D",
];

pub fn translate(text: &str) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    let mut is_in_comment = false;
    for (number, line) in text.lines().enumerate() {
        let code = without_comments(line, &mut is_in_comment);
        if after(&code, "endlsystem").is_some() {
            break;
        }

        let is_macro = after(&code, "#define").is_some_and(|rest| {
            rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_')
                .starts_with('(')
        });
        let has_block = code
            .split("-->")
            .next()
            .is_some_and(|left| code.contains("-->") && left.contains(';') && left.contains('{'));
        let is_include = after(&code, "#include").is_some();
        if is_macro
            || has_block
            || is_include
            || STATEMENTS.iter().any(|word| after(&code, word).is_some())
        {
            return Err(unsupported(number, &code));
        }
        if let Some(module) = MODULES.iter().find(|module| code.contains(**module)) {
            return Err(unsupported(number, module));
        }

        lines.push(match heading(&code) {
            Some(ours) => ours,
            None if after(&code, "seed").is_some() => String::new(),
            // A constant keeps its comment, which describes its slider.
            None if after(&code, "#define").is_some() => format!("{code} // {}", comment_of(line)),
            None => code,
        });
    }
    Ok(lines)
}

fn comment_of(line: &str) -> &str {
    line.split_once("/*")
        .map_or("", |(_, rest)| rest.trim_end().trim_end_matches("*/"))
}

/// Replaces comments with blanks, so that the code keeps its columns.
fn without_comments(line: &str, is_in_comment: &mut bool) -> String {
    let mut code = String::new();
    let mut rest = line;
    loop {
        let mark = if *is_in_comment { "*/" } else { "/*" };
        let (part, next) = rest
            .split_once(mark)
            .map_or((rest, None), |(part, next)| (part, Some(next)));
        code.extend(part.chars().map(|c| if *is_in_comment { ' ' } else { c }));
        let Some(next) = next else { return code };
        code += "  ";
        rest = next;
        *is_in_comment = !*is_in_comment;
    }
}
