//! The points at which native code meets other code, and values must be in their own registers.

use super::constant::Constant;

/// What a branch asks about the register that the status names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Zero,
    Negative,
    MinusOne,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handover {
    /// `SWEET16`.
    Enter,
    /// A call or a return arrives at this line.
    Arrive(usize),
    /// BS as a JSR to this line. A deep one first looks at how full the processor's stack is.
    Call { routine: usize, deep: bool },
    /// RS as an RTS.
    Return,
    /// BS to this line, once the return address is on R12's stack.
    Jump(usize),
    /// RS through R12: a jump to the address that has been popped into R15.
    Resume,
    /// RTN.
    Leave,
    /// XJSR to an address, or CALL to the address in R10.
    Routine { address: Option<Constant>, keep_status: bool },
    /// BK.
    Break,
    /// `.break`.
    Breakpoint,
    /// No code: the registers are only brought up to date.
    Settle,
    /// Tests whichever register the status names, and leaves the answer in bit 0 of R15.
    Ask(Question),
    /// The second read of `LDDI 0`, which is in zero page and so may be of a register.
    ReadThroughR0,
}
