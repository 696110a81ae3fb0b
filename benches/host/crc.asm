// The CRC-16 of $4000-$47FF, a bit at a time, through a subroutine. It ends up at $12.
        * = $0400
        lda #$40
        sta $11
        ldy #0
        sty $10
        sty $12
        sty $13
next:   lda ($10),y
        jsr update
        iny
        bne next
        inc $11
        lda $11
        cmp #$48
        bne next
done:   jmp done

update: eor $13
        ldx #8
shift:  asl $12
        rol
        bcc keep
        pha
        lda $12
        eor #$21
        sta $12
        pla
        eor #$10
keep:   dex
        bne shift
        sta $13
        rts
