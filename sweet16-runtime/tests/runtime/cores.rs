//! The CPU cores against Thomas Harte's vectors and the mos6502 crate, and their interrupts.

use serde_json::Value;
use sweet16_asm::isa::{Cpu, Mnemonic};
use sweet16_runtime::{Core, Event, Stop};

use crate::{cells, json_lines, number};

const CPUS: &[Cpu] = &[
    Cpu::Nmos6502,
    Cpu::Wdc65c02,
    #[cfg(feature = "w65c816")]
    Cpu::Wdc65816,
];

fn state(core: &Core) -> [u16; 6] {
    let r = core.registers;
    [r.pc, r.s as u16, r.a as u16, r.x as u16, r.y as u16, r.p as u16 | 0x30]
}

/// Checks one vector's registers and memory, and gives the cycles taken.
fn check(cpu: Cpu, case: &Value) -> u64 {
    let (before, after) = (&case["initial"], &case["final"]);
    let mut ram = [0x5A; 0x10000];
    cells(&before["ram"]).for_each(|(at, byte)| ram[at] = byte);
    let mut expected_ram = ram;
    cells(&after["ram"]).for_each(|(at, byte)| expected_ram[at] = byte);
    let mut core = Core::new(cpu);
    let r = &mut core.registers;
    r.pc = number(&before["pc"]);
    [r.s, r.a, r.x, r.y, r.p] = ["s", "a", "x", "y", "p"].map(|name| number(&before[name]) as u8);
    core.run(&mut ram, 0);
    let mut expected = ["pc", "s", "a", "x", "y", "p"].map(|name| number(&after[name]));
    expected[5] |= 0x30;
    assert_eq!(state(&core), expected, "{case}");
    assert!(ram == expected_ram, "{case}");
    core.cycles
}

#[test]
#[ignore = "reads ../shared/vectors"]
fn the_8_bit_cores_pass_their_vectors() {
    for (cpu, file) in [(Cpu::Nmos6502, "nmos6502"), (Cpu::Wdc65c02, "wdc65c02")] {
        let cases = json_lines(&format!("../shared/vectors/{file}.jsonl"));
        assert!(cases.len() >= 151 * 50);
        for case in cases {
            assert_eq!(check(cpu, &case), number(&case["cycles"]) as u64, "{case}");
        }
    }
}

#[test]
#[ignore = "reads ../shared/vectors"]
#[cfg(feature = "w65c816")]
fn the_65816_in_emulation_mode_agrees_with_the_65c02() {
    let mut checked = 0;
    for case in json_lines("../shared/vectors/wdc65c02.jsonl") {
        let opcode = u8::from_str_radix(&case["name"].as_str().unwrap()[..2], 16).unwrap();
        let row = Cpu::Wdc65816.decode(opcode);
        // The chips differ on invalid BCD, which most decimal cases are.
        let decimal = number(&case["initial"]["p"]) & 8 != 0
            && matches!(row.mnemonic, Mnemonic::Adc | Mnemonic::Sbc);
        if row.mnemonic == Cpu::Wdc65c02.decode(opcode).mnemonic && !decimal {
            let extra = check(Cpu::Wdc65816, &case) - row.cycles as u64;
            assert!(extra <= 2, "{case}");
            checked += 1;
        }
    }
    assert!(checked > 8000);
}

