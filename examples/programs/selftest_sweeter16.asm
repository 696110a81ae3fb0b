// The self-test with Sweeter16's extensions, which cannot share a program with the Kick port's.

#import "checks.asm"

extensions:
        sweet16; set 0 : $100; adj0 -1; rtn;                        Expect("ADJ0", 0, $ff)
        sweet16; set 12 : $ff; adjs 127; rtn;                       Expect("ADJS", 12, $17e)
        sweet16; set 1 : 0; set 10 : fetch; call !+; .byte 42
!:      rtn;                                                        Expect("CALL", 1, 42)
        Total()

fetch:  ldy #1                  // the byte after the CALL
        lda (Sweet16_RL(15)),y
        sta Sweet16_RL(1)
        rts
