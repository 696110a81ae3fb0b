// The parts of the fast interpreter that are reached only by JMP, and so may lie anywhere: SET, the
// calls, the slow paths, and the ways in and out. `fast.asm` has the conventions.

        .movable
set_stpi:
        tax
        bcs stpi
.if (USES_SET) {
        cpy #$fd                // one test covers the operand and the next opcode
        bcs set_anywhere
        iny
        lda (R15L),y
        sta SET_L,x
        iny
        lda (R15L),y
        sta SET_H,x
        iny
        jmp fetch
} else jmp missing

stpi:
.if (USES_STPI) {
        Decrement(SET_L, SET_H)
        lda R0L
        sta (SET_L,x)
        ldx #0
        jmp next
} else jmp missing

set_stpi_high:
        tax
        bcc set_anywhere
        jmp high

// The whole operand is read before any of it is stored, so SET R15 is a jump.
set_anywhere:
.if (USES_SET) {
        jsr operand
        pha
        jsr operand
        pha
        jsr publish
        pla
        sta SET_H,x
        pla
        sta SET_L,x
        jmp execute
} else jmp missing

        .movable
// ADD R0 is SWEET16's only shift.
ld_add_r0:
        tax
        bcs double
        jmp next
double:
.if (USES_ADD) {
        asl R0L
        rol R0H
        jmp added
} else jmp missing

        .movable
.if (USES_POPDI) {
popdi_anywhere:
        Decrement(LDI_L, LDI_H)
        lda (LDI_L,x)
        pha
        Decrement(LDI_L, LDI_H)
        lda (LDI_L,x)
        sta R0L
        pla
        sta R0H
        ldx #0
        jmp next
}

        .movable
on_bs:  NotPopi()
.if (USES_BS) {
        iny
        bne !+
        jsr turn_page
!:      ldx #0                  // an index, and the status that BS leaves
        tya
        sta (R12L,x)
        inc R12L
        bne !+
        inc R12H
!:      lda R15H
        sta (R12L,x)
        sec
        inc R12L
        bne !+
        inc R12H
!:      jmp take_offset
} else jmp missing

        .movable
on_rs:  NotPopi()
.if (USES_RS) {
        lda R12L
        sbc #1                  // and one more, for the carry is clear
        sta R12L
        bcs !+
        dec R12H
!:      ldy #1
        lda (R12L),y
        sta R15H
        sta fetch + 2
        dey
        lda (R12L),y
        tay
        jmp next
} else jmp missing

        .movable
// An operation on R14 or R15 needs them as the program sees them. So write them out, and run the
// handler of the same operation on R13 with our X. Y is set to run off its page, and every handler
// then ends at `new_page`, where we take over again.
high:
.if (USES_R14_R15) {
        tax
        and #$1e
        sta R14H
        sty R15L
        txa
        and #$e0
        ora #2 * 13
        sta jump + 1
        lda #$4c                // JMP
        sta new_page
        ldy #$ff
        txa
        jmp jump
after_high:
        lda #$2c                // BIT
        sta new_page
        cpx #$20
        bcs !+                  // the status is the register's own, or what was stored over it
        stx R14H
!:      jmp execute
} else jmp missing

        .movable
main:
.if (!BARE) {
        Enter()
        pla
        tay
        pla
        sta R15H
}
enter:  sta fetch + 2
        cld
        lda #0
        sta R15L
        lda R14H
        and #$1f
        ora #$80
        tax
        jmp next

        .movable
// Goes on from the registers in zero page.
execute:
        ldy R15L
        lda R15H
        jmp enter

        .movable
on_rtn: NotPopi()
        iny
        sty R15L
        bne !+
        inc R15H
!:      txa
        StoreStatus()
leave:  Leave()

        .movable
on_bk:  NotPopi()
        Break()

        .movable
// Makes the registers in zero page exact.
publish:
        sty R15L
        txa
        StoreStatus()
        rts

        .movable
// The next byte of bytecode.
operand:
        iny
        bne !+
        jsr turn_page
!:      lda (R15L),y
        rts

        .movable
turn_page:
        inc R15H
        inc fetch + 2
        rts

status: .byte 0

        .movable
.macro Adjust(low) {
        jsr operand
        AddSigned(low)
        jmp next
}

on_0d:  NotPopi()
.if (USES_XJSR || USES_CALL) jsr publish
.if (USES_XJSR) Xjsr() else .if (USES_CALL) Call() else jmp USES_NOP ? skip : missing

        .movable
on_0e:
.if (USES_EXTENSION) {
        bcc !+
        jmp high
!:      .if (USES_SETM) jsr publish
        .if (USES_SETM) SetFromMemory(1) else .if (USES_ADJ0) Adjust(R0L) else jmp missing
}

on_0f:  bcc !+
        jmp high
!:      .if (USES_SETI) jsr publish
        .if (USES_SETI) SetFromMemory(0) else .if (USES_ADJS) Adjust(R12L) else jmp USES_NOP ? skip : missing

        .movable
missing:
.if (TRIMMED || !USES_NOP) Missing()

        .movable