#[test]
fn undocumented_opcodes_agree_with_the_mos6502_crate() {
    use Mnemonic::*;
    use mos6502::{cpu::CPU, instruction::Nmos6502, memory::Bus, memory::Memory, registers::*};

    let mut random = fastrand::Rng::with_seed(6502);
    let mut ram = [0; 0x10000];
    random.fill(&mut ram);
    let mut peer = CPU::new(Memory::new(), Nmos6502);
    (0..=0xFFFF).for_each(|at| peer.memory.set_byte(at, ram[at as usize]));
    for opcode in 0..=255 {
        let row = Cpu::Nmos6502.decode(opcode);
        if row.documented
            || matches!(row.mnemonic, Jam | Ane | Sha | Shx | Shy | Tas)
            || opcode == 0xAB
        {
            continue;
        }
        for _ in 0..200 {
            let mut core = Core::new(Cpu::Nmos6502);
            let r = &mut core.registers;
            r.pc = random.u16(0x200..0xFF00);
            [r.s, r.a, r.x, r.y, r.p] = random.u64(..).to_le_bytes()[..5].try_into().unwrap();
            r.p &= !8;
            ram[r.pc as usize] = opcode;
            peer.memory.set_byte(r.pc, opcode);
            peer.registers = Registers {
                accumulator: r.a,
                index_x: r.x,
                index_y: r.y,
                stack_pointer: StackPointer(r.s),
                program_counter: r.pc,
                status: Status::from_bits_truncate(r.p),
                ..peer.registers
            };
            peer.cycles = 0;
            peer.single_step();
            core.step(&mut ram);
            let p = peer.registers;
            let bytes =
                [p.stack_pointer.0, p.accumulator, p.index_x, p.index_y, p.status.bits() | 0x30];
            assert_eq!(state(&core)[1..], bytes.map(u16::from), "{opcode:02X}");
            assert_eq!(core.registers.pc, p.program_counter, "{opcode:02X}");
            // The peer charges a read-modify-write for crossing a page; the chip always takes as long.
            let fixed = matches!(row.mnemonic, Slo | Rla | Sre | Rra | Dcp | Isc);
            assert_eq!(
                core.cycles,
                if fixed { row.cycles as u64 } else { peer.cycles },
                "{opcode:02X}"
            );
        }
        assert!(
            (0..=0xFFFF).all(|at| peer.memory.get_byte(at) == ram[at as usize]),
            "{opcode:02X}"
        );
    }
}

/// `code` at $0200, IRQ and NMI handlers that count at $10 and $11.
fn rig(cpu: Cpu, code: &[u8]) -> (Core, [u8; 0x10000]) {
    let mut ram = [0; 0x10000];
    ram[0x200..][..code.len()].copy_from_slice(code);
    ram[0x300..0x306].copy_from_slice(&[0xE6, 0x10, 0x40, 0xE6, 0x11, 0x40]);
    ram[0xFFFA..].copy_from_slice(&[0x03, 0x03, 0, 0, 0x00, 0x03]);
    ram[0xFFEE..0xFFF0].copy_from_slice(&[0x00, 0x03]);
    let mut core = Core::new(cpu);
    core.registers.pc = 0x200;
    (core, ram)
}

#[test]
fn an_irq_waits_for_one_instruction_after_cli_and_an_nmi_for_nothing() {
    for &cpu in CPUS {
        let (mut core, mut ram) = rig(cpu, &[0xF8, 0xEA, 0x58, 0xE8, 0xE8]); // sed nop cli inx inx
        core.registers.p |= 4;
        core.irq = true;
        while core.run(&mut ram, 1000) != Event::Irq {}
        assert_eq!((core.registers.pc, core.registers.x, core.cycles), (0x300, 1, 15), "{cpu}");
        assert_eq!(ram[0x1FD..0x200], [0x28, 0x04, 0x02], "{cpu}");
        assert_eq!(core.registers.p & 8 != 0, cpu == Cpu::Nmos6502);
        core.nmi(&mut ram);
        assert_eq!(core.run_to(&mut ram, 0x205, 100, None), Stop::Reached);
        assert_eq!((ram[0x10], ram[0x11], core.registers.s), (1, 1, 0xFF), "{cpu}");
    }
}

#[test]
fn wai_sleeps_until_an_irq_and_stp_and_jam_halt() {
    for &cpu in &CPUS[1..] {
        let (mut core, mut ram) = rig(cpu, &[0xCB, 0xDB]);
        assert_eq!(core.run_to(&mut ram, 0, 1000, Some(500)), Stop::Stopped);
        assert_eq!((ram[0x10], core.cycles), (1, 500 + 7 + 5 + 6 + 3));
    }
    let (mut core, mut ram) = rig(Cpu::Nmos6502, &[0xEA, 0x12]);
    assert_eq!(core.run_to(&mut ram, 0, 99, None), Stop::Jam { address: 0x201, opcode: 0x12 });
}

#[test]
fn unstable_stores_and_decimal_arr_behave_as_on_most_chips() {
    // ldx #$FF; ldy #1; shx $1200,y; ldx #$05; shx $12FF,y; sed; sec; lda #$FF; arr #$66
    let code = [
        0xA2, 0xFF, 0xA0, 1, 0x9E, 0, 0x12, 0xA2, 5, 0x9E, 0xFF, 0x12, 0xF8, 0x38, 0xA9, 0xFF,
        0x6B, 0x66,
    ];
    let (mut core, mut ram) = rig(Cpu::Nmos6502, &code);
    assert_eq!(core.run_to(&mut ram, 0x212, 99, None), Stop::Reached);
    assert_eq!((ram[0x1201], ram[0x0100], core.registers.a), (0x13, 0x01, 0x19));
}

