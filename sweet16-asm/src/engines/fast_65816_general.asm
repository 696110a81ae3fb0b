// The 65816 interpreter's path for any register operation that has no handler of its own: one on R14
// or R15, one with R0 as the pointer, or one that a patch has brought in.
//
// Every register is written out first. A routine then starts with X the offset of the register that
// the opcode names, a 16-bit accumulator and the carry clear.

general:
        and #$1e
        sta R14H
        tax
        sty R15L
        lda (R15L)
        lsr
        lsr
        lsr
        and #$1e
        Wide()
        tay
        lda routines - 2,y
        sta routine + 1
routine:
        jsr $0000
        Narrow()
        jmp resume

routines:
        .word any_set, any_ld, any_st, any_ldi, any_sti, any_lddi, any_stdi, any_popi
        .word any_stpi, any_add, any_sub, any_popdi, any_cpr, any_inr, any_dcr

        .a16
any_set:
        inc R15L
        lda (R15L)
        inc R15L
        bra put
any_st: lda R0L
put:    sta R0L,x
        rts

any_ld: lda R0L,x
        sta R0L
        rts

any_add:
        lda R0L
        adc R0L,x
        ldx #0
        bra result
any_sub:
        ldy #0
        bra subtract
any_cpr:
        ldy #2 * 13
subtract:
        sec
        lda R0L
        sbc R0L,x
        tyx
result: sta R0L,x
        txa
        adc #0
        sep #$20
        sta R14H
        rts

any_inr:
        rep #$20
        inc R0L,x
        sep #$20
        rts

any_dcr:
        rep #$20
        dec R0L,x
        sep #$20
        rts

        .a8
any_lddi:
        jsr any_ldi
        lda (R0L,x)
        sta R0H
        bra any_inr
any_ldi:
        sep #$20
        lda (R0L,x)
        sta R0L
        stz R0H
        bra loaded

any_stdi:
        jsr any_sti
        lda R0H
        bra store
any_sti:
        sep #$20
        lda R0L
store:  sta (R0L,x)
loaded: stz R14H
        bra any_inr

any_stpi:
        jsr any_dcr
        lda R0L
        sta (R0L,x)
        bra popped

any_popdi:
        jsr any_dcr
        lda (R0L,x)
        bra pop
any_popi:
        tdc
pop:    xba
        jsr any_dcr
        lda (R0L,x)
        sta R0L
        xba
        sta R0H
popped: stz R14H
        rts
