//! The limits that keep a bad source from taking the assembler, or rustc, with it.
//!
//! `docs/language.md` states them for users.

/// Text in all the files of one program, counting a file each time that it is included.
pub const SOURCE_BYTES: usize = crate::source::MAX_SOURCE_BYTES;
/// Files read for one program.
pub const FILES: usize = 4096;
/// Includes within includes.
pub const INCLUDE_DEPTH: usize = 32;
/// Blocks, brackets and prefix operators within each other, across includes.
pub const NESTING: usize = 100;
/// Operators on the longest path through one expression.
pub const EXPRESSION_DEPTH: u16 = 500;
/// The same two in a classic macro, whose arguments grow as it calls itself.
pub const NESTING_IN_MACRO: usize = 500;
pub const EXPRESSION_DEPTH_IN_MACRO: u16 = 20_000;
/// Macro calls and blocks within each other, as they are expanded.
pub const EXPANSION_DEPTH: usize = 256;
/// Function calls within each other.
pub const CALL_DEPTH: usize = 1000;
/// Function calls, with the blocks and operators between them.
pub const SCRIPT_DEPTH: usize = 20_000;
/// The stack for a source that has functions or classic macros. Only the part that is used takes memory.
pub const SCRIPT_STACK_BYTES: usize = 256 << 20;
/// Rounds of one loop.
pub const LOOP_ROUNDS: usize = 1 << 17;
/// Rounds of one loop that only computes.
pub const SCRIPT_LOOP_ROUNDS: usize = 1 << 20;
/// Statements and terms that macros and loops may add to those written.
pub const EXPANSION_STEPS: usize = 4_000_000;
/// How many terms and statements that only compute make one step.
pub const SCRIPT_STEPS_IN_A_STEP: usize = 16;
/// Bytes of all the texts and objects that scripts make.
pub const SCRIPT_BYTES: usize = 256 << 20;
/// Values in one list.
pub const LIST_VALUES: usize = 1 << 22;
/// Pixels of one picture.
pub const PICTURE_PIXELS: usize = 1 << 24;
/// Times that a source is expanded, for the addresses that its scripts use to settle.
pub const EXPANSION_ROUNDS: usize = 16;
/// Named segments.
pub const SEGMENTS: usize = 1024;
/// Bytes that segments and files copy in all.
pub const OUTPUT_BYTES: usize = 64 << 20;
/// Bytes of one text.
pub const TEXT_BYTES: usize = 1 << 16;
/// Bytes of one imported binary file, and of all data before layout.
pub const DATA_BYTES: usize = 16 << 20;
/// Passes for addresses to settle in.
pub const LAYOUT_PASSES: usize = 64;
/// Errors and warnings reported for one program.
pub const DIAGNOSTICS: usize = 200;
