// Arithmetic and logic on R1 and R2, with the result in R1.

.use sweet16::routines::frame

.const R0L = Sweet16_RL(0);  .const R0H = Sweet16_RH(0)
.const R1L = Sweet16_RL(1);  .const R1H = Sweet16_RH(1)
.const R2L = Sweet16_RL(2);  .const R2H = Sweet16_RH(2)

// R1 times R2. The product's high word goes to R2.
//
// The high word grows in A and R0L. It shifts down into R1 as R1's own bits are used up.
multiply: {
        frame.Enter()
        lda #0
        sta R0L
        ldx #16
        lsr R1H
        ror R1L
next:   bcc shift
        tay
        clc
        lda R0L
        adc R2L
        sta R0L
        tya
        adc R2H
shift:  ror
        ror R0L
        ror R1H
        ror R1L
        dex
        bne next
        sta R2H
        lda R0L
        sta R2L
        jmp frame.leave
}

// R1 divided by R2, unsigned. The remainder goes to R2. By zero, the quotient is $FFFF and the
// remainder is R1.
//
// R1 shifts up into the remainder, in R0, and the bits of the quotient take its place.
divide: {
        frame.Enter()
        lda #0
        sta R0L
        sta R0H
        ldx #16
next:   asl R1L
        rol R1H
        rol R0L
        rol R0H
        lda R0L
        sec
        sbc R2L
        tay
        lda R0H
        sbc R2H
        bcc small
        sta R0H
        sty R0L
        inc R1L
small:  dex
        bne next
        lda R0L
        sta R2L
        lda R0H
        sta R2H
        jmp frame.leave
}

and: {
        frame.Enter()
        lda R1L;  and R2L;  sta R1L
        lda R1H;  and R2H;  sta R1H
        jmp frame.leave
}

or: {
        frame.Enter()
        lda R1L;  ora R2L;  sta R1L
        lda R1H;  ora R2H;  sta R1H
        jmp frame.leave
}

xor: {
        frame.Enter()
        lda R1L;  eor R2L;  sta R1L
        lda R1H;  eor R2H;  sta R1H
        jmp frame.leave
}

// Starts a shift: X is the count in R2, but at most 16, and with none the routine is done.
.macro Count() {
        frame.Enter()
        ldx #16
        lda R2H
        bne counted
        cpx R2L
        bcc counted
        ldx R2L
        bne counted
        jmp frame.leave
counted:
}

shift_left: {
        Count()
next:   asl R1L
        rol R1H
        dex
        bne next
        jmp frame.leave
}

shift_right: {
        Count()
next:   lsr R1H
        ror R1L
        dex
        bne next
        jmp frame.leave
}

shift_right_signed: {
        Count()
        lda R1H
next:   cmp #$80                // the sign into the carry
        ror
        ror R1L
        dex
        bne next
        sta R1H
        jmp frame.leave
}

// -1, 0 or 1, as R1 is less than, equal to or greater than R2 when both are signed.
compare_signed: {
        frame.Enter()
        ldx #0                  // the result's high byte; Y is its low byte
        ldy #1
        lda R1L
        sec
        sbc R2L
        sta R0L
        lda R1H
        sbc R2H
        sta R0H
        bvc signed
        eor #$80                // an overflow has flipped the sign
signed: asl
        bcs less
        lda R0L
        ora R0H
        bne done
        beq down
less:   dex
        dey
down:   dey
done:   sty R1L
        stx R1H
        jmp frame.leave
}
