//! Bytes to text, and text to keys that ignore case, accents and spacing.

use super::{Message, Result, bail, limits};
use crate::base::BaseMessage;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    EUC_JP, Encoding, GB18030, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250,
    WINDOWS_1252,
};

/// With fewer accented letters than this, the commonest Latin encoding is a better guess than a detector's.
const MIN_LETTERS_TO_GUESS: usize = 20;

/// Decodes `bytes` with `\n` line ends. Also returns a note when the encoding had to be guessed.
pub fn decode(bytes: Vec<u8>, named: Option<&str>) -> Result<(String, Option<Message>)> {
    let named = match named.map(|label| (label, Encoding::for_label(label.as_bytes()))) {
        Some((label, None)) => bail!(BaseMessage::UnknownEncoding {
            name: label.to_string()
        }),
        named => named.and_then(|(_, encoding)| encoding),
    };

    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let (mut text, guessed) = match named.or(marked).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => (encoding.decode(&bytes).0.into_owned(), None),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) if is_damaged_utf8(error.as_bytes()) => (
                String::from_utf8_lossy(error.as_bytes()).into_owned(),
                Some(BaseMessage::DamagedUtf8.into()),
            ),
            Err(error) => {
                let encoding = legacy_encoding(error.as_bytes());
                let note = BaseMessage::EncodingGuessed {
                    encoding: encoding.name().into(),
                }
                .into();
                (encoding.decode(error.as_bytes()).0.into_owned(), Some(note))
            }
        },
    };

    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    if text.contains('\0') {
        let controls = text.bytes().filter(|byte| *byte < 9).count();
        if controls > 1 + text.len() / 500 {
            bail!(BaseMessage::NotText);
        }
        // The mark of a damaged character keeps a number that holds one from being read.
        text = text.replace('\0', "\u{fffd}");
    }

    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }

    if let Some(long) = text
        .split('\n')
        .position(|line| line.len() > limits::LINE_BYTES)
    {
        bail!(BaseMessage::LineTooLong { line: long + 1 });
    }

    Ok((text, guessed))
}

/// Legacy text seldom holds valid UTF-8 by chance, so many good characters to each bad byte mean damage.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let good: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    good >= 4 * bytes
        .utf8_chunks()
        .map(|chunk| chunk.invalid().len())
        .sum::<usize>()
}

fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4000)];
    let zeros = |from: usize| {
        head.iter()
            .skip(from)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };

    let even = zeros(0);
    let odd = zeros(1);
    if odd > head.len() / 8 && even * 8 < odd {
        Some(UTF_16LE)
    } else {
        (even > head.len() / 8 && odd * 8 < even).then_some(UTF_16BE)
    }
}

/// Short tables give a detector little to go on, so words that tree lists hold are looked for first.
fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    const JAPANESE: &str = "樹種 樹高 胸高 直径 個体 スギ ヒノキ マツ ブナ ナラ カシ カンバ";
    const CHINESE: &str = "胸径 树高 树种 坐标 冠幅 树号 松 杉";
    const WESTERN: &str =
        "höhe être hêne picéa mètre mélèze érable espèce lärche diâm diám árbol árvore espécie";
    const CENTRAL_EUROPEAN: &str = "modřín bříza třešeň jeřáb výška tloušťka dřevina świerk dąb jodła wysokość \
                                    pierśnica fenyő átmérő";

    let head = &bytes[..bytes.len().min(1 << 20)];
    for (encoding, words) in [
        (SHIFT_JIS, JAPANESE),
        (EUC_JP, JAPANESE),
        (GB18030, CHINESE),
        (WINDOWS_1250, CENTRAL_EUROPEAN),
        (WINDOWS_1252, WESTERN),
    ] {
        let text = encoding.decode(head).0.to_lowercase();
        if words.split_whitespace().any(|word| text.contains(word)) {
            return encoding;
        }
    }

    let high = head.iter().filter(|byte| !byte.is_ascii()).count();
    let paired = head
        .windows(2)
        .filter(|pair| !pair[0].is_ascii() && !pair[1].is_ascii())
        .count();
    // Latin letters with accents mostly stand alone, and a few of them could be of any encoding.
    let is_latin = paired * 4 < high;

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(head, head.len() == bytes.len());
    match detector.guess(None, Utf8Detection::Deny) {
        guess if guess == UTF_8 || (is_latin && high < MIN_LETTERS_TO_GUESS) => WINDOWS_1252,
        guess if guess == GBK && is_latin => WINDOWS_1252,
        guess if guess == GBK => GB18030,
        guess => guess,
    }
}

/// The ASCII twin of a full-width character.
pub fn narrow(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
}

/// Lower-case letters and digits only, without accents: `Höhe (m)` and `HOEHE_M` both give `hohem`.
pub fn key(text: &str) -> String {
    let plain = |c: char| match c {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        _ => c,
    };

    let mut key = String::with_capacity(text.len());
    let mut previous = ' ';
    let mut add = |c: char| {
        match c {
            'ß' => key.push_str("ss"),
            // An umlaut that is spelled out.
            'e' if matches!(previous, 'a' | 'o' | 'u') => {}
            _ => key.push(c),
        }
        previous = c;
    };

    for c in text.chars().map(narrow) {
        if c.is_ascii_alphanumeric() {
            add(c.to_ascii_lowercase());
        } else if !c.is_ascii() {
            let letters = c.to_lowercase().filter(|c| c.is_alphanumeric());
            letters.map(plain).for_each(&mut add);
        }
    }
    key
}

/// Text that is one token in a space-separated format.
pub fn token(text: &str) -> String {
    let safe = |c: char| {
        if c.is_whitespace() || c.is_control() || "#;\\".contains(c) {
            '_'
        } else {
            c
        }
    };

    if text.is_empty() {
        "_".into()
    } else {
        text.chars().map(safe).collect()
    }
}

/// Replaces control characters with spaces, since text from a file could hold terminal commands.
pub fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Returns what follows a prefix, whatever the case of its ASCII letters.
pub fn after_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_gives_the_same_text() {
        let chinese = "树号,胸径\n1,20\n";
        assert_eq!(
            decode(GBK.encode(chinese).0.into(), None).unwrap().0,
            chinese
        );

        let utf16: Vec<u8> = chinese.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decode(utf16, None).unwrap().0, chinese);
        assert_eq!(
            decode(b"H\xf6he;H\xeatre\r\n".to_vec(), None).unwrap().0,
            "Höhe;Hêtre\n"
        );

        assert_eq!(
            decode(b"\xef\xbb\xbfx\r1".to_vec(), None).unwrap().0,
            "x\n1"
        );
    }
}
