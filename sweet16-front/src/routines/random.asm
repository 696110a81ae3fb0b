// Random numbers from a 16-bit xorshift, which gives every number but zero before it repeats.

.use sweet16::routines::frame
.use sweet16::routines::math

.const R1L = Sweet16_RL(1);  .const R1H = Sweet16_RH(1)

// The next number, from 1 to $FFFF, in R1.
next: {
        frame.Enter()
        lda state + 1           // x ^= x << 7, which is a shift right by one into the next byte up
        lsr
        lda state
        ror
        tax
        lda #0
        ror
        eor state
        sta state
        txa
        eor state + 1
        tax
        lsr                     // x ^= x >> 9
        eor state
        sta state
        sta R1L
        txa                     // x ^= x << 8
        eor state
        sta state + 1
        sta R1H
        jmp frame.leave
}

// A number from 0 to R1 less one, in R1.
below:  ld 1
        st 2
        bs next
        bs math.multiply
        ld 2
        st 1
        rs

// Starts the sequence that R1 chooses. Zero, which would never change, counts as 1.
seed: {
        set 2 : state
        ld 1
        bnz store
        inr 0
store:  stdi 2
        ld 1
        rs
}

state:  .word 1
