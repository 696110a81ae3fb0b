// The fast interpreter, for the 6502 and the 65C02.
//
// Between two instructions:
//
//   Y      the low byte of the program counter. R15L is zero and R15H is the page, so the bytecode
//          is at (R15L),y. The operand of `fetch` holds the page too, which reads a cycle faster.
//   X      the status, in its low five bits. A register operation needs twice its opcode in X as
//          an index anyway, and those five bits are then the status that it has to leave. So most
//          operations spend nothing on the status, and R14H is written only on the way out.
//          X from $80 to $9F, which no operation leaves, means that R14H is still right.
//
// A handler starts with twice its opcode in A, and the bit that fell off in the carry. Opcodes $80
// apart therefore share a word of the table, and their handler's first branch parts them:
//
//   $0x  RTN, branches / POPI      $2x  LD / ADD      $4x  LDI / POPDI     $6x  LDDI / INR
//   $1x  SET / STPI                $3x  ST / SUB      $5x  STI / CPR       $7x  STDI / DCR
//
// Indexed zero-page addresses wrap, so a handler takes its row's offset away in the operand rather
// than masking X.

#import "registers.asm"
#import "saved.asm"
#import "extensions.asm"

.const BNC = $02
.const BNZ = $07

// With X twice the opcode, `LD_L,x` is the low byte of the register that LD or ADD names.
.const POPI_L = BASE;               .const POPI_H = BASE + 1
.const SET_L  = <BASE - 2 * $10;    .const SET_H  = <SET_L + 1
.const LD_L   = <BASE - 2 * $20;    .const LD_H   = <LD_L + 1
.const ST_L   = <BASE - 2 * $30;    .const ST_H   = <ST_L + 1
.const LDI_L  = <BASE - 2 * $40;    .const LDI_H  = <LDI_L + 1
.const STI_L  = <BASE - 2 * $50;    .const STI_H  = <STI_L + 1
.const LDDI_L = <BASE - 2 * $60;    .const LDDI_H = <LDDI_L + 1
.const STDI_L = <BASE - 2 * $70;    .const STDI_H = <STDI_L + 1

// Ends a handler that is within a branch of `fetch`. The test for a new page is also the jump back.
.macro Next() {
        iny
        bne fetch
        beq new_page
}

// Starts the handler of an opcode below $10 that is out of reach of POPI.
.macro NotPopi() {
        bcc ours
        jmp popi
ours:
}

.macro Decrement(low, high) {
        lda low,x
        bne same
        dec high,x
same:   dec low,x
}

// Adds the offset at (R15L),y, and one for the carry. Flipping Y's top bit makes it signed, and
// then the sum overflows exactly when it leaves the page, in either direction.
.macro AddOffset() {
        tya
        eor #$80
        adc (R15L),y
        eor #$80
        tay
}

// Points X at the register that the status names.
.macro FindResult() {
        stx status
        txa
        and #$1e
        tax
}

// Writes X out to R14H, unless that is still right.
.macro StoreStatus() {
        txa
        eor #$80
        cmp #$20
        bcc kept
        and #$1f
        sta R14H
kept:
}

// ---------------------------------------------------------------------------------------------
// The table. It fills a page, so that dispatch only has to store the low byte of an address.

.macro Row(r0, others, r14_r15) {
        .word r0
        .fillword 13, others
        .fillword 2, r14_r15
}

        .align $100
table:  .word on_rtn, on_br, on_bnc, on_bc, on_bp, on_bm, on_bz, on_bnz
        .word on_bm1, on_bnm1, on_bk, on_rs, on_bs, on_0d, on_0e, on_0f
        Row(set_stpi, set_stpi, set_stpi_high)
        Row(ld_add_r0, ld_add, high)
        Row(st_sub, st_sub, high)
        Row(ldi_popdi_r0, ldi_popdi, high)
        Row(sti_cpr, sti_cpr, high)
        Row(lddi_inr_r0, lddi_inr, high)
        Row(stdi_dcr, stdi_dcr, high)

// ---------------------------------------------------------------------------------------------
// The busiest handlers. They share the next page with `fetch`, where a branch takes three cycles.

st_sub: tax
        bcs sub
.if (USES_ST) {
        lda R0L
        sta ST_L,x
        lda R0H
        sta ST_H,x
        Next()
} else jmp missing

sub:
.if (USES_SUB) {
        lda R0L                 // the dispatch left the carry set
        sbc ST_L,x
        sta R0L
        lda R0H
        sbc ST_H,x
        sta R0H
        ldx #1
        bcs next                // subtractions mostly do not borrow
        dex
        bcc next
} else jmp missing

ld_add: tax
        bcs add
.if (USES_LD) {
        lda LD_L,x
        sta R0L
        lda LD_H,x
        sta R0H
        Next()
} else jmp missing

add:
.if (USES_ADD) {
        clc
        lda R0L
        adc LD_L,x
        sta R0L
        lda R0H
        adc LD_H,x
        sta R0H
added:  ldx #0
        bcs carried
        Next()
carried:
        inx
        bne next
} else jmp missing

sti_cpr:
        tax
        bcc sti
.if (USES_CPR) {
        lda R0L
        sbc STI_L,x
        sta R13L
        lda R0H
        sbc STI_H,x
        sta R13H
        lda #13
        rol
        tax
        // BC or BNC nearly always follows, so look for them here. Their low bit is the carry that
        // they want, and so is the status's: one EOR both recognises the branch and decides it.
        iny
        beq new_page
        .probe step_paged
        eor (R15L),y
        cmp #26 ^ BNC
        beq take
        cmp #27 ^ BNC
        bne refetch
        iny
        bne next
        jmp skip_on_new_page
} else jmp missing

sti:
.if (USES_STI) {
        lda R0L
        sta (STI_L,x)
        inc STI_L,x
        beq sti_carry
sti_done:
        ldx #0
} else jmp missing

next:   iny
        bne fetch
new_page:
.if (USES_R14_R15) bit after_high       // `high` turns this into a JMP
next_page:
        inc R15H
        inc refetch + 2
fetch:  .probe step_paged
refetch:
        lda.a $0000,y
decode: asl
        sta jump + 1
jump:   jmp (table)

.if (USES_STI) {
sti_carry:
        inc STI_H,x
        jmp sti_done
}

stdi_dcr:
        tax
        bcc stdi
.if (USES_DCR) {
        lda STDI_L,x
        beq dcr_borrow
dcr_low:
        dec STDI_L,x
        beq next
        // The register is not zero, so the BNZ that ends a counted loop is known to be taken.
        iny
        beq new_page
        .probe step_paged
        lda (R15L),y
        cmp #BNZ
        bne decode
} else jmp missing

// Takes the branch whose opcode is at Y. The carry must be set.
take:   iny
        beq take_on_new_page
take_offset:
        AddOffset()
        bvc fetch
other_page:
        bpl next_page           // forward lands in the first half of a page, back in the second
        dec R15H
        dec refetch + 2
        bvs fetch

.if (USES_DCR) {
dcr_borrow:
        dec STDI_H,x
        bcs dcr_low
}

lddi_inr:
        tax
        bcc lddi
inr:
.if (USES_INR) {
        inc LDDI_L,x
        bne next
        inc LDDI_H,x
        bcs next
} else jmp missing

ldi_popdi:
        tax
        bcs popdi
ldi:
.if (USES_LDI) {
        lda (LDI_L,x)
        sta R0L
        lda #0
        sta R0H
        inc LDI_L,x
        beq ldi_carry
        tax
        Next()
ldi_carry:
        inc LDI_H,x
        tax
        jmp next
} else jmp missing

take_on_new_page:
        jsr turn_page
        bcs take_offset

// ---------------------------------------------------------------------------------------------
// Words in memory. They go a byte at a time, as Wozniak's do, which shows when the pointer is R0.

stdi:
.if (USES_STDI) {
        lda R0L
        sta (STDI_L,x)
        inc STDI_L,x
        bne !+
        inc STDI_H,x
!:      lda R0H
        sta (STDI_L,x)
        inc STDI_L,x
        bne !+
        inc STDI_H,x
!:      ldx #0
        jmp next
} else jmp missing

