// The primes below 1000, by the sieve of Eratosthenes.
//
//   sweet16 run examples/programs/sieve.asm

.const LIMIT = 1000

.const candidate = 1
.const flag      = 2
.const end       = 3
.const count     = 4

        sweet16 1 : 1
        set 0 : title
        bs print.text

        set flag : flags        // every number is prime until it is crossed out
        set end : flags + LIMIT
!:      set 0 : 1
        sti flag
        ld flag
        cpr end
        bnc !-

        set candidate : 1
        set count : 0
try:    inr candidate
        set 0 : flags
        add candidate
        cpr end
        bc done
        st flag
        ldi flag
        bz try

        inr count
        ld candidate
        bs print.number
        set 0 : ' '
        xjsr print.character

cross:  dcr flag                // LDI and STI have stepped past the last multiple
        ld flag
        add candidate
        cpr end
        bc try
        st flag
        set 0 : 0
        sti flag
        br cross

done:   set 0 : total
        bs print.text
        ld count
        bs print.number
        set 0 : 13
        xjsr print.character
        rtn
        rts

#import "print.asm"

.encoding "petscii_upper"
title:  .byte CLEAR, "primes below " + LIMIT, 13, 13, 0
total:  .byte 13, 13, "in all: ", 0

// Without an origin the program comes last in memory, so what follows it is free.
flags:
