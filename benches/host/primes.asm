// Counts the primes below 8192 with a sieve at $4000. The count ends up at $12.
        * = $0400
        lda #$40
        sta $11
        ldx #32
        ldy #0
        sty $10
        sty $12
        sty $13
        sty $15
        tya
clear:  sta ($10),y
        iny
        bne clear
        inc $11
        dex
        bne clear
        lda #2
        sta $14
try:    lda $14
        sta $10
        lda $15
        ora #$40
        sta $11
        lda ($10),y
        bne skip
        inc $12
        bne cross
        inc $13
cross:  clc
        lda $10
        adc $14
        sta $10
        lda $11
        adc $15
        sta $11
        cmp #$60
        bcs skip
        sta ($10),y
        bcc cross
skip:   inc $14
        bne try
        inc $15
        lda $15
        cmp #$20
        bne try
done:   jmp done
