//! What changes the meaning of tokens as they are parsed: `.feature`, `.charmap`, and the Apple II
//! assemblers' ways with `<` and `>`.

use std::borrow::Cow;

use sweet16_base::diagnostic::{Diagnostic, suggest};
use sweet16_base::language::Syntax;
use sweet16_base::language::encoding::{RAW_BYTES, raw_byte};
use sweet16_base::language::vocabulary::Directive;
use sweet16_base::settings::Check;
use sweet16_base::source::Span;

use super::lists::{expression_len, split_outside_brackets};
use crate::expand::Expander;
use crate::syntax::classic::edasm_selector;
use crate::syntax::token::{Gap, Token, TokenKind};

const FEATURES: [&str; 15] = [
    // The tokenizer sees to these.
    "at_in_identifiers",
    "c_comments",
    "dollar_in_identifiers",
    "dollar_is_pc",
    "missing_char_term",
    "string_escapes",
    // These are always on. A value that is far out of range is an error even with `force_range`.
    "force_range",
    "labels_without_colons",
    "loose_string_term",
    "ubiquitous_idents",
    "underline_in_numbers",
    // These are asked for by name.
    "edasm",
    "loose_char_term",
    "org_per_seg",
    "pc_assignment",
];

#[derive(Default)]
pub(super) struct Spelling {
    features: Vec<&'static str>,
    /// What `.charmap` has turned each code into. It is empty until the first.
    codes: Vec<Option<char>>,
    /// Whether a directive has had no dot, which ca65 would not accept.
    has_apple_directives: bool,
    /// Each `>label+1`, as often as it has been parsed.
    high_byte_sums: Vec<Span>,
}

impl Spelling {
    pub fn has_feature(&self, name: &str) -> bool {
        self.features.contains(&name)
    }

    pub fn note_directive(&mut self, token: Token) {
        self.has_apple_directives |= matches!(token.kind, TokenKind::Name(_));
    }

    pub fn note_high_byte_sums(&mut self, sums: &[Span]) {
        self.high_byte_sums.extend_from_slice(sums);
    }
}

impl Expander<'_> {
    pub(super) fn features(&mut self, line: &[Token]) {
        for &entry in &split_outside_brackets(&line[1..]) {
            let Some(name) = self.name_after(line[0], entry, "a feature") else { return };
            let name = self.script.name(name).to_ascii_lowercase();
            match FEATURES.iter().find(|&&known| known == name) {
                Some(known) if self.classic.spelling.has_feature(known) => {}
                Some(known) => self.classic.spelling.features.push(known),
                None => {
                    let fix = match suggest(&name, FEATURES.to_vec()) {
                        Some(nearest) => format!("did you mean `{nearest}`?"),
                        None => format!("the features are {}", FEATURES.join(", ")),
                    };
                    self.script.error(
                        entry[0].span,
                        format!("the feature `{name}` is not supported"),
                        fix,
                    );
                }
            }
        }
    }

    /// `.charmap from, to`.
    pub(super) fn map_character(&mut self, line: &[Token]) {
        let parts = split_outside_brackets(&line[1..]);
        let mut code = |index: usize| {
            let number =
                self.number_after(line[0], parts.get(index).copied().unwrap_or_default())?;
            if !(0.0..256.0).contains(&number) || parts.len() > 2 {
                self.script.error(
                    line[0].span,
                    "`.charmap` takes two codes",
                    "give 0 to 255 for each",
                );
            }
            Some(number as u8)
        };
        if let (Some(from), Some(to)) = (code(0), code(1))
            && self.is_decided("change the codes of characters", line[0].span)
        {
            let codes = &mut self.classic.spelling.codes;
            codes.resize(256, None);
            codes[usize::from(from)] = char::from_u32(RAW_BYTES + u32::from(to));
        }
    }

    fn is_edasm(&self) -> bool {
        self.choices.syntax() == Some(Syntax::Edasm) || self.classic.spelling.has_feature("edasm")
    }

    /// A line as the parser must have it to give it its present meaning.
    pub(super) fn respelt<'t>(&mut self, line: &'t [Token]) -> Cow<'t, [Token]> {
        let mut line = Cow::from(line);
        let spelling = &self.classic.spelling;
        let is_loose = spelling.has_feature("loose_char_term");
        if is_loose || !spelling.codes.is_empty() {
            let directive = line[0].directive(&self.script.context.names);
            let has_texts =
                matches!(directive, Some(Directive::Byte | Directive::Text | Directive::Asciiz));
            for token in line.to_mut() {
                if is_loose && directive.is_none_or(|it| has_texts || it == Directive::Word) {
                    *token = self.as_character(*token);
                }
                if has_texts || token.text(&self.script.context.names).starts_with('\'') {
                    *token = self.mapped(*token);
                }
            }
        }
        if self.is_edasm() {
            line = self.with_selectors_swapped(&line).into();
        }
        line
    }

    /// A string of one character as that character.
    pub(super) fn as_character(&mut self, token: Token) -> Token {
        let names = &mut self.script.context.names;
        match token.string(names).filter(|text| text.chars().count() == 1) {
            Some(only) => token.with(TokenKind::Quoted(names.intern(&format!("'{only}'")))),
            None => token,
        }
    }

    fn mapped(&mut self, token: Token) -> Token {
        let (names, codes) = (&mut self.script.context.names, &self.classic.spelling.codes);
        let Some(text) = token.string(names) else { return token };
        let (mut inside, quote) = (String::with_capacity(text.len()), &token.text(names)[..1]);
        for c in text.chars() {
            let code = raw_byte(c).map_or(c, char::from);
            inside.push(codes.get(code as usize).unwrap_or(&None).unwrap_or(c));
        }
        token.with(TokenKind::Quoted(names.intern(&format!("{quote}{inside}{quote}"))))
    }

    /// To EDASM, `>` before an operand is the low byte of all of it, and `<` the high byte.
    fn with_selectors_swapped(&self, line: &[Token]) -> Vec<Token> {
        let (mut swapped, mut rest) = (vec![line[0]], &line[1..]);
        while let Some((&token, after)) = rest.split_first() {
            let last = swapped[swapped.len() - 1];
            let starts_operand = swapped.len() == 1 || last.is(b'#') || last.is(b',');
            let other = match token.kind {
                TokenKind::Mark(b'<') if starts_operand => b'>',
                TokenKind::Mark(b'>') if starts_operand => b'<',
                _ => {
                    swapped.push(token);
                    rest = after;
                    continue;
                }
            };
            let value;
            (value, rest) = after.split_at(expression_len(after));
            let mark = |at: Token, mark| Token { gap: Gap::None, ..at.with(TokenKind::Mark(mark)) };
            swapped.extend_from_slice(&[token.with(TokenKind::Mark(other)), mark(token, b'(')]);
            swapped.extend_from_slice(value);
            swapped.push(mark(*value.last().unwrap_or(&token), b')'));
        }
        swapped
    }

    pub(super) fn warn_of_edasm(&mut self, tokens: &[Token]) {
        if self.classic.spelling.has_apple_directives
            && !self.is_edasm()
            && let Some(span) = edasm_selector(tokens, &self.script.context.names)
        {
            let cause =
                "this looks like EDASM's, to which `>` is the low byte and `<` the high one";
            let fix = "if it is, pass `--syntax edasm` or write `.feature edasm`";
            let warning = Diagnostic::warning(span, cause).help(fix);
            self.script.context.report_check(Check::EdasmBytes, self.script.place(span), warning);
        }
    }

    /// `#>label-1` means one thing to ca65 and another to Apple II assemblers.
    pub(super) fn warn_of_high_bytes(&mut self) {
        if !self.classic.spelling.has_apple_directives {
            return;
        }
        for &span in &self.classic.spelling.high_byte_sums {
            let cause = "`>` takes the high byte first here, but last in Apple II assemblers";
            let warning = Diagnostic::warning(span, cause)
                .help("say which is meant with brackets: `>(label-1)` or `(>label)-1`");
            self.script.context.report_check(Check::HighByteSum, self.script.place(span), warning);
        }
    }
}
