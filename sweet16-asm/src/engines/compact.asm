// The compact interpreter. It does not modify itself and has no variables, so it can live in ROM,
// at any address.
//
// Every register is in zero page all the time. Between two instructions Y is zero, which serves as
// an index, as a high byte and as the status that names R0. Within one, X is the offset of the
// register that the opcode names, and Y that of a second register where code is shared.
//
// The caller's P, A, X and Y wait on the processor's stack, under which the return address stays.
//
// There is no table. An ASL puts one bit of the opcode in the carry and the next in the sign, so two
// branches tell four operations apart: smaller than a table and its dispatch, and quicker too.

#import "registers.asm"
#import "extensions.asm"

.const BK = $0a
.const RS = $0b
.const BS = $0c

// What an entry saves is on the stack already, out of the way of any other.
.macro PushSaved() {}
.macro PullSaved() {}

.const USES_TESTS = USES_BP || USES_BM || USES_BZ || USES_BNZ || USES_BM1 || USES_BNM1

// ---------------------------------------------------------------------------------------------
// Opcodes below $10. X is the opcode, and R15 has moved on to the byte after it.

rtn:
.if (BARE) {
        .probe return
        rts
} else {
        tsx                     // with P above it, the return address makes a frame for RTI
        lda R15L
        sta $0105,x
        lda R15H                // a PRG has no tables, so `probe::recognise` knows these four by sight
        sta $0106,x
        .probe return
        pla
        tay
        pla
        tax
        pla
        rti
}

// RS, BS and the opcodes above them. RS is POPDI R12 into R15, and BS is STDI R12 from R15.
calls:  cpx #BS + 1
.if (USES_NOP) bcs next else bcs extension_far
        cpx #BS
        ldx #2 * 12
        ldy #2 * 15
        bcs bs
        jmp USES_RS ? pop_word : missing
bs:
.if (USES_BS) {
        jsr store_word
        ldy #0
        sty R14H
        beq take
} else jmp missing

.if (!USES_NOP) {
extension_far:
        jmp USES_EXTENSION ? extension : missing
}

control:
        cmp #BK
        beq bk
        tax
        inc R15L
        bne !+
        inc R15H
!:      cmp #4
        bcs other
        dex
        bmi rtn
        beq take
        // An odd opcode branches if its condition holds, and an even one if it does not.
        eor R14H
decide: lsr
        bcs next
take:   lda (R15L),y
        bpl !+
        dec R15H
!:      clc
        adc R15L
        sta R15L
        bcc next
        inc R15H
        bcs next

other:  cmp #RS
        bcs calls
.if (USES_TESTS) {
        // The condition goes into the carry: negative, not zero, or not minus one.
        tay
        lda R14H
        and #$1e
        tax
        lda R0H,x
        cpy #6
        bcc sign
        cpy #8
        bcc zero
        and R0L,x
        eor #$ff
        bcs any
zero:   ora R0L,x
any:    cmp #1
        .byte $24               // a BIT, to skip the next byte
sign:   asl
        tya
        ldy #0
        adc #0
        bcc decide
} else jmp missing

bk:
.if (USES_BK) {
        .probe break
        brk
        nop                     // an RTI skips this byte
} else jmp missing

// ---------------------------------------------------------------------------------------------
// The loop.

execute:
        cld
reset:  ldy #0
next:   inc R15L
        bne fetch
        inc R15H
fetch:  .probe step
        lda (R15L),y
        cmp #$10
        bcc control
        asl
        and #$1e
        tax
        stx R14H
        lda (R15L),y
        cmp #$40
        bcs upper
        cmp #$30
        bcs st
        cmp #$20
        bcc set

.if (USES_LD) {
        lda R0L,x
        sta R0L
        lda R0H,x
        sta R0H
        bcs next
} else jmp missing

set:
.if (USES_SET) {
        // The whole operand is read before any of it is stored, so SET R15 is a jump.
        jsr operand
        pha
        jsr operand
        sta R0H,x
        pla
        sta R0L,x
        bcc next
} else jmp missing

