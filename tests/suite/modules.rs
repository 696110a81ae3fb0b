//! `module!` and `.use`.

use sweet16::{Assembler, Engine, Machine, Program, Register, assemble, module, program};

mod parts {
    const STEP: u16 = 5;
    const PRIMES: [u8; 4] = [2, 3, 5, 7];
    const NAME: &str = "ab";
    const BORDER: u16 = 0xD020;
    pub const LINE: u32 = line!() + 13;

    sweet16::module! {
        step {
        up: SET 0, STEP; ADD 1; ST 1; RS;
        }

        /// Uses a module that its own users cannot name.
        pub score {
            .use step;
            .const SIZE = primes_end - primes;
            .macro Border(COLOUR) { lda #COLOUR + PRIMES[0]; sta BORDER; .text ..NAME }
            .pseudocommand load value { lda value }
        twice: BS step.up; BS step.up; RS;
        unused: SET 9, $1234; RS;
        primes: .byte ..PRIMES;
        more: .fill 2, PRIMES[i] * 2;
        primes_end:
        last_prime: SET 1, primes + { PRIMES.len() - 1 }; LDI 1; ST 1;
        done: RS;
        name: .text ..NAME;
        }

        pub(crate) other { .use super::parts::step as one; once: BS one.up; RS; }

        #[cfg(any())]
        pub absent { .use nowhere; }
    }
}

fn r1_after(program: &Program) -> u16 {
    let mut c64 = Machine::c64(program);
    assert!(c64.run(100_000).is_success());
    c64.register(Register::R1)
}

fn labels(program: &Program) -> Vec<&str> {
    let own = program.symbols().filter(|it| it.is_label && !it.name.starts_with("Sweet16_"));
    let mut names: Vec<_> = own.map(|symbol| symbol.name).collect();
    names.sort_unstable();
    names
}

#[test]
fn constants_resolve_where_the_module_is_written_on_every_engine() {
    const STEP: u16 = 100;
    macro_rules! on {
        ($module:path, $($setting:tt)*) => {
            program! { .use $module; $($setting)*; SWEET16 1, 1; SET 1, STEP; BS score.twice; RTN; rts }
        };
    }
    for program in [
        on!(parts::score, .engine fast; .trim),
        on!(self::parts::score, .engine compact),
        on!(crate::modules::parts::score, .engine native),
        on!(parts::score, * = 0x4000),
    ] {
        assert_eq!(r1_after(&program), 110);
    }
    assert_eq!(on!(parts::score, .engine native).engine_range(), None);
}

#[test]
fn a_module_is_linked_once_and_only_as_far_as_it_is_needed() {
    use parts::{other, score};
    let both = program! { .use score; .use other; .use score; SET 12, 0xC000; BS score.twice; BS other.once; RTN };
    assert_eq!(
        (r1_after(&both), labels(&both)),
        (15, vec!["other.once", "score.twice", "step.up"])
    );

    let data = program! { .use score as s; SET 12, 0xC000; BS s.last_prime; RTN };
    assert_eq!((r1_after(&data), labels(&data)), (7, vec!["s.done", "s.last_prime", "s.primes"]));
    assert_eq!(r1_after(&program! { .use score; SET 1, score.SIZE; RTN }), 6);

    assert_eq!(program! { .use score; rts }.to_prg(), program! { rts }.to_prg());
    assert_eq!(labels(&program! { .use score; .keep score.unused; rts }), ["score.unused"]);
    assert!(
        labels(&program! { .use score; .keep score; SWEET16 1, 1; RTN; rts })
            .contains(&"score.name")
    );
}

#[test]
fn a_module_s_macros_run_with_its_constants_and_the_caller_s_encoding() {
    let program = program! { .use parts::score; * = 0x1000; .encoding "ascii"; score.Border(1); score.load #2 };
    assert_eq!(program.bytes(), [0xA9, 3, 0x8D, 0x20, 0xD0, b'a', b'b', 0xA9, 2]);
}

#[test]
fn plain_6502_and_local_modules_work_too() {
    const COLOUR: u8 = 4;
    module! {
        paint { .use print; border: lda #COLOUR; jsr print.store; jmp @back; }
        print { store: sta 0x0400; rts; }
    }
    let program = program! { .use paint; jmp paint.border; back: inc 0x0400; rts; print: };
    let mut c64 = Machine::c64(&program);
    assert!(c64.run(1_000).is_success());
    assert_eq!(c64.read(0x0400, 1), [5]);
    assert!(program.symbol("paint.print.store").is_some());
}

#[test]
fn modules_reach_each_other_through_the_program() {
    module! {
        even { test: LD 1; BZ done; DCR 1; BR @odd.test; done: SET 1, 1; RS; }
        odd { test: LD 1; BZ done; DCR 1; BR @even.test; done: RS; }
    }
    assert_eq!(
        r1_after(&program! { .use even; .use odd; SET 12, 0xC000; SET 1, 6; BS even.test; RTN }),
        1
    );
}

#[test]
fn a_module_can_choose_the_extension_set() {
    module! { fetch { word: SETM 1, value; RS; value: .word 77; } }
    assert_eq!(r1_after(&program! { .use fetch; SET 12, 0xC000; BS fetch.word; RTN }), 77);
}

#[test]
fn lines_name_the_file_of_their_tokens() {
    let program = program! { .use parts::score; .use sweet16::routines::math; SWEET16 1, 1; BS score.twice; BS math.or; RTN; rts };
    let line = |label| program.line_at(program.symbol(label).unwrap()).unwrap();
    assert_eq!((line("score.twice").file, line("score.twice").line), (file!(), parts::LINE));
    assert_eq!(line("math.or").file, "<sweet16>/routines/frame.asm");
    let shared = crate::rig::with_helper! { jsr helper; rts; };
    assert!(shared.line_at(shared.symbol("helper").unwrap()).unwrap().file.ends_with("rig.rs"));
}

#[test]
fn a_file_can_use_only_our_routines() {
    let error = |source| assemble(source).unwrap_err().to_string();
    assert!(error(".use sweet16::routines::maths\nrts").contains("math, memory"));
    assert!(error(".keep 5\nrts").contains("only a label or a module"));
}

const ENGINES: [Engine; 3] = [Engine::Fast, Engine::Compact, Engine::Native];

#[test]
fn what_the_linker_adds_joins_the_named_segment_that_has_the_code() {
    let source = r#".use sweet16::routines::math
        .file [name="a.prg", segments="Up, Code, Data"]
        .segment Up [start=$801]; BasicUpstart(go)
        .segment Data [start=$2000]; seven: .word 7
        .segment Code [start=$810]
        go: sweet16 : 1 : 1; set 1 : 6; set 3 : seven; lddi 3; st 2; bs math.multiply; st 1; rtn; rts"#;
    for engine in ENGINES {
        let assembly = Assembler::new().engine(engine).assemble(source).unwrap();
        let prg = assembly.program().to_prg();
        assert_eq!(assembly.outputs().collect::<Vec<_>>(), [("a.prg", &prg[..])]);
        assert_eq!(r1_after(assembly.program()), 42, "{engine}");
    }
}

#[test]
fn keeping_a_module_keeps_each_routine_with_an_entry() {
    for (module, routines) in [
        ("memory", "copy fill"),
        ("math", "multiply divide"),
        ("print", "text decimal padded hex"),
        ("random", "next below"),
    ] {
        for engine in ENGINES {
            let source =
                format!(".use sweet16::routines::{module}; .keep {module}; sweet16; rtn; rts");
            let program = Assembler::new().engine(engine).assemble(&source).unwrap().into_program();
            for routine in routines.split(' ') {
                let mut machine = Machine::c64(&program);
                machine.set_register(Register::R1, 0x4000).set_register(Register::R2, 5);
                let call = machine.call(&format!("{module}.{routine}"), 1_000_000);
                assert!(call.is_success(), "{module}.{routine} on {engine}: {call}");
            }
        }
    }
}

#[test]
fn trimmed_interpreters_can_share_a_subroutine() {
    for (first, second) in [("compact", "fast"), ("fast", "compact")] {
        let source = format!(
            ".use sweet16::routines::math; .trim
             .engine {first}; sweet16 : 1 : 1; set 1 : 2; bs step; rtn
             .engine {second}; sweet16 : 1 : 1; bs step; ld 1; add 1; st 1; rtn; rts
             .engine {first}; step: inr 1; set 2 : 3; bs math.multiply; st 1; rs"
        );
        assert_eq!(r1_after(&assemble(&source).unwrap()), 60);
    }
}

mod spliced {
    pub const CODE: [u8; 4] = sweet16::sweet16! { SET 1, 77; INR 1 };

    sweet16::module! { pub raw { go: .byte ..CODE; more: INR 1; RS; } }
}

#[test]
fn bytecode_from_rust_runs_trimmed_and_in_a_module() {
    use spliced::CODE;
    assert_eq!(r1_after(&program! { .trim; SWEET16; .byte ..CODE; RTN; rts }), 78);
    assert_eq!(r1_after(&program! { .trim; SWEET16; BR on; on: .byte ..CODE; RTN; rts }), 78);
    assert_eq!(r1_after(&program! { .trim; SWEET16; SET 1, 1; .byte CODE[3]; RTN; rts }), 2);
    assert_eq!(r1_after(&program! { .trim; .engine compact; SWEET16; .byte ..CODE; RTN; rts }), 78);
    assert_eq!(
        r1_after(&program! { .use spliced::raw; .trim; SWEET16 1, 1; BS raw.go; RTN; rts }),
        79
    );
    assert_eq!(r1_after(&program! { .trim; .cpu 65816; SWEET16; .byte ..CODE; RTN; rts }), 78);
    let data = program! { .trim; .engine compact; SWEET16; BR on; .byte ..CODE; on: RTN; rts };
    assert!(data.engine_range().unwrap().count() < 300);
}

#[test]
fn code_after_a_module_is_under_none_of_its_labels() {
    sweet16::module! { counter { up: INR 1; RS; } }
    let interpreted = program! { .use counter; SWEET16 1, 1; BS counter.up; INR 2; RTN; rts };
    let native =
        program! { .engine native; .use counter; SWEET16 1, 1; BS counter.up; INR 2; RTN; rts };
    for program in [interpreted, native] {
        let profile = sweet16_runtime::Debugger::new(Machine::c64(&program)).profile();
        assert!(profile.labels.iter().any(|cost| cost.name == "(no label)"), "{profile:?}");
    }
}
