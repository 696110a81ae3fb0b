//! The SID, as far as a program or a test can tell without hearing it: a log of the writes, and the
//! oscillator of voice 3, which programs read for random numbers.

use std::sync::Arc;

use super::vic::FRAME_CYCLES;

/// The registers of voice 3.
const FREQUENCY: usize = 0x0E;
const PULSE_WIDTH: usize = 0x10;
const CONTROL: usize = 0x12;
const PADDLES: [usize; 2] = [0x19, 0x1A];
const OSCILLATOR_3: usize = 0x1B;

const TEST: u8 = 0x08;

/// The noise generator repeats after this many shifts.
const NOISE_PERIOD: u64 = (1 << 23) - 1;
const NOISE_SEED: u32 = 0x7F_FFFE;
/// The bits of its shift register that make the noise, from the highest.
const NOISE_TAPS: [u32; 8] = [20, 18, 14, 11, 9, 5, 2, 0];

const WRITES_IN_A_CHUNK: usize = 1024;

/// A write to one of the SID's registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SidWrite {
    /// The frame that it was made in, counted as [`Machine::frames`](crate::Machine::frames) does.
    pub frame: u32,
    /// The register, as an offset from $D400.
    pub register: u8,
    /// The byte that was written.
    pub value: u8,
}

/// A list that snapshots share all but the end of.
#[derive(Clone, Default)]
struct Log {
    full: Vec<Arc<[SidWrite]>>,
    last: Vec<SidWrite>,
    first_frame: u64,
}

#[derive(Clone)]
pub struct Sid {
    registers: [u8; 32],
    /// Voice 3's 24-bit phase and its noise generator, as they were at the cycle `now`.
    phase: u32,
    noise: u32,
    now: u64,
    log: Log,
}

impl Sid {
    pub fn new() -> Self {
        Self { registers: [0; 32], phase: 0, noise: NOISE_SEED, now: 0, log: Log::default() }
    }

    /// Forgets the writes so far, and counts frames from the one that has the cycle `now`.
    pub fn restart_log(&mut self, now: u64) {
        self.log = Log { first_frame: now / FRAME_CYCLES, ..Log::default() };
    }

    pub fn writes(&self) -> impl Iterator<Item = SidWrite> {
        self.log.full.iter().flat_map(|chunk| chunk.iter()).chain(&self.log.last).copied()
    }

    fn word(&self, register: usize) -> u32 {
        u16::from_le_bytes([self.registers[register], self.registers[register + 1]]).into()
    }

    /// The phase and the noise generator at a later cycle.
    fn oscillator_at(&self, now: u64) -> (u32, u32) {
        if self.registers[CONTROL] & TEST != 0 {
            return (0, self.noise);
        }
        let start = u64::from(self.phase);
        let end = start + now.saturating_sub(self.now) * u64::from(self.word(FREQUENCY));
        // The noise shifts whenever bit 19 of the phase rises.
        let rises = |phase: u64| (phase + (1 << 19)) >> 20;
        let mut noise = self.noise;
        for _ in 0..(rises(end) - rises(start)) % NOISE_PERIOD {
            noise = (noise << 1 | (noise >> 22 ^ noise >> 17) & 1) & 0x7F_FFFF;
        }
        (end as u32 & 0xFF_FFFF, noise)
    }

    fn catch_up(&mut self, now: u64) {
        (self.phase, self.noise) = self.oscillator_at(now);
        self.now = self.now.max(now);
    }

    pub fn peek(&self, register: usize, now: u64) -> u8 {
        if register != OSCILLATOR_3 {
            return if PADDLES.contains(&register) { 0xFF } else { 0 };
        }
        let (phase, noise) = self.oscillator_at(now);
        let control = self.registers[CONTROL];
        let triangle = (if phase & 0x80_0000 == 0 { phase } else { !phase } >> 15) as u8;
        let is_high = control & TEST != 0 || phase >> 12 >= self.word(PULSE_WIDTH) & 0xFFF;
        let noise = NOISE_TAPS.iter().fold(0, |bits, tap| bits << 1 | (noise >> tap & 1) as u8);
        let waves = [triangle, (phase >> 16) as u8, if is_high { 0xFF } else { 0 }, noise];
        // Several waveforms at once pull each other down, roughly as an AND does.
        let mut mixed = if control >> 4 == 0 { 0 } else { 0xFF };
        for (index, &wave) in waves.iter().enumerate() {
            if control & 0x10 << index != 0 {
                mixed &= wave;
            }
        }
        mixed
    }

    pub fn read(&mut self, register: usize, now: u64) -> u8 {
        self.catch_up(now);
        self.peek(register, now)
    }

    pub fn write(&mut self, register: usize, value: u8, now: u64) {
        if (FREQUENCY..=CONTROL).contains(&register) {
            self.catch_up(now);
        }
        self.registers[register] = value;
        let log = &mut self.log;
        if log.last.len() == WRITES_IN_A_CHUNK {
            log.full.push(std::mem::take(&mut log.last).into());
        }
        let frame = (now / FRAME_CYCLES - log.first_frame) as u32;
        log.last.push(SidWrite { frame, register: register as u8, value });
    }
}
