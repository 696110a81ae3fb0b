//! The host VM against the recorded vectors, and its two paths against each other.

use sweet16_asm::isa::{Extensions, Register};
use sweet16_runtime::{Stop, Vm};

use crate::{cells, json_lines, number};

#[test]
fn every_vector_passes_at_full_speed_and_step_by_step() {
    let mut x = 1u32;
    let mut next = || {
        x = (x * 75 + 74) % 65537;
        x as u8
    };
    let start: Vec<u8> = (0..0x800).map(|_| next()).collect();
    let cases = json_lines("tests/data/sweet16.jsonl");
    assert_eq!(cases.len(), 1629);
    for case in cases {
        let hex = case["code"].as_str().unwrap();
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let code: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
        let after: Vec<u16> = case["after"].as_array().unwrap().iter().map(number).collect();
        let mut written = start[..0x400].to_vec();
        cells(&case["writes"]).for_each(|(at, byte)| written[at - 0x4000] = byte);
        for (base, stride) in [(0, 1), (2, 100_000), (0xE0, 3)] {
            let mut vm = Vm::new().with_register_base(base);
            vm.write(0x4000, &start).write(number(&case["origin"]), &code);
            for (register, value) in
                Register::ALL.into_iter().zip(case["before"].as_array().unwrap())
            {
                vm.set_register(register, number(value));
            }
            let mut stop = vm.run(number(&case["origin"]), stride);
            while stop == Stop::Limit && vm.instructions() < 100_000 {
                stop = vm.resume(stride);
            }
            assert_eq!((stop, &vm.registers()[..]), (Stop::Returned, &after[..]), "{case}");
            assert!(vm.read(0x4000, 0x400) == written, "{case}");
        }
    }
}

#[test]
fn random_bytes_run_the_same_at_full_speed_and_step_by_step() {
    let mut random = fastrand::Rng::with_seed(16);
    for round in 0..30 {
        let extensions = [Extensions::None, Extensions::Kick, Extensions::Sweeter16][round % 3];
        let mut fast = Vm::new().with_extensions(extensions).with_register_base(random.u8(..=0xE0));
        random.fill(fast.memory_mut());
        let mut slow = fast.clone();
        for _ in 0..200 {
            // Half of the addresses lie at the edges of the zero page, where the paths part.
            let mut address =
                || if random.bool() { random.u16(..) } else { random.u16(..0x110).wrapping_sub(8) };
            for register in Register::ALL {
                let value = address();
                fast.set_register(register, value);
                slow.set_register(register, value);
            }
            let origin = address();
            let stop = fast.run(origin, 60);
            let mut slow_stop = slow.run(origin, 1);
            for _ in 1..60 {
                if slow_stop == Stop::Limit {
                    slow_stop = slow.resume(1);
                }
            }
            assert_eq!((stop, fast.instructions()), (slow_stop, slow.instructions()));
            assert!(fast.memory() == slow.memory(), "{fast:?}\n{slow:?}");
        }
    }
}

#[test]
fn set_r15_jumps_and_bk_can_be_resumed() {
    let mut vm = Vm::new();
    vm.write(0x2000, &[0x10, 7, 0, 0x1F, 0xFF, 0x2F]).write(0x3000, &[0x0A, 0xE0, 0x00]);
    assert_eq!(vm.run(0x2000, 99), Stop::Break { address: 0x3000 });
    assert_eq!(vm.resume(99), Stop::Returned);
    assert_eq!((vm.register(Register::R0), vm.register(Register::R15)), (8, 0x3003));
}

#[test]
fn kick_extensions_keep_the_status_around_a_routine_that_enters_sweet16() {
    let mut vm = Vm::new().with_extensions(Extensions::Kick).with_entry(0xF689);
    // SETM 1,$40FF; SETI 2,$40FF; INR 3; XJSR $3000; RTN
    vm.write(0x2000, &[0x0E, 0xFF, 0x40, 4, 0x0F, 0xFF, 0x40, 6, 0xE3, 0x0D, 0x2F, 0xFF, 0x00]);
    // lda #9; jsr entry; DCR 4; RTN; sta R5; rts
    vm.write(0x3000, &[0xA9, 9, 0x20, 0x89, 0xF6, 0xF4, 0x00, 0x85, 12, 0x60]);
    vm.write(0x40FF, &[0x12, 0x34]);
    assert_eq!(vm.run(0x2000, 99), Stop::Returned);
    assert_eq!(vm.registers()[1..6], [0x3412, 0x1234, 1, 0xFFFF, 9]);
    assert_eq!(vm.registers()[14..], [0x0600, 0x200D]);
}

#[test]
fn call_passes_inline_data_and_the_adjustments_keep_the_status() {
    let mut vm = Vm::new().with_extensions(Extensions::Sweeter16);
    // SET 10,$3000; CALL over 42; ADJ0 -2; ADJS 5; RTN
    vm.write(0x2000, &[0x1A, 0x00, 0x30, 0x0D, 1, 42, 0x0E, 0xFE, 0x0F, 5, 0x00]);
    vm.write(0x3000, &[0xC8, 0xB1, 32, 0x85, 2, 0x60]); // iny; lda (R15),y; sta R0; rts
    assert_eq!(vm.run(0x2000, 99), Stop::Returned);
    let r = vm.registers();
    assert_eq!((r[0], r[12], r[14]), (40, 5, 0x1400));
}
