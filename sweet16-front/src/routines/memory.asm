// Blocks of memory: R3 bytes, to the address in R2.

.use sweet16::routines::frame

.const R1L = Sweet16_RL(1);  .const R1H = Sweet16_RH(1)
.const R2L = Sweet16_RL(2);  .const R2H = Sweet16_RH(2)
.const R3L = Sweet16_RL(3);  .const R3H = Sweet16_RH(3)

// Copies from the address in R1. The two blocks may overlap.
copy: {
        frame.Enter()
        // A block that moves up must be copied from its end.
        lda R1L
        cmp R2L
        lda R1H
        sbc R2H
        bcc down

        ldy #0
        ldx R3H
        beq rest
page:   lda (R1L),y
        sta (R2L),y
        iny
        bne page
        inc R1H
        inc R2H
        dex
        bne page
rest:   ldx R3L
        beq done
byte:   lda (R1L),y
        sta (R2L),y
        iny
        dex
        bne byte
done:   jmp frame.leave

down:   lda R1H                 // the carry is clear
        adc R3H
        sta R1H
        lda R2H
        clc
        adc R3H
        sta R2H
        ldx R3H
        ldy R3L
        beq page_down
byte_down:
        dey
        lda (R1L),y
        sta (R2L),y
        tya
        bne byte_down
page_down:
        txa
        beq done
        dex
        dec R1H
        dec R2H
        jmp byte_down
}

// Fills with the low byte of R1.
fill: {
        frame.Enter()
        lda R1L
        ldy #0
        ldx R3H
        beq rest
page:   sta (R2L),y
        iny
        bne page
        inc R2H
        dex
        bne page
rest:   ldy R3L
        beq done
byte:   dey
        sta (R2L),y
        bne byte
done:   jmp frame.leave
}
