//! Bytes to text, whatever saved them.
//!
//! A byte-order mark decides the encoding, then the user's `encoding:`, then what is plainly Unicode. Anything else is
//! a guess, and draws a warning.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GB18030, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result};

use super::foreign;

/// How much of a file's start is searched for the zero bytes of UTF-16. A header and a row or two show them.
const UTF_16_SAMPLE_BYTES: usize = 400;
/// Latin text in UTF-16 has a zero in every second byte. One in this many will do, to allow for other scripts.
const UTF_16_BYTES_PER_ZERO: usize = 6;
/// The detector is slow, so it sees only this many lines with accents, and this many bytes of each.
const SAMPLE_LINES: usize = 2000;
const SAMPLE_LINE_BYTES: usize = 2000;
/// With fewer runs of non-ASCII bytes the detector mistakes Chinese for other scripts, and is overruled.
const RUNS_TO_RULE_OUT_CHINESE: usize = 50;
/// Western accents stand alone or in pairs. It takes this many longer runs to believe in another script.
const LONG_RUNS_OF_ANOTHER_SCRIPT: usize = 10;

/// The text of `bytes`, with every line ending in `\n`. `file` names them in messages.
pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>, file: &str, remarks: &mut Remarks) -> Result<String> {
    let no_text = |kind: &str| foreign::refusal(file, kind, "plain text", "is it the right file?");
    if let Some(kind) = foreign::binary_kind(bytes) {
        return Err(no_text(kind));
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = match marked.or(declared).or_else(|| unmarked_unicode(bytes)) {
        Some(encoding) => encoding,
        None if foreign::looks_binary(bytes) => return Err(no_text("binary data")),
        None => guess_and_warn(bytes, file, remarks),
    };
    let (text, _, is_damaged) = encoding.decode(bytes);
    let text = tidy(text.into_owned());
    if let Some(position) = text.find('\0') {
        let problem = "a zero byte stands here, so this is binary data or a damaged file, not text";
        return Err(Error::at(locate(file, &text, position), problem));
    }
    if is_damaged && let Some(position) = text.find(char::REPLACEMENT_CHARACTER) {
        let problem =
            format!("this is not {} text; save the file as UTF-8, or set `encoding:`", quoted(encoding.name()));
        return Err(Error::at(locate(file, &text, position), problem));
    }
    Ok(text)
}

/// "t.csv, line 2, column 13", for a position in bytes.
fn locate(file: &str, text: &str, position: usize) -> String {
    let before = &text[..position];
    let line = before.matches('\n').count() + 1;
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
    format!("{file}, line {line}, column {column}")
}

/// Removes marks and the padding of old files, and ends lines in `\n`. In place, as the text may be large.
fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') {
        let mut bytes = text.into_bytes();
        let mut kept = 0;
        for position in 0..bytes.len() {
            match bytes[position..] {
                [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..] => continue,
                [b'\r', ..] => bytes[kept] = b'\n',
                _ => bytes[kept] = bytes[position],
            }
            kept += 1;
        }
        bytes.truncate(kept);
        text = String::from_utf8(bytes).expect("only ASCII was changed");
    }
    text.shrink_to_fit();
    text
}

fn unmarked_unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(UTF_16_SAMPLE_BYTES)];
    let has_zeros_from = |offset: usize| {
        let zeros = start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        zeros * UTF_16_BYTES_PER_ZERO > start.len()
    };
    if has_zeros_from(1) {
        Some(UTF_16LE)
    } else if has_zeros_from(0) {
        Some(UTF_16BE)
    } else {
        std::str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}

fn guess_and_warn(bytes: &[u8], file: &str, remarks: &mut Remarks) -> &'static Encoding {
    let guess = guess_code_page(bytes);
    let name = guess.name();
    match line_of_stray_byte(bytes) {
        Some(line) => remarks.warn_of_misreading(format!(
            "{file}, line {line}: a character here is not UTF-8 like the others, so all was read as {name}; retype it"
        )),
        None => remarks.warn(format!(
            "{file} is not UTF-8 and was read as {name}; if names look wrong, set `encoding:` on that table"
        )),
    }
    guess
}

/// The line of the first byte that is not UTF-8, in a file whose other accents are.
fn line_of_stray_byte(bytes: &[u8]) -> Option<usize> {
    let sound: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let before = bytes.utf8_chunks().next()?.valid();
    (sound > stray).then(|| before.matches('\n').count() + 1)
}

/// A few accented letters mislead the detector, so it may name a rarer encoding only on much evidence.
fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let telling = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(SAMPLE_LINES);
    let sample: Vec<u8> = telling.flat_map(|line| line.iter().take(SAMPLE_LINE_BYTES).chain(b"\n")).copied().collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);

    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let decodes_as_chinese = || {
        let (_, is_damaged) = GB18030.decode_without_bom_handling(bytes);
        !is_damaged
    };
    let may_be_chinese = runs().all(|run| run.len() % 2 == 0) && decodes_as_chinese();
    if guess == GBK || (may_be_chinese && guess != WINDOWS_1252 && runs().count() < RUNS_TO_RULE_OUT_CHINESE) {
        GB18030
    } else if runs().filter(|run| run.len() > 2).count() >= LONG_RUNS_OF_ANOTHER_SCRIPT {
        guess
    } else {
        WINDOWS_1252
    }
}
