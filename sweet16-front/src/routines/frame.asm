// The way into and out of a routine that is called with BS but does its work in 6502 code.
//
// RTN gives the processor back the A, X, Y and P that it had at the program's own entry, and the
// program's own RTN must find them again. So they wait on the stack, and are saved anew at the end.

// Starts a routine. It ends with `jmp frame.leave`.
.macro Enter() {
        rtn
        php
        pha
        txa
        pha
        tya
        pha
        cld
}

leave:  pla
        tay
        pla
        tax
        pla
        plp
        sweet16
        ld 1                    // so that a branch after the BS tests the result
        rs
