// Text and numbers, written to screen memory at the address in R2, which moves on past them. The X16's
// screen is not in its memory, so there they are printed at the cursor, and R2 is left alone.

.use sweet16::routines::frame

.const R0L = Sweet16_RL(0);  .const R0H = Sweet16_RH(0)
.const R1L = Sweet16_RL(1);  .const R1H = Sweet16_RH(1)
.const R2L = Sweet16_RL(2);  .const R2H = Sweet16_RH(2)
.const R3L = Sweet16_RL(3)

// The text at the address in R1, up to a zero byte. R1 is left after that byte.
text: {
        frame.Enter()
        ldy #0
next:   lda (R1L),y
        inc R1L
        bne loaded
        inc R1H
loaded: tax
        beq done
        jsr put
        jmp next
done:   jmp frame.leave
}

// R1 in decimal, unsigned, with no leading zeros.
decimal:
        set 3 : 1

// The same with at least R3 digits, from 1 to 5.
padded: {
        frame.Enter()
        ldx #4                  // the place: 4 for ten thousands, 0 for ones
place:  ldy #0
subtract:
        lda R1L
        sec
        sbc powers_low,x
        sta R0L
        lda R1H
        sbc powers_high,x
        bcc counted
        sta R1H
        lda R0L
        sta R1L
        iny
        bne subtract
counted:
        cpx R3L
        bcc show
        tya
        beq next
        stx R3L                 // after the first digit, every place is shown
show:   jsr put_digit
next:   dex
        bpl place
        jmp frame.leave

powers_low:  .byte <1, <10, <100, <1000, <10000
powers_high: .byte >1, >10, >100, >1000, >10000
}

// R1 as four hex digits.
hex: {
        frame.Enter()
        lda R1H
        jsr put_byte
        lda R1L
        jsr put_byte
        jmp frame.leave
}

// The low byte of R1 as two.
hex_byte: {
        frame.Enter()
        lda R1L
        jsr put_byte
        jmp frame.leave
}

// 6502 subroutines, each of which runs on into the next. All keep X, and leave Y zero.
put_byte:
        pha
        lsr
        lsr
        lsr
        lsr
        tay
        jsr put_digit
        pla
        and #$0f
        tay
put_digit:
        lda digits,y
        ldy #0
put:
.if (Sweet16_Target == "x16") {
        jmp Sweet16_Print
} else {
        sta (R2L),y
        inc R2L
        bne !+
        inc R2H
!:      rts
}

// An Apple II may have no lower case.
digits: .text Sweet16_Target == "apple2" ? "0123456789ABCDEF" : "0123456789abcdef"
