//! Calling one routine: by label on a `Machine`, and by address on a `Vm`.

use sweet16_asm::Program;
use sweet16_asm::isa::Register;
use sweet16_runtime::{Machine, Stop, Vm};

use crate::assemble;

const R0: Register = Register::R0;
const R1: Register = Register::R1;
const R2: Register = Register::R2;
const R12: Register = Register::R12;

const ROUTINES: &str = "
    SWEET16 1, 1; BS double; RTN; rts
    SWEET16; BS times_four; RTN; rts
    SWEET16; BS visits; RTN; rts
    double: LD 1; ADD 1; ST 1; RS
    times_four: BS double; BS double; RS
    visits: RTN; inc $c000; SWEET16; INR 1; RS
    whole: SWEET16; LD 1; ADD 2; RTN; rts
    plain: stx $c001; adc $c001; rts
    table: .byte 1";

#[test]
fn a_routine_is_called_on_every_engine_and_machine() {
    let mut settings =
        vec![".engine fast", ".engine compact", ".engine native", ".trim", ".cpu 65c02"];
    settings.extend(cfg!(feature = "w65c816").then_some(".cpu 65816"));
    let mut random = fastrand::Rng::with_seed(12);
    for setting in settings {
        let program = assemble(&format!("{setting}\n{ROUTINES}"));
        for mut machine in [Machine::c64(&program), Machine::bare(&program)] {
            let (before, value) = (machine.cpu(), random.u16(..8000));
            machine.set_register(R1, value).set_register(R2, 5);
            for (label, r1) in [("double", 2 * value), ("times_four", 8 * value)] {
                let call = machine.call(label, 10_000);
                assert!(call.is_success() && call.cycles > 20, "{setting}: {call}");
                assert_eq!(machine.register(R1), r1, "{setting}");
            }
            assert_eq!(machine.call("visits", 10_000), Stop::Returned, "{setting}");
            assert_eq!(machine.call("whole", 10_000), Stop::Returned, "{setting}");
            assert_eq!((machine.register(R0), machine.memory()[0xC000]), (8 * value + 6, 1));
            assert_eq!((machine.cpu().pc, machine.cpu().s), (before.pc, before.s));
            assert!(machine.memory()[0x9F00..0xA000].iter().all(|&byte| byte == 0));
        }
    }
}

#[test]
fn a_call_borrows_only_the_plain_ram_of_its_machine() {
    let source = "SWEET16; BS where; RTN; rts; where: LD 12; ST 1; RS";
    for (target, ranges) in [
        ("c64", &[0x08..0xA0, 0xC0..0xD0][..]),
        ("apple2", &[0x08..0x96, 0..0]),
        ("x16", &[0x04..0x9F, 0..0]),
        ("bare", &[0x02..0xA0, 0xA0..0xFF]),
    ] {
        let program = assemble(&format!(".target {target}; .engine compact; {source}"));
        let first = program.load_address();
        let own = first >> 8..=(first + program.bytes().len() as u16 - 1) >> 8;
        let mut machine = Machine::new(&program);
        // Each page is taken once it has been borrowed, until there is none.
        for page in ranges.iter().flat_map(|it| it.clone().rev()).filter(|it| !own.contains(it)) {
            assert_eq!(machine.call("where", 10_000), Stop::Returned, "{target}");
            assert_eq!(machine.register(R1) >> 8, page, "{target}");
            machine.write(page << 8, &[1]);
        }
        assert!(machine.call("where", 10_000).to_string().contains("leave one free"), "{target}");
    }
}

#[test]
fn a_routine_of_a_module_is_called_on_every_machine() {
    let programs = ["SWEET16; RTN; rts", "SET 1, 1; RTN", "rts", "* = $2000; SWEET16; RTN; rts"];
    for target in ["c64", "apple2", "x16", "bare"] {
        for engine in ["fast", "fast; .trim", "compact", "compact; .trim", "native"] {
            for program in programs {
                let source = format!(
                    ".target {target}; .engine {engine}
                    .use sweet16::routines::math; .keep math.multiply; {program}"
                );
                let mut machine = Machine::new(&assemble(&source));
                let call =
                    machine.set_register(R1, 6).set_register(R2, 7).call("math.multiply", 50_000);
                assert!(call.is_success(), "{source}: {call}");
                assert_eq!(machine.register(R0), 42, "{source}");
            }
        }
    }
}

#[test]
fn a_packed_program_is_called_as_if_it_were_not() {
    let source = "SWEET16 1, 1; SET 1, 0; BS add; RTN; rts; term: .word 1; .fill 2000, 0
        .entry; add: SET 2, term; LDDI 2; ADD 1; ST 1; RS";
    for target in ["c64", "x16"] {
        for engine in ["fast", "compact", "native"] {
            let plain = assemble(&format!(".target {target}; .engine {engine}; {source}"));
            let packed = plain.pack().unwrap();
            let prg = Program::from_prg(&packed.to_prg()).unwrap();
            let prg = prg.with_debug_info(&packed.to_debug_info()).unwrap();
            let cycles = [&plain, &packed, &prg].map(|program| {
                let mut machine = Machine::new(program);
                machine.set_register(R1, 21).write(plain.symbol("term").unwrap(), &[100, 0]);
                let call = machine.call("add", 10_000);
                assert!(call.is_success(), "{target} {engine}: {call}");
                assert_eq!(machine.register(R1), 121, "{target} {engine}");
                assert_eq!((machine.run(10_000), machine.register(R1)), (Stop::Returned, 100));
                assert_eq!(machine.warnings(), []);
                call.cycles
            });
            assert_eq!(cycles, [cycles[0]; 3], "{target} {engine}");

            let mut machine = Machine::new(&packed);
            assert_eq!(machine.run(1000), Stop::Limit);
            let call = machine.call("add", 10_000);
            assert!(call == Stop::NoEntry && call.to_string().contains("unpacking"), "{call}");
            assert_eq!(machine.run(1_000_000), Stop::Returned);
            assert_eq!(
                (machine.call("add", 10_000).stop, machine.register(R1)),
                (Stop::Returned, 2)
            );
        }
    }
}

#[test]
fn a_damaged_packed_program_is_not_taken_apart() {
    let prg = assemble(".pack; rts; .fill 2000, i & 7").to_prg();
    let unpack = |prg: &[u8]| Program::from_prg(prg).ok()?.unpacked();
    assert!(unpack(&prg).is_some());
    assert!((0..prg.len()).all(|len| unpack(&prg[..len]).is_none()));
}

#[test]
fn a_call_of_6502_code_takes_its_registers_and_counts_its_cycles() {
    let mut bare = Machine::bare(&assemble(ROUTINES));
    let call = bare.set_a(40).set_x(1).set_carry(true).call("plain", 100);
    assert_eq!((call.cycles, bare.cpu().a), (6 + 4 + 4 + 6, 42));
    assert_eq!(bare.call("double", 10), Stop::Limit);
}

#[test]
fn calls_follow_a_run_and_work_in_bare_bytecode_and_on_a_given_stack() {
    for engine in ["fast", "compact"] {
        let source = "SET 1, 21; RTN; double: LD 1; ADD 1; ST 1; RS";
        let mut c64 = Machine::c64(&assemble(&format!(".engine {engine}; {source}")));
        assert_eq!(c64.run(10_000), Stop::Returned);
        assert_eq!(c64.set_register(R12, 0xC100).call("double", 1000), Stop::Returned);
        assert_eq!((c64.register(R1), c64.register(R12)), (42, 0xC100));
    }
}

#[test]
fn a_call_that_cannot_be_made_says_what_to_do() {
    let native = ".engine native; SWEET16 1, 1; SET 1, 3; BS twice; RTN; rts
        twice: LD 1; ADD 1; RS; unused: INR 1; RS";
    for (source, label, phrase) in [
        (ROUTINES, "duoble", "did you mean `double`?"),
        (ROUTINES, "table", "is data"),
        (native, "twice", "native code has no entry at `twice`"),
        (native, "unused", "native code has no entry at `unused`"),
    ] {
        let call = Machine::c64(&assemble(source)).call(label, 1000);
        assert!(call == Stop::NoEntry && call.to_string().contains(phrase), "{call}");
    }
}

#[test]
fn the_vm_calls_a_routine_and_notices_running_off_into_zeros() {
    let double = [0x21, 0xA1, 0x31, 0x0B];
    let mut vm = Vm::new();
    vm.write(0x2000, &double).set_register(R1, 21);
    assert_eq!((vm.call(0x2000, 100), vm.register(R1)), (Stop::Returned, 42));
    assert_eq!(vm.set_register(R12, 0xC000).run(0x2000, 100), Stop::RanOff { address: 1 });
    assert_eq!(vm.write(0x3000, &[0xE1]).run(0x3000, 100), Stop::RanOff { address: 0x3001 });
    assert_eq!(vm.write(0x3000, &[0x01, 9]).run(0x3000, 100), Stop::RanOff { address: 0x300B });
    // SET 1, $4000; SET 0, $E2; STI 1; SET 0, $3FFF; ST 15: it makes `INR 2; RTN` and goes there.
    let maker = [0x11, 0, 0x40, 0x10, 0xE2, 0, 0x51, 0x10, 0xFF, 0x3F, 0x3F];
    assert_eq!((vm.write(0x3000, &maker).run(0x3000, 100), vm.register(R2)), (Stop::Returned, 1));
    vm.memory_mut()[0x5000..][..4].copy_from_slice(&[0x11, 0, 0, 0]);
    assert_eq!(vm.write(0x5000, &[0x11, 5, 0]).run(0x5000, 100), Stop::Returned);
}
