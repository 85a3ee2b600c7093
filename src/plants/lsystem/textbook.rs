//! Grammars laid out as the textbook prints its figures: a bare axiom, and rules that run on with no indent.

use super::scanner::Scanner;

/// Joins each run-on line to its rule, and returns the index of the statement that is a bare axiom, if any.
pub fn arrange(statements: &mut Vec<Scanner>) -> Option<usize> {
    let mut arranged: Vec<Scanner> = Vec::new();
    let mut bare_axiom = None;
    let mut has_modules = false;
    let is_typeset = statements
        .iter()
        .any(|statement| statement.code().contains('→'));

    for mut statement in std::mem::take(statements) {
        let is_indented = statement.place().column > 1;
        let code = statement.code();
        // A colon after modules gives their weight. After a word, it makes that a label.
        let is_labelled = code
            .split_once(':')
            .is_some_and(|(label, _)| label.trim().chars().all(char::is_alphanumeric));
        let is_modules = !statement.has_arrow()
            && !code.starts_with(['#', '@'])
            && !is_labelled
            && !outside_brackets(&code).contains(['=', '<', '>']);
        // Elsewhere, a line that starts with a letter is more likely a rule whose arrow is mistyped.
        let runs_on = |above: &Scanner| {
            let is_open = above.code().matches('[').count() > above.code().matches(']').count();
            is_indented || is_typeset || is_open || !code.starts_with(char::is_alphabetic)
        };

        match arranged.last_mut() {
            Some(above)
                if is_modules
                    && has_modules
                    && !above.code().starts_with('#')
                    && runs_on(above) =>
            {
                above.append(statement)
            }
            _ => {
                if is_modules && !has_modules {
                    bare_axiom = Some(arranged.len());
                }
                has_modules |= !code.starts_with('#')
                    && (is_modules || statement.has_arrow() || code.contains([':', '@']));
                arranged.push(statement);
            }
        }
    }
    *statements = arranged;
    bare_axiom
}

fn outside_brackets(code: &str) -> String {
    let mut depth = 0;
    let is_outside = |c: &char| {
        depth += i32::from(*c == '(') - i32::from(*c == ')');
        depth == 0
    };
    code.chars().filter(is_outside).collect()
}
