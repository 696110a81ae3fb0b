#importonce
.const SHIP = $1e0b

        br start
ship:   .word SHIP
