// Crates: push each one onto a mark. W, A, S and D move, R starts again and Q gives up.
//
//   sweet16 run examples/programs/crates.asm
//
// Bytecode has the rules, and 6502 code the loops that it does as briefly.

.const SCREEN  = $0400
.const COLOURS = $d800
.const GETIN   = $ffe4
.const WIDTH   = 8
.const HEIGHT  = 7
.const CORNER  = 40 * 4 + 16    // where the board is on the screen

// A square is a sum of these, and its place in `legend`, `glyphs` and `inks`.
.const MARK   = 1
.const CRATE  = 2
.const WALL   = 4
.const PLAYER = 5

.const player = 1               // the player's square, as an address in `board`
.const step   = 2               // from one square to the next
.const moves  = 3
.const near   = 4
.const far    = 5
.const value  = 6
.const under  = 7

        jmp main

// Steps the player if the way is free, or if a crate there can be pushed on.
move:   set value : CRATE
        ld player
        add step
        st near
        ldi near
        dcr near
        cpr value
        bnc walk                // a floor or a mark
        sub value
        st under
        cpr value
        bc blocked              // a wall
        ld near
        add step
        st far
        ldi far
        cpr value
        bc blocked              // a wall or another crate
        add value
        stpi far
        ld under
        sti near
        dcr near
walk:   ld near
        st player
        inr moves
blocked:
        rs

main:   sweet16 1 : 1
start:  set 0 : title
        bs print.text
        set moves : 0
        xjsr load

turn:   xjsr draw
        ld 0
        bz won
        xjsr wait_for_key
        st value
        set near : keys
find:   lddi near               // each key comes after its step
        st step
        ldi near
        bz turn
        cpr value
        bnz find
        ld step
        bz command
        bs move
        br turn

command:
        set 0 : R_KEY
        cpr value
        bz start
        br finish
won:    set 0 : solved
        bs print.text
        ld moves
        bs print.number
finish: rtn
        rts

#import "print.asm"

wait_for_key:
        jsr GETIN
        beq wait_for_key
result: sta Sweet16_RL(0)
        lda #0
        sta Sweet16_RH(0)
        rts

// Fills `board` from the picture in `level`.
load:   ldx #WIDTH * HEIGHT - 1
square: ldy #PLAYER + 1
!:      dey
        lda legend,y
        cmp level,x
        bne !-
        cpy #PLAYER
        bne !+
        stx Sweet16_RL(player)
        lda #>board
        sta Sweet16_RH(player)
        ldy #0
!:      tya
        sta board,x
        dex
        bpl square
        rts

// Shows the board. R0 = the number of crates that are not on a mark.
draw: {
        lda #0
        sta loose
        ldx #WIDTH * HEIGHT - 1
next:   lda board,x
        cmp #CRATE
        bne !+
        inc loose
!:      cpx Sweet16_RL(player)
        bne !+
        lda #PLAYER
!:      tay
        lda inks,y
        pha
        lda glyphs,y
        ldy places,x
        sta SCREEN + CORNER,y
        pla
        sta COLOURS + CORNER,y
        dex
        bpl next
        lda loose: #0
        jmp result
}

places: .fill WIDTH * HEIGHT, 40 * floor(i / WIDTH) + mod(i, WIDTH)

.encoding "screencode_upper"
legend: .text " .$*#@"
glyphs: .text " +○●▒♦"
inks:   .byte BLACK, YELLOW, WHITE, LIGHT_GREEN, GREY, LIGHT_RED
level:  .text "########"
        .text "#   #  #"
        .text "# $  $ #"
        .text "#  @#  #"
        .text "# . $ .#"
        .text "#   .  #"
        .text "########"

.encoding "petscii_upper"
.const R_KEY = 'r'
.macro Key(key, step) { .word step; .byte key }
keys:   Key('w', -WIDTH); Key('s', WIDTH); Key('a', -1); Key('d', 1)
        Key('r', 0); Key('q', 0); Key(0, 0)
title:  .byte CLEAR, "crates: wasd move, r restarts, q quits", 13, 0
solved: .fill 12, 13
        .byte "solved! moves: ", 0

        .align $100             // so that the low byte of a square's address is its index
board:
