//! The processor that a classic source has chosen, and the mnemonics that ca65 gives it.

use sweet16_base::isa::{Cpu, Mnemonic};
use sweet16_base::language::Name;
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::source::Span;

use crate::expand::Expander;
use crate::syntax::classic::CPUS;
use crate::syntax::token::{Token, TokenKind};

const SWEET16_MNEMONICS: &str = "add bc bk bm bm1 bnc bnm1 bnz bp br bs bz cpr dcr inr ld ldd pop popd rs rtn set st std stp sub";

impl Expander<'_> {
    fn cpu_bits(&mut self) -> u16 {
        self.flush();
        let ours = || bits_of(&self.script.modes.cpu.to_string());
        self.classic.cpu_bits.or_else(ours).unwrap_or_default()
    }

    pub(super) fn is_cpu(&mut self, name: &str) -> bool {
        Some(self.cpu_bits()) == bits_of(name)
    }

    /// The value of `.cpu`. Unlike `CPU_65816`, it has the 65C02's bit on that processor.
    pub(super) fn cpu_value(&mut self) -> u16 {
        let more = if self.is_cpu("65816") { bits_of("65c02") } else { None };
        self.cpu_bits() | more.unwrap_or(0)
    }

    /// Whether ca65 has an instruction of this name for the current processor.
    pub(super) fn is_mnemonic(&mut self, name: Name) -> bool {
        if self.is_cpu("sweet16") {
            let name = self.script.name(name);
            return SWEET16_MNEMONICS.split(' ').any(|known| known.eq_ignore_ascii_case(name));
        }
        let word = self.script.context.names.word(name);
        matches!(word, Word::Machine(mnemonic) if self.script.modes.cpu.documents(mnemonic))
    }

    /// If a line's instruction is one of ca65's other names for one, the line with the usual name.
    pub(super) fn with_usual_mnemonic(&mut self, line: &[Token]) -> Option<Vec<Token>> {
        let (last, label) = line.split_last()?;
        let TokenKind::Name(name) = last.kind else { return None };
        let mut letters = <[u8; 3]>::try_from(self.script.name(name).as_bytes()).ok()?;
        letters.make_ascii_lowercase();
        let (usual, needs_65816) = match &letters {
            b"ina" => ("inc", false),
            b"dea" => ("dec", false),
            b"swa" => ("xba", true),
            b"tad" => ("tcd", true),
            b"tas" => ("tcs", true),
            b"tda" => ("tdc", true),
            b"tsa" => ("tsc", true),
            _ => return None,
        };
        let is_statement = label.is_empty() || matches!(self.split_label(label), Some((_, [])));
        if !is_statement || self.classic.macros.is_known(name) {
            return None;
        }
        self.flush();
        let cpu = self.script.modes.cpu;
        if cpu == Cpu::Nmos6502 || needs_65816 && cpu != Cpu::Wdc65816 {
            return None;
        }
        let usual = last.with(TokenKind::Name(self.script.context.names.intern(usual)));
        Some([label, &[usual]].concat())
    }

    pub(super) fn note_cpu(&mut self, directive: Directive, line: &[Token]) {
        let names = &self.script.context.names;
        let name = match directive {
            Directive::SetCpu | Directive::Cpu => line.get(1).map_or("", |name| name.text(names)),
            Directive::OlderCmos => "65sc02",
            Directive::Nmos | Directive::Cmos | Directive::Wide => "",
            _ => return,
        };
        let name = name.trim_matches('"');
        let is_ours = name.parse::<Cpu>().is_ok();
        self.classic.cpu_bits = if is_ours { None } else { bits_of(name) };
    }

    /// With `.smart`, ca65 follows `rep` and `sep` to size immediates, and may turn `rts` into `rtl`.
    pub(super) fn refuse_smart_width(&mut self, word: Word, span: Span) {
        if self.classic.is_smart && matches!(word, Word::Machine(Mnemonic::Rep | Mnemonic::Sep)) {
            let fix = "remove `.smart`, and write `.a8`, `.a16`, `.i8` or `.i16` here";
            self.script.error(span, "`.smart` does not follow the width of registers", fix);
        }
    }
}

fn bits_of(cpu: &str) -> Option<u16> {
    Some(CPUS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(cpu))?.2)
}
