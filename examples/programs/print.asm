// Printing from bytecode. Enter with a return stack (`sweet16 1 : 1`) and call these with BS.
// They use R0 and R8 to R11.
#importonce

.const CHROUT = $ffd2
.const CLEAR  = $93

.namespace print {
        .const at = 8; .const rest = 9; .const digit = 10; .const power = 11

// The zero-terminated PETSCII at R0.
text:   st at
!:      ldi at
        bz !+
        xjsr character
        br !-
!:      rs

// R0 in decimal.
number: st rest
        set at : powers
!:      lddi at                 // skip the powers of ten that are too large, but for the last
        st power
        dcr 0
        bz next
        ld rest
        cpr power
        bnc !-
next:   set digit : '0' - 1
        ld rest
!:      inr digit
        sub power
        bc !-
        add power
        st rest
        ld digit
        xjsr character
        lddi at
        st power
        bnz next
        rs

// The character in R0. This one is 6502 code, for XJSR.
character:
        lda Sweet16_RL(0)
        jmp CHROUT

powers: .word 10000, 1000, 100, 10, 1, 0
}
