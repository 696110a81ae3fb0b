// Bubble-sorts a copy of $4000-$40FF at $5000.
        * = $0400
        ldx #0
copy:   lda $4000,x
        sta $5000,x
        inx
        bne copy
pass:   ldx #0
        stx $10
pair:   lda $5001,x
        cmp $5000,x
        bcs sorted
        ldy $5000,x
        sta $5000,x
        tya
        sta $5001,x
        inc $10
sorted: inx
        cpx #255
        bne pair
        lda $10
        bne pass
done:   jmp done
