//! Bytes to text, whatever saved them.

use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GB18030, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use wasteopt_base::files::gzip;
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result, limits};

use super::foreign;

pub fn read_bytes(path: &Path, limit: u64, remarks: &mut Remarks) -> Result<Vec<u8>> {
    let unreadable = |cause: std::io::Error| Error::input(format!("cannot read {}: {cause}", path.display()));
    let too_large =
        || Error::too_large(format!("{}: the file is over the limit of {} MiB", path.display(), limit >> 20));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let length = file.metadata().map_err(unreadable)?.len();
    if length > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(length as usize);
    // A pipe or a device has no length to trust.
    if file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > limit {
        return Err(too_large());
    }
    remarks.files.push(path.to_owned());
    Ok(bytes)
}

/// A text file, with every line ending in `\n`.
pub fn read_text(path: &Path, limit: u64, remarks: &mut Remarks) -> Result<String> {
    decode(&read_bytes(path, limit, remarks)?, None, &path.display().to_string(), remarks)
}

pub fn read_json<T: serde::de::DeserializeOwned>(path: &Path, remarks: &mut Remarks) -> Result<T> {
    let text = read_text(path, limits::FILE_BYTES, remarks)?;
    serde_json::from_str(&text).map_err(|cause| match foreign::text_kind(&text).filter(|_| cause.is_syntax()) {
        Some(kind) if !text.trim_start().starts_with(['{', '[']) => {
            let place = format!("{}, line {}", path.display(), cause.line());
            foreign::refusal(place, kind, "JSON", "give what `--json` prints, or the folder of `--out`")
        }
        _ => Error::at(path.display(), cause),
    })
}

pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>, file: &str, remarks: &mut Remarks) -> Result<String> {
    let no_text = |kind: &str| foreign::refusal(file, kind, "plain text", "is it the right file?");
    if let Some(kind) = foreign::binary_kind(bytes) {
        return Err(no_text(kind));
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = match marked.or(declared).or_else(|| unicode(bytes)) {
        Some(encoding) => encoding,
        None if foreign::looks_binary(bytes) => return Err(no_text("binary data")),
        None => {
            let guess = legacy(bytes);
            remarks.warn(match stray_byte(bytes) {
                Some(line) => format!(
                    "{file}, line {line}: a character here is not UTF-8 like the others, so all was read \
                     as {}; retype it",
                    guess.name()
                ),
                None => format!(
                    "{file} is not UTF-8 and was read as {}; if names look wrong, set `encoding:` on that table",
                    guess.name()
                ),
            });
            guess
        }
    };
    let (text, _, damaged) = encoding.decode(bytes);
    let text = tidy(text.into_owned());
    let Some(position) = text.find('\0').or_else(|| text.find('\u{fffd}').filter(|_| damaged)) else { return Ok(text) };
    let before = &text[..position];
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
    let place = format!("{file}, line {}, column {column}", before.matches('\n').count() + 1);
    if text[position..].starts_with('\0') {
        return Err(Error::at(place, "a zero byte stands here, so this is binary data or a damaged file, not text"));
    }
    Err(Error::at(
        place,
        format!("this is not {} text; save the file as UTF-8, or set `encoding:`", quoted(encoding.name())),
    ))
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

fn unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) * 6 > start.len() {
        Some(UTF_16LE)
    } else if zeros(0) * 6 > start.len() {
        Some(UTF_16BE)
    } else {
        std::str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}

/// The line of the first byte that is not UTF-8, in a file whose other accents are.
fn stray_byte(bytes: &[u8]) -> Option<usize> {
    let sound: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let before = bytes.utf8_chunks().next()?.valid();
    (sound > stray).then(|| before.matches('\n').count() + 1)
}

/// A few accented letters mislead the detector, so it may name a rarer encoding only on much evidence.
fn legacy(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let telling = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(2000);
    let sample: Vec<u8> = telling.flat_map(|line| line.iter().take(2000).chain(b"\n")).copied().collect();
    detector.feed(&sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let paired = runs().all(|run| run.len() % 2 == 0) && !GB18030.decode_without_bom_handling(bytes).1;
    if guess == GBK || (paired && guess != WINDOWS_1252 && runs().count() < 50) {
        GB18030
    } else if runs().filter(|run| run.len() > 2).count() >= 10 {
        guess
    } else {
        WINDOWS_1252
    }
}

/// A file's text. Its bytes tell whether it is packed, since browsers unpack files and leave their names.
pub fn read_unpacked(path: &Path, remarks: &mut Remarks) -> Result<String> {
    let file = path.display().to_string();
    let mut bytes = read_bytes(path, limits::FILE_BYTES, remarks)?;
    if bytes.starts_with(&gzip::MARK) {
        bytes = gzip::unpack(&bytes, limits::FILE_BYTES, &file)?;
    }
    decode(&bytes, None, &file, remarks)
}
