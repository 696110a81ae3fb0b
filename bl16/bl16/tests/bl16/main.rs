//! 16BL through its public interface.

mod folders;
mod instructions;
mod language;
mod stops;

use bl16::{Game, Machine};

/// A machine that has run one frame of `source`, in which `;` stands for a line end.
fn run(source: &str) -> Machine {
    let mut machine = Machine::new(game(source));
    machine.frame(&[]).unwrap();
    machine
}

fn game(source: &str) -> Game {
    Game::from_source(&source.replace(';', "\n")).unwrap()
}

/// A seeded stream of numbers.
fn random(mut state: u32) -> impl FnMut() -> usize {
    move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 12) as usize
    }
}

/// A WAV file of two 16-bit stereo frames.
fn wav() -> Vec<u8> {
    let format = b"fmt \x10\0\0\0\x01\0\x02\0\x40\x1f\0\0\0\x7d\0\0\x04\0\x10\0";
    [&b"RIFF\x2c\0\0\0WAVE"[..], format, b"data\x08\0\0\0\0\x40\0\0\0\x80\0\x80"].concat()
}

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}
