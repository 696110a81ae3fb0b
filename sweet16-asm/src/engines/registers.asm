// The register file: sixteen little-endian words of zero page, from BASE.

.const R0L  = BASE              // the accumulator
.const R0H  = BASE + 1
.const R10L = BASE + 20         // the routine that CALL calls
.const R12L = BASE + 24         // the return stack, growing up
.const R12H = BASE + 25
.const R13L = BASE + 26         // the result of CPR
.const R13H = BASE + 27
.const R14H = BASE + 29         // the status: 2 x the result's register + the carry
.const R15L = BASE + 30         // the program counter
.const R15H = BASE + 31
