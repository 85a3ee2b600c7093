//! Words as a shell takes them, for a command that the user can copy.

/// Quotes a word for this system's usual shell.
pub fn quoted(word: &str) -> String {
    if cfg!(windows) {
        for_cmd(word)
    } else {
        for_posix(word)
    }
}

fn is_plain(word: &str, marks: &str) -> bool {
    !word.is_empty()
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || marks.contains(c))
}

fn for_posix(word: &str) -> String {
    if is_plain(word, "=_-./,:") {
        return word.into();
    }
    format!("'{}'", word.replace('\'', "'\\''"))
}

/// Quotes by the rules of Microsoft's C library. Commas are quoted too, since PowerShell would make a list of them.
fn for_cmd(word: &str) -> String {
    if is_plain(word, "=_-./:\\") {
        return word.into();
    }

    // Backslashes count double before a quotation mark, and the mark itself is written twice.
    let before_mark = |part: &str| {
        let backslashes = part.len() - part.trim_end_matches('\\').len();
        format!("{part}{}", "\\".repeat(backslashes))
    };
    let parts: Vec<String> = word.split('"').map(before_mark).collect();
    format!("\"{}\"", parts.join("\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cmd_gets_double_quotes() {
        for (word, expected) in [
            (r"C:\data\样地.csv", r"C:\data\样地.csv"),
            (r"C:\my data\a.csv", r#""C:\my data\a.csv""#),
            (r"C:\my tiles\", r#""C:\my tiles\\""#),
            (r#"dbh=D (")"#, r#""dbh=D ("")""#),
            ("0,0,50,50", r#""0,0,50,50""#),
            ("", r#""""#),
        ] {
            assert_eq!(for_cmd(word), expected);
        }
    }

    #[test]
    fn a_posix_shell_gets_single_quotes() {
        assert_eq!(for_posix("Anna's plot"), r"'Anna'\''s plot'");
        assert_eq!(for_posix(""), "''");
    }
}
