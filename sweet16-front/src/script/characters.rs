//! The codes of characters.

use sweet16_base::context::Place;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::language::encoding::Encoding;
use sweet16_base::settings::Check;
use sweet16_base::source::Span;

use super::Evaluator;

/// How closely Kick files follow Kick Assembler.
#[derive(Default)]
pub(crate) struct KickMatch {
    /// Whether they give its bytes even where our manual promises others.
    pub is_exact: bool,
    /// The characters that have been given another code than Kick's, with both codes.
    pub other_codes: Vec<(Place, char, [u8; 2])>,
    /// The first use of random numbers.
    pub first_random: Option<Place>,
    /// Whether a macro sees Kick's constants, once that has been asked.
    pub(super) macro_has_scripts: Option<bool>,
}

impl Evaluator<'_> {
    /// The number of a character. Kick's is signed.
    pub(super) fn code_of(
        &mut self,
        character: char,
        encoding: Encoding,
        span: Span,
    ) -> Option<i16> {
        let ours = encoding.encode(character);
        if !self.context.is_kick_file(span) {
            if ours.is_none() {
                self.report_no_code(character, encoding, span);
            }
            return ours.map(i16::from);
        }
        let listed = encoding.encode_as_kick(character);
        let (kicks, place) = (listed.unwrap_or(character as u8), self.place(span));
        // We fold lower case, and know the C64's graphics and the spaces that web pages have.
        match ours {
            Some(ours) if ours != kicks && !character.is_control() && !self.kick.is_exact => {
                let others = &mut self.kick.other_codes;
                if others.last().is_none_or(|&(last, ..)| last.span != span) {
                    others.push((place, character, [ours, kicks]));
                }
                return Some(ours.into());
            }
            _ if listed.is_none() && !character.is_ascii() => {
                let cause = format!(
                    "{character:?} has no code in `{encoding}`, so it becomes ${kicks:02X}"
                );
                let warning = Diagnostic::warning(span, cause).help("give its code with `.byte`");
                self.context.report_check(Check::CutToFit, place, warning);
            }
            _ => {}
        }
        Some((kicks as i8).into())
    }

    /// The bytes of a text in the current encoding.
    pub fn encode(&mut self, text: &str, span: Span) -> Vec<u8> {
        let encoding = self.modes.encoding;
        self.budget.spend_on_script(text.len());
        let mut bytes = Vec::with_capacity(text.len());
        for character in text.chars() {
            bytes.push(self.code_of(character, encoding, span).unwrap_or(0) as u8);
        }
        bytes
    }

    /// The bytes of `.import text`, from which Kick leaves out each character that has no code.
    pub fn encode_imported(&mut self, text: &str, span: Span) -> Vec<u8> {
        if !self.context.is_kick_file(span) {
            return self.encode(text, span);
        }
        let (encoding, mut kept, mut lost) = (self.modes.encoding, String::new(), None);
        for character in text.chars() {
            let has_code = encoding.encode_as_kick(character).is_some()
                || encoding == Encoding::Ascii && character < '\u{FF}'
                || !self.kick.is_exact && encoding.encode(character).is_some();
            if has_code {
                kept.push(character);
            } else if !character.is_control() {
                lost.get_or_insert(character);
            }
        }
        if let Some(character) = lost {
            let cause = format!("{character:?} has no code in `{encoding}`, so it is left out");
            let warning = Diagnostic::warning(span, cause).help("take it out of the file");
            self.context.report_check(Check::CutToFit, self.place(span), warning);
        }
        self.encode(&kept, span)
    }

    fn report_no_code(&mut self, character: char, encoding: Encoding, span: Span) {
        let fix = match character {
            '^' => "the C64 has `↑` in its place",
            '_' => "the C64 has `←` in its place",
            '\\' => "the C64 has `£` in its place; for escapes in a file, write `@\"…\"`",
            '\n' | '\r' => "the screen has no control codes: use `.encoding \"petscii_mixed\"`",
            _ => "leave it out, or give its code with `.byte`",
        };
        let kind = if encoding == Encoding::Ascii { "ASCII" } else { "PETSCII" };
        let cause = format!("{character:?} has no {kind} form in the encoding `{encoding}`");
        self.error(span, cause, fix);
    }
}