lddi:
.if (USES_LDDI) {
        lda (LDDI_L,x)
lddi_rest:
        sta R0L
        inc LDDI_L,x
        bne !+
        inc LDDI_H,x
!:      lda (LDDI_L,x)
        sta R0H
        inc LDDI_L,x
        bne !+
        inc LDDI_H,x
!:      ldx #0
        jmp next
} else jmp missing

// R0 is cleared above its first byte before that byte serves as the pointer to the second.
lddi_inr_r0:
        tax
        bcs inr
.if (USES_LDDI) {
        lda (LDDI_L,x)
        ldx #0
        stx R0H
        ldx #2 * $60
        bne lddi_rest
} else jmp missing

popdi:
.if (USES_POPDI) {
        lda LDI_L,x
        cmp #2
        bcc popdi_slowly
        dec LDI_L,x             // neither step borrows
        lda (LDI_L,x)
        sta R0H
        dec LDI_L,x
        lda (LDI_L,x)
        sta R0L
        ldx #0
        jmp next
} else jmp missing

ldi_popdi_r0:
        tax
        bcs popdi_slowly
        jmp ldi
popdi_slowly:
        jmp USES_POPDI ? popdi_anywhere : missing

// ---------------------------------------------------------------------------------------------
// Branches. They are out of reach of `fetch`, and have a dispatch of their own that is no slower.

on_bp:  bcs popi
.if (USES_BP) {
        FindResult()
        lda R0H,x
        bpl restore_and_take
        bmi restore_and_skip
} else jmp missing

on_bm:  bcs popi
.if (USES_BM) {
        FindResult()
        lda R0H,x
        bmi restore_and_take
        bpl restore_and_skip
} else jmp missing

on_bz:  bcs popi
.if (USES_BZ) {
        FindResult()
        lda R0L,x
        ora R0H,x
        beq restore_and_take
        bne restore_and_skip
} else jmp missing

popi:
.if (USES_POPI) {
        tax
        Decrement(POPI_L, POPI_H)
        lda (POPI_L,x)
        sta R0L
        ldx #0
        stx R0H
        beq skipped
} else jmp missing

on_br:  bcs popi
        bcc set_and_take

on_bnc: bcs popi
        txa
        lsr
        bcc set_and_take
        bcs skip

on_bnz: bcs popi
.if (USES_BNZ) {
        FindResult()
        lda R0L,x
        ora R0H,x
        beq restore_and_skip
} else jmp missing

restore_and_take:
        ldx status
set_and_take:
        sec
take_here:
        iny
        beq take_far
        AddOffset()
        bvs page_far
fetch_here:
        .probe step_paged
        lda (R15L),y
        asl
        sta jump_here + 1
jump_here:
        jmp (table)

on_bc:  bcs popi
        txa
        lsr
        bcs take_here
skip:   iny
        beq skip_on_new_page
skipped:
        iny
        bne fetch_here
        jmp new_page

restore_and_skip:
        ldx status
        jmp skip

skip_on_new_page:
        iny
        jmp next_page
take_far:
        jmp take_on_new_page
page_far:
        jmp other_page

on_bm1: bcs popi
.if (USES_BM1) {
        FindResult()
        lda R0L,x
        and R0H,x
        eor #$ff
        beq restore_and_take
        bne restore_and_skip
} else jmp missing

on_bnm1:
        NotPopi()
.if (USES_BNM1) {
        FindResult()
        lda R0L,x
        and R0H,x
        eor #$ff
        bne restore_and_take
        beq restore_and_skip
} else jmp missing

// ---------------------------------------------------------------------------------------------
// The rest is reached only by JMP, and may lie anywhere.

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
        sta refetch + 2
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
enter:  sta refetch + 2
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
!:      StoreStatus()
leave:  Leave()

        .movable
on_bk:  NotPopi()
.if (USES_BK) {
        jsr publish
        .probe break
        brk
        nop                     // an RTI skips this byte
        jmp execute
} else jmp missing

        .movable
// Makes the registers in zero page exact.
publish:
        sty R15L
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
        inc refetch + 2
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
