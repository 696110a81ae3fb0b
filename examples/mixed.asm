// Counts the primes below 8000 and prints how many there are. Nearly all the time goes into the
// sieve, so that alone is worth its size as native code. HOT_LOOP_NATIVE is defined from outside.

.const LIMIT = 8000
.const FLAGS = $4000            // one byte for each number: zero until it is crossed out
.const CHROUT = $ffd2

.const NUMBER = 1
.const COUNT = 2
.const END = 3
.const POINTER = 4
.const LEFT = 5
.const POWER = 6
.const DIGIT = 7

        sweet16
        set NUMBER : 1
        set COUNT : 0
        set END : FLAGS + LIMIT
        rtn

.if (HOT_LOOP_NATIVE) { .engine native }
        sweet16
        set POINTER : FLAGS
        set LEFT : LIMIT
        set 0 : 0
clear:  sti POINTER
        dcr LEFT
        bnz clear
try:    inr NUMBER
        set 0 : FLAGS
        add NUMBER
        cpr END
        bc sieved
        st POINTER
        ldi POINTER
        bnz try
        inr COUNT
cross:  dcr POINTER
        ld POINTER
        add NUMBER
        cpr END
        bc try
        st POINTER
        set 0 : 1
        sti POINTER
        br cross
sieved: rtn
.if (HOT_LOOP_NATIVE) { .engine compact }

        sweet16
        set POINTER : powers
place:  lddi POINTER
        bz printed
        st POWER
        set DIGIT : '0' - 1
        ld COUNT
divide: inr DIGIT
        sub POWER
        bc divide
        add POWER
        st COUNT
        xjsr print
        br place
printed:
        rtn
        rts

print:  lda Sweet16_RL(DIGIT)
        jmp CHROUT

powers: .word 1000, 100, 10, 1, 0
