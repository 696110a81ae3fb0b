//! Handlers for the fast interpreter that are made for the program's loops.
//!
//! Each instruction in a loop gets a handler with its register as a fixed address. The handler ends by
//! checking that the next opcode is the one that follows in the source, and then runs on into that
//! one's handler with no dispatch. A branch that is reached so knows which register to test.
//!
//! Every opcode is still read from the bytecode, and one that is not as expected goes to the general
//! dispatch. So the handlers are right for any bytecode, and only quicker for this.

mod dialect;
mod sites;
mod writer;

use sweet16_base::ir::item::{EngineKind, Item, Kind, Sizing};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Cpu, Mnemonic};

use dialect::Dialect;
use sites::Site;
pub(super) use writer::Tailored;
use writer::Writer;

/// The most instructions that get handlers, whatever the room.
const MOST_HANDLERS: usize = 64;
/// The most bytes of a trimmed engine for the 6502, less a few for padding that nothing fills.
const TRIMMED_LIMIT: usize = 1536 - 8;
/// The most bytes of these handlers on the 65816.
const ROOM_ON_65816: usize = 1024;

pub(super) struct Tailor {
    dialect: Dialect,
    is_trimmed: bool,
    sites: Vec<Site>,
    /// The sites that could have handlers, the most deeply nested first.
    wanted: Vec<usize>,
}

impl Tailor {
    pub fn new(unit: &Unit, program: &[Item], settings: &Settings, engine: EngineKind) -> Self {
        let dialect = match settings.cpu {
            Cpu::Wdc65816 => Dialect::Wide,
            cpu => Dialect::Paged { cmos: cpu != Cpu::Nmos6502 },
        };
        let applies = engine == EngineKind::Fast && (settings.trim || dialect == Dialect::Wide);
        let sites = if applies { sites::find(unit, program) } else { Vec::new() };
        let mut wanted = Vec::new();
        for depth in (1..sites::DEEPEST + 1).rev() {
            for (at, site) in sites.iter().enumerate() {
                if site.depth == depth && dialect.body(site).is_some() {
                    wanted.push(at);
                }
            }
        }
        wanted.truncate(MOST_HANDLERS);
        Self { dialect, is_trimmed: settings.trim, sites, wanted }
    }

    /// Whether the room for the handlers depends on the size of the rest of the engine.
    pub fn has_limit(&self) -> bool {
        self.dialect != Dialect::Wide && !self.wanted.is_empty()
    }

    /// As many handlers as fit. If there is a limit, `general` is the engine without any.
    pub fn write(mut self, unit: &Unit, general: &[Item]) -> Tailored {
        let mut taken = 0;
        for item in general {
            taken += length(unit, item);
        }
        let room =
            if self.has_limit() { TRIMMED_LIMIT.saturating_sub(taken) } else { ROOM_ON_65816 };
        loop {
            let (tailored, bytes) =
                Writer::write(self.dialect, &self.sites, &self.wanted, self.is_trimmed);
            if bytes <= room || self.wanted.pop().is_none() {
                return tailored;
            }
        }
    }
}

/// The bytes that an item of an engine will take. None of its labels is in zero page.
fn length(unit: &Unit, item: &Item) -> usize {
    match &item.kind {
        Kind::Machine(code) if code.sizing == Sizing::Shortest => {
            let is_short =
                unit.value(code.operand.expr).integer().is_some_and(|address| address < 0x100);
            if is_short && code.mnemonic != Mnemonic::Jmp { 2 } else { 3 }
        }
        Kind::Machine(code) => code.len() as usize,
        Kind::Bytes(run) => run.len(),
        Kind::Value(_, width) => usize::from(*width),
        _ => 0,
    }
}