#[test]
#[cfg(feature = "w65c816")]
fn native_mode_survives_interrupts_even_inside_a_block_move() {
    let code = [
        0x18, 0xFB, 0xC2, 0x30, // clc; xce; rep #$30
        0xA9, 0xFF, 0x00, 0xA2, 0x00, 0x02, 0xA0, 0x00,
        0x40, // lda #255; ldx #$0200; ldy #$4000
        0x54, 0, 0, 0x38, 0xFB, // mvn 0,0; sec; xce
    ];
    let (mut core, mut ram) = rig(Cpu::Wdc65816, &code);
    assert_eq!(core.run_to(&mut ram, 0x212, 9999, None), Stop::Reached);
    assert_eq!(core.cycles, 2 + 2 + 3 + 9 + 256 * 7 + 4);
    let (mut core, mut ram) = rig(Cpu::Wdc65816, &code);
    assert_eq!(core.run_to(&mut ram, 0x212, 9999, Some(100)), Stop::Reached);
    assert_eq!(ram[0x4000..0x4100], ram[0x200..0x300]);
    assert!(ram[0x10] > 15 && !core.registers.native && core.registers.b == 0xFF);
}

#[test]
fn random_bytes_never_panic_a_core() {
    let mut random = fastrand::Rng::with_seed(1);
    for &cpu in CPUS {
        let mut ram = [0; 0x10000];
        random.fill(&mut ram);
        let mut core = Core::new(cpu);
        for _ in 0..20_000 {
            core.registers.pc = random.u16(..);
            core.irq = random.bool();
            core.run(&mut ram, core.cycles + 40);
        }
        assert!(core.cycles > 100_000);
    }
}

#[test]
#[cfg(feature = "w65c816")]
fn sixteen_bit_arithmetic_gives_the_right_value_and_flags() {
    use Mnemonic::*;
    use sweet16_asm::isa::Mode;

    let mut random = fastrand::Rng::with_seed(816);
    let mut ram = [0; 0x10000];
    for _ in 0..2000 {
        let mut word =
            || [0, 1, 0xFF, 0x100, 0x8000, 0xFFFF, random.u32(..0x10000)][random.usize(..7)];
        let (a, m, c) = (word(), word(), word() & 1);
        // Bit 16 of each result is the carry.
        for (mnemonic, result) in [
            (Adc, a + m + c),
            (Sbc, a + (m ^ 0xFFFF) + c),
            (Cmp, a + (m ^ 0xFFFF) + 1),
            (Cpx, a + (m ^ 0xFFFF) + 1),
            (Lda, m | c << 16),
            (And, a & m | c << 16),
            (Ora, a | m | c << 16),
            (Eor, a ^ m | c << 16),
            (Inc, (m + 1) & 0xFFFF | c << 16),
            (Dec, (m + 0xFFFF) & 0xFFFF | c << 16),
            (Asl, m << 1),
            (Rol, m << 1 | c),
            (Lsr, m >> 1 | (m & 1) << 16),
            (Ror, m >> 1 | c << 15 | (m & 1) << 16),
        ] {
            let opcode = Cpu::Wdc65816.encode(mnemonic, Mode::ZeroPage).unwrap();
            ram[..4].copy_from_slice(&[opcode, 2, m as u8, (m >> 8) as u8]);
            let mut core = Core::new(Cpu::Wdc65816);
            let r = &mut core.registers;
            (r.native, r.p, r.a, r.b) = (true, c as u8, a as u8, (a >> 8) as u8);
            (r.x, r.x_high) = (r.a, r.b);
            core.step(&mut ram);
            let r = core.registers;
            let value = match mnemonic {
                Cmp | Cpx => result as u16,
                Inc | Dec | Asl | Rol | Lsr | Ror => u16::from_le_bytes([ram[2], ram[3]]),
                _ => u16::from_le_bytes([r.a, r.b]),
            };
            let flags = (result >> 8) as u8 & 0x80
                | (u8::from(result as u16 == 0) * 2)
                | (result >> 16) as u8;
            assert_eq!((value, r.p & 0x83), (result as u16, flags), "{mnemonic:?} {a} {m} {c}");
        }
    }
}