st:
.if (USES_ST) {
        lda R0L
        sta R0L,x
        lda R0H
        sta R0H,x
to_next:
        bcs next
} else jmp missing

upper:  asl
        bcs high
        // $4x to $7x: the carry will say a word, and the sign a store.
        sty R14H
        asl
        asl
        bmi store
.if (USES_LDI || USES_LDDI) {
        lda (R0L,x)
        sta R0L
        sty R0H
        bcc inr
        jsr increment
        lda (R0L,x)
        sta R0H
        bcs inr
} else jmp missing

store:
.if (USES_STI || USES_STDI) {
        lda R0L
        bcc !+
        jsr store_byte
        lda R0H
!:      sta (R0L,x)
} else jmp missing

inr:    jsr increment
done:   jmp reset

high:   bmi top
        asl
        asl
        bcs arithmetic
        sty R14H
        bmi stpi
        tya                     // POPI is POPDI with a high byte of zero
        beq pop

top:    asl
        asl
        bcs count
        bmi cpr
        sty R14H
pop_word:
.if (USES_POPDI || USES_RS) {
        jsr decrement
        lda (R0L,x)
} else jmp missing
pop:
.if (USES_POPI || USES_POPDI || USES_RS) {
        pha
        jsr decrement
        lda (R0L,x)
put:    sta.a R0L,y
        pla
        sta.a R0H,y
        jmp reset
} else jmp missing

stpi:
.if (USES_STPI) {
        jsr decrement
        lda R0L
        sta (R0L,x)
        bcc done
} else jmp missing

count:  bpl inr
        jsr decrement
        bcs done

arithmetic:
        bmi sub
.if (USES_ADD) {
        clc
        lda R0L
        adc R0L,x
        sta R0L
        lda R0H
        adc R0H,x
        jmp result
} else jmp missing

cpr:    ldy #2 * 13
sub:
.if (USES_SUB || USES_CPR) {
        sec
        lda R0L
        sbc R0L,x
        sta.a R0L,y
        lda R0H
        sbc R0H,x
} else jmp missing
result: sta.a R0H,y
        tya
        adc #0
        sta R14H
        bcc done

// ---------------------------------------------------------------------------------------------
// The entry. With nowhere to keep A, X, Y and P from one visit to the next, `main + 3` saves them too.

main:
.if (!BARE) {
        jmp main + 3
        php
        pha
        txa
        pha
        tya
        pha
        tsx
        lda $0105,x
        sta R15L
        lda $0106,x
        sta R15H
        jmp execute
}

// ---------------------------------------------------------------------------------------------
// Subroutines. None changes the carry.

.if (USES_BS) {
store_word:
        lda R15L
        jsr store_byte
        lda R15H
}
store_byte:
        sta (R0L,x)
increment:
        inc R0L,x
        bne !+
        inc R0H,x
!:      rts

decrement:
        lda R0L,x
        bne !+
        dec R0H,x
!:      dec R0L,x
        rts

.if (USES_SET) {
operand:
        inc R15L
        bne !+
        inc R15H
!:      lda (R15L),y
        rts
}

.macro Adjust(low) {
        lda (R15L),y
        AddSigned(low)
        jmp next
}

// X is $0D, $0E or $0F.
.if (USES_EXTENSION) {
extension:
        cpx #$0e
    .if (USES_ADJ0 || USES_ADJS) {
        bcc shared
        beq adj0
        .if (USES_ADJS) Adjust(R12L) else jmp missing
adj0:   .if (USES_ADJ0) Adjust(R0L) else jmp missing
    }
shared: txa
        pha
        ldx #2 * 15             // back to the opcode
        jsr decrement
        pla
        cmp #$0e
        bcs on_0e
        .if (USES_XJSR) Xjsr() else .if (USES_CALL) Call() else jmp missing
on_0e:  bne on_0f
        .if (USES_SETM) SetFromMemory(1) else jmp missing
on_0f:  .if (USES_SETI) SetFromMemory(0) else jmp missing
}

missing:
.if (TRIMMED || !USES_NOP) Missing()
