//! Numbers, addresses and ranges as the user types them: `$c000`, `0xc000`, `49152`, `label+2`.

use sweet16_asm::Program;
use sweet16_asm::diagnostic::suggest;

pub fn integer(text: &str) -> Result<i64, String> {
    let unsigned = text.trim().strip_prefix('-').unwrap_or(text.trim());
    let (digits, radix) = [("$", 16), ("0x", 16), ("0X", 16), ("%", 2), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((unsigned.strip_prefix(prefix)?, radix)))
        .unwrap_or((unsigned, 10));
    match i64::from_str_radix(&digits.replace('_', ""), radix) {
        Ok(value) if !digits.starts_with(['+', '-']) => {
            Ok(if text.trim().starts_with('-') { -value } else { value })
        }
        _ => Err(format!("`{text}` is not a number: write it like 49152, 0xc000 or '$c000'")),
    }
}

pub fn at_most<T: TryFrom<i64>>(text: &str, limit: i64) -> Result<T, String> {
    let value = integer(text)?;
    let fitted = (0..=limit).contains(&value).then(|| T::try_from(value).ok());
    fitted.flatten().ok_or_else(|| format!("{text} is out of range: use 0 to {limit} (${limit:X})"))
}

pub fn count(text: &str) -> Result<u64, String> {
    u64::try_from(integer(text)?).map_err(|_| format!("{text} is negative: use 0 or more"))
}

pub fn word(text: &str) -> Result<u16, String> {
    at_most(text, 0xFFFF)
}

/// A number, or one of the program's symbols with an optional offset.
pub fn address(text: &str, program: &Program) -> Result<u16, String> {
    if !text.starts_with(|first: char| first.is_alphabetic() || "_@.".contains(first)) {
        return word(text);
    }
    let (name, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
    let offset = if offset.is_empty() { 0 } else { integer(offset.trim_start_matches('+'))? };
    let Some(value) = program.symbol(name) else {
        return Err(match suggest(name, program.symbols().map(|symbol| symbol.name)) {
            Some(near) => format!("the program has no symbol `{name}`: did you mean `{near}`?"),
            None => format!(
                "the program has no symbol `{name}`: give a label, or an address like 0xc000"
            ),
        });
    };
    u16::try_from(offset.saturating_add(value.into()))
        .map_err(|_| format!("{text} lies outside memory"))
}

/// `ADDRESS:LEN`, or an address alone for the default length.
pub fn range(text: &str, default_len: usize, program: &Program) -> Result<(u16, usize), String> {
    let (start, len) = text.split_once(':').map_or((text, None), |(start, len)| (start, Some(len)));
    let start = address(start, program)?;
    let room = 0x10000 - start as usize;
    match len.map_or(Ok(default_len.min(room)), |len| at_most(len, 0x10000))? {
        len if len > room => {
            Err(format!("{text} runs past $FFFF: the length can be {room} at most"))
        }
        len => Ok((start, len)),
    }
}
