lda #1 sta $d020
//> refused


nop nop inx
//> refused


asl rol
//> refused


lda #1 .byte 3
//> refused


.byte 1 .byte 2 .text "a" nop
//> refused


.var a=1 .var b=2 .byte a+b
//> refused


lda
#1
//> refused


lda
$10
//> refused


lda #1+
2
//> refused


lda #1
+2
//> refused


.byte 1
,2
//> refused


.byte 1
-2
//> refused


.byte 1
*=$2004
.byte 2
//> 2000: 01 00 00 00 02


.var a=2
*=$2004
.byte a
//> 2004: 02


.byte (1
+2)
//> 2000: 03


.byte max(1,
2
)
//> 2000: 02


.var l=List()
.add(1)
.byte l.size()
//> refused


.var l=List().
add(1)
.byte l.size()
//> refused


.var a=
5
.byte a
//> refused


.byte
1,2
//> refused


.byte 1,2,
nop
//> refused


.byte 1,2,
//> refused


.byte 1,,2
//> refused


.byte 1;.byte 2;;nop
//> 2000: 01 02 ea


; nop
//> 2000: ea


lda $10,X
//> 2000: b5 10


lda ($10),Y
//> 2000: b1 10


.var x=3
.var y=4
lda $10,x
lda x,y
.byte x,y
//> 2000: b5 10 b9 03 00 03 04


lda ($10)
//> refused


lda ($10)+1
//> 2000: a5 11


lda ($10),x
ldx ($10),y
//> refused


lda ($1234),y
//> 2000: b1 34


lda ($1234,x)
//> refused


stx $1234,y
//> refused


jmp ($10)
jmp $10
jsr $10
//> 2000: 6c 10 00 4c 10 00 20 10 00


jsr ($1234)
//> refused


lda #(1)
lda (1+2)*3
lda [1+2],y
lda (1)+(2),x
//> 2000: a9 01 a5 09 b9 03 00 b5 03


lda.z $1234
lda.a $12
jmp.z $1000
lda.zp $12,x
lda.abs $12,y
//> refused


lda.im 5
lda.imm $12
lda.zx $12
lda.izy $12
lda.izx $12
jmp.i $1000
lda.ax $12
lda.absy $12
ldx.zy $12
bne.r *
//> 2000: a9 05 a9 12 b5 12 b1 12 a1 12 6c 00 10 bd 12 00 b9 12 00 b6 12 d0 fe


lda.z $12,y
//> refused


lda.a #1
//> 2000: a9 01


lda $12345
lda -1
lda #256
lda #-200
lda 255.5
lda -0.5
lda -300
//> 2000: ad 45 23 a5 ff a9 00 a9 38 a5 ff a5 00 a5 d4


bne *+200
//> refused


bne *+129
bne *-126
//> 2000: d0 7f d0 80


nop #1
nop $10
nop $1000,x
bit $10
brk
//> 2000: 80 01 04 10 1c 00 10 24 10 00


brk #1
//> refused


.cpu _65c02
lda ($10)
inc
jmp ($1000,x)
bbr0 $12,*
stz $10
bit #1
bra *
.byte LDA_IZP
//> refused


.cpu _65c02
.byte STZ_ZP
//> refused


lda: nop
jmp lda
//> 2000: ea 4c 00 20


inc: .byte 1
inc inc
//> 2000: 01 ee 00 20


set: nop
jmp set
//> 2000: ea 4c 00 20


add:nop
bne add
//> 2000: ea d0 fd


lda v:#1
sta w: $1234,x
.word v,w
//> 2000: a9 01 9d 34 12 01 20 03 20


lda !v:#1
.word !v-
//> refused


!: nop
bne !-+1
bne !+ -1
!: nop
//> 2000: ea d0 fe d0 ff ea


!a: nop
bne !a- +1
lda #<!a-
lda #>!b++1
!b: nop
//> refused


!a: nop
lda !a-+1
lda !a--1
//> refused


bne !+
{
!: nop
}
!: nop
//> 2000: d0 01 ea ea


!: nop
{
!: nop
bne !-
bne !--
bne !++
!: nop
}
!: nop
//> 2000: ea ea d0 fd d0 fa d0 01 ea ea


.macro M() {
bne !+
}
M()
nop
!: nop
//> 2000: d0 01 ea ea


!: nop
.macro M() {
bne !-
}
{
!: nop
M()
}
//> 2000: ea ea d0 fc


.for(var i=0;i<2;i++) {
bne !+
nop
!:
}
//> 2000: d0 01 ea d0 01 ea


.for(var i=0;i<2;i++) {
!: nop
bne !+
}
!: rts
//> 2000: ea d0 03 ea d0 00 60


.if (true) {
!: nop
}
bne !-
//> refused


.if (true) {
a: nop
}
jmp a
//> refused


.if (true) a: nop
jmp a
//> refused


.if (false) a: nop
rts
//> 2000: ea 60


.if (true) .var a=1
.byte a
//> refused


.if (true) .label a=1
.byte a
//> refused


.if (true) {
.var a=1
}
.byte a
//> refused


.for(var i=0;i<2;i++) a: nop
//> 2000: ea


.for(var i=0;i<2;i++) .var a=1
rts
//> 2000: 60


.for(var i=0,var j=5;i<2;i++,j--) .byte j
//> 2000: 05 04


.for(var i=0;;i++) .byte i
//> refused


.for(i=0;i<2;i++) nop
//> refused


.var i=0
.while(i++<2) .byte i
//> 2000: 01 02


.var l=List()
l.add(1)
//> refused


.var a=1
a=2
//> refused


lda #1 /* x
y */ +1
//> 2000: a9 02


lda #1 // c
/* a /* b */ nop
//> 2000: a9 01 ea


#if A
/*
#endif
*/
nop
#endif
inx
//> 2000: e8


#if A==B
nop
#endif
#if (A||B)!=C
inx
#endif
//> 2000: ea


#define A 5
nop
//> refused


#define A
.byte A
//> refused


.if (false) {
#define A
}
#if A
nop
#endif
//> 2000: ea


nop
#if A
inx
//> 2000: ea


nop
#else
//> refused


#importif !A "inc/label.asm"
#importif A "none.asm"
rts
//> 2000: ea 60


.if (false) {
#import "none.asm"
}
//> refused


.if (false) {
#import "inc/label.asm"
}
rts
//> 2000: 60


.namespace n {
#import "inc/label.asm"
}
jmp inner
//> 2000: ea 4c 00 20


.namespace n {
.import source "inc/label.asm"
}
jmp inner
//> 2000: ea 4c 00 20


.namespace n {
.import source "inc/label.asm"
}
jmp n.inner
//> refused


a: {
.import source "inc/label.asm"
}
jmp a.inner
//> refused


.var f="label"
.import source "inc/"+f+".asm"
//> refused


#import "inc/once.asm"
#import "inc/once.asm"
.import source "inc/once.asm"
.import source "inc/old_once.asm"
.import source "inc/old_once.asm"
//> 2000: 07 08


#import "inc/nested.asm"
rts
//> 2000: ea 07 60


#import "inc/part.asm"
jmp part.start
.byte g()
N()
//> 2000: ea 4c 00 20 02 e8


#import "inc/part.asm"
part.M()
//> refused


#import "inc/part.asm"
.byte f()
//> refused


.filenamespace top
#import "inc/label.asm"
jmp @inner
//> 2000: ea 4c 00 20


.filenamespace top
#import "inc/part.asm"
jmp @part.start
//> 2000: ea 4c 00 20


.filenamespace part
#import "inc/part.asm"
jmp start
M()
.byte C
//> 2000: ea 4c 00 20 e8 05


nop
.filenamespace late
inx
//> 2000: ea e8


.namespace a {
.var v=3
}
.namespace a {
.byte v
}
//> 2000: 03


a: nop
.namespace a {
}
//> refused


.namespace a {
x: nop
}
.var n=a
.word n.x
//> 2000: ea 00 20


s: {
x: nop
}
.var n=s
.word n.x,n
//> 2000: ea 00 20 00 20


.macro M(p) {
.word p.x
}
M(s)
s: {
nop
x: nop
}
//> 2000: 03 20 ea ea


.label s=5 {
.label t=6
nop
}
.byte s,s.t
//> 2000: ea 05 06


s: t: {
x: nop
}
.word t.x
//> 2000: ea 00 20


s: t: {
x: nop
}
.word s.x
//> refused


.word l[1].c
l: .for(var i=0;i<2;i++) {
c: nop
}
//> 2000: 03 20 ea ea


.word l.c
l: .if (false) {
c: nop
} else {
nop
c: nop
}
//> 2000: 03 20 ea ea


.word t.lo,t.hi,t
t: .lohifill 2,$1234+i
//> 2000: 06 20 08 20 06 20 34 35 12 12


p: .pseudopc $1000 {
c: nop
}
.word p,c
//> 2000: ea 00 20 00 10


p: .pseudopc $1000 {
c: nop
}
.word p,p.c,*
//> refused


.var a=1
{
.byte a
.label a=2
}
//> 2000: 02


.macro M() {
.byte c
}
.const c=2
M()
//> 2000: 02


.macro M() {
.byte c
}
{
.const c=2
M()
}
//> refused


.macro M() {
.word c
}
{
c: M()
}
//> refused


{
.macro M() {
nop
}
}
M()
//> refused


.if (false) {
.macro M() {
nop
}
}
M()
//> refused


.macro A() {
.macro B() {
nop
}
}
A()
B()
//> refused


.macro M(a) {
nop
}
.macro M(a,b) {
inx
}
M(1)
M(1,2)
//> refused


.macro M(a) {
.eval a=a+1
.byte a
}
M(1)
//> 2000: 02


.macro M(a) {
.var a=2
.byte a
}
M(1)
//> refused


.macro M(a) {
a: .byte a
}
M(1)
//> refused


.function f(a) {
.var a=2
.return a
}
.byte f(1)
//> refused


.for(var i=0;i<2;i++) {
.var i=7
.byte i
}
//> 2000: 07 07


.byte f(1)
.function f(a) {
.return a+1
}
//> 2000: 02


.function sin(a) {
.return 7
}
.byte sin(1)
//> 2000: 07


.function f() {
.return *
}
nop
.word f()
//> 2000: ea 01 20


.function f() {
.label x=3
.return x
}
.byte f()
//> refused


.function f() {
nop
}
.eval f()
//> refused


.var n=0
.function f() {
.eval n++
.return n
}
.fill 3,f()
//> 2000: 01 02 03


.macro M() {
.return
}
M()
//> refused


.byte P(1).x
.struct P {x}
//> 2000: 01


.define a,b {
.var a=1
.var b=List().add(2)
}
.byte a,b.get(0)
//> 2000: 01 02


.define a {
.var a=List()
}
.eval a.add(1)
//> refused


.const BLACK=5
.byte BLACK
RTS: nop
.word RTS
//> 2000: 05 ea 01 20


.label a=1
.eval a=2
rts
//> refused


.pseudocommand adc a:b {
lda a
adc b
}
adc #1
:adc #2:#3
//> 2000: 69 01 a9 02 69 03


.pseudocommand p a:b:c {
.byte a.getType(),b.getType(),c.getType()
}
p
p 1
p ::#1
p (1):(1),y:(1,x)
p 1,x:1,y:
p [1]:$1234
//> 2000: 00 00 00 ff 00 00 00 00 01 fc 06 fb fe fd 00 ff ff 00


.pseudocommand p a {
asl a
}
p
//> 2000: 0a


.pseudocommand p a {
.text a.getValue()
}
p "hi"
//> refused


.pseudocommand p a {
nop
}
p 1:2
//> refused


.pseudocommand p a:b {
lda a
lda b
}
.label f=1
p f:f
p f : #f
//> 2000: a5 01 a5 01 a5 01 a9 01


.pseudocommand p {
nop
}
p p inx
//> refused


.pseudocommand p a {
lda a
}
p v:#1
.word v
//> refused


lda CmdArgument(AT_ZEROPAGE,$1234)
.byte AT_ZEROPAGE
//> 2000: a5 34 02


lda v
.zp {
.label v=$10
}
lda w
*=$20 virtual
.zp {
w: .byte 0
}
//> 2000: a5 10 a5 20


lda w+1
lda w,x
lda w+$100
*=$20 virtual
.zp {
w: .byte 0
}
//> 2000: a5 21 b5 20 a5 20


.const c=w
lda c
.label d=w
lda d
.label w=$10
lda c
lda d
//> 2000: ad 10 00 ad 10 00 a5 10 ad 10 00


lda <w
lda w&$ff
w: nop
//> 2000: ad 06 00 ad 06 00 ea


.label w=$10
{
lda w
.label w=$20
}
//> 2000: ad 20 00


lda s.w
s: {
.label w=$10
}
lda s.w
//> 2000: ad 10 00 a5 10


.var l=List().add(a)
.word l.get(0)
a: nop
//> 2000: 02 20 ea


.word *,*
.byte <*,<*
.fill 2,<*
//> 2000: 00 20 00 20 04 04 06 06


.fill -1,0
nop
//> refused


.var i=9
.fill i-7,i
.byte i
//> 2000: 00 01 09


.fill 2,"a"
//> refused


.fill 2
//> refused


nop
.align 4
inx
.align 4
//> 2000: ea 00 00 00 e8 00 00 00


.align $100
*=$2001
.align 4
nop
//> 2001: 00 00 00 ea


.pseudopc $1001 {
nop
.align 4
a: nop
}
.word a,*
//> 2000: ea 00 00 ea 04 10 04 20


.pseudopc $1000 {
.pseudopc $3000 {
jmp *
}
jmp *
}
//> refused


.pseudopc $1000 {
*=$2010
jmp *
}
//> refused


.pseudopc $10 {
a: lda a
lda b
b: bne a
}
//> 2000: a5 10 ad 15 00 d0 f9


*=$1000 "a" virtual
nop
*=$1002 virtual "b"
nop
//> refused


*=$1000 virtual
nop
.memblock "x"
nop
//> 1001: ea


*=$1000
nop
nop
*=$1001
nop
//> refused


*=$1000
nop
*=$3000
*=$0800
//> 1000: ea


*=a+5
nop
*=$1000
a: nop
//> 1000: ea 00 00 00 00 ea


.import binary "data.prg",1,2
.import c64 "data.prg",1
.import text "words.txt"
.import text "words.txt",1,2
//> 2000: 10 01 02 80 ff 05 06 48 09 20 14 08 05 12 05 8d cd 19 0f 15 cd 09 20


.import binary "data.prg",6,10
//> refused


.var f="data"
.import binary f+".prg"
//> 2000: 00 10 01 02 80 ff 05 06


.var d=LoadBinary("data.prg","C64FILE,A=0,B=2")
.byte d.getSize(),d.get(0),d.getASize(),d.getBSize(),d.ugetB(0)/2,d.getB(0)/2,d.uget(3)/2
.print d
//> 2000: 06 01 02 04 40 c0 7f
//> print Binary file


.var d=LoadBinary("data.prg","A=4,B=$1")
.byte d.getASize(),d.getBSize(),d.getA(0)
//> 2000: 04 03 80


.var d=LoadBinary("data.prg","A=0,B=7")
.byte d.getB(),d.getA(7)
//> 2000: 06 06


.var d=LoadBinary("data.prg")
.byte d.get(8)
//> refused


.var s=LoadSid("tune.sid")
.print ""+s.header+s.version+" "+s.location+" "+s.init+" "+s.play+" "+s.songs+s.startSong+s.name+s.author+s.copyright+s.speed+" "+s.flags+" "+s.startpage+" "+s.pagelength+" "+s.size+" "+s.getData(6)
rts
//> 2000: 60
//> print PSID2 4096 4096 4099 32TuneAuthor20265 36 192 4 8 -22


.assert "a",1,2
.assert "b",1,1
nop
//> 2000: ea


.assert "c",{nop},{inx}
.assert "d",{lda #1},{lda #1}
.asserterror "e",1/true
.asserterror "f",{lda #"a"}
.asserterror "g",1
nop
//> 2000: ea


.break
.break "x"
.watch 1
.watch 1,2,"a"
.watch 1,,"b"
nop
//> 2000: ea


.eval setSeed(5)
.print random()
.print random()
.print List().add(1,2,3,4,5).shuffle()
rts
//> 2000: 60
//> print 0.730519863614471
//> print 0.08825840967622589
//> print [1,3,5,4,2]


.macro M() {
.encoding "ascii"
}
.byte 'a'
M()
.byte 'a'
.var e="petscii_upper"
.encoding e
.byte 'A'
//> 2000: 01 61 41


.var c='a'
.var s="a"
.encoding "ascii"
.byte c
.text s
//> 2000: 01 61


.macro M() nop
M()
//> 2000: ea


.pseudocommand p a nop
p
//> refused


.macro M() {
.byte c
}
M()
.var c=2
//> refused


.macro M() {
.if (c==1) nop
rts
}
M()
.var c=1
//> 2000: 60


.var c=1
.macro M() {
.byte c
}
M()
.eval c=2
M()
//> 2000: 01 02


.pseudopc $1000 nop
.namespace n nop
//> refused


lda z+f
lda z*2
lda z&$7f
lda z-1
lda z/2
lda z<<1
lda z|1
f: rts
.zp {
.label z=$10
}
//> 2000: a5 1e a5 20 a5 10 a5 0f a5 08 a5 20 a5 11 60


lda <z
lda -z
lda [z]
lda abs(z)
lda 1+z
lda z+z
lda true?z:1
.zp {
.label z=$10
}
//> 2000: a5 10 a5 f0 a5 10 ad 10 00 ad 11 00 a5 20 a5 10


.label a=z
.label b=z+1
.const c=z+1
.var d=z+1
lda a
lda b
lda c
lda d
.zp {
.label z=$10
}
//> 2000: ad 10 00 ad 11 00 a5 11 a5 11


.macro M(p) {
lda p
lda p+1
}
.pseudocommand q p {
lda p
lda p.getValue()+1
}
M(z)
M(z+1)
q z
.zp {
.label z=$10
}
//> 2000: a5 10 a5 11 a5 11 a5 12 a5 10 a5 11


lda s.z
lda n.z
s: {
.zp {
.label z=$10
}
}
.namespace n {
.zp {
.label z=$11
}
}
//> 2000: a5 10 a5 11


lda s.z
lda y
.zp {
s: {
.label z=$10
}
.if (true) {
.label @y=3
}
}
//> 2000: a5 10 a5 03


.encoding "ascii"
.byte <f,'a'
.encoding "petscii_mixed"
.byte <f,'a'
f:
.encoding "screencode_mixed"
//> 2000: 04 61 04 41


.var a=f
f: nop
.var l=List().add(z)
.label z=$10
lda l.get(0)
//> 2000: ea a5 10


.macro M(p) {
lda p
}
M(z)
.label z=$10
M(z)
//> 2000: ad 10 00 a5 10


*=$10
a: lda !+
!: lda !-
.macro M() {
!: lda !-
}
M()
//> 0010: ad 13 00 a5 13 a5 15


lda n.z
.namespace n {
.label z=$11
}
lda n.z
s: M()
lda s.y
.macro M() {
.label y=5
}
//> 2000: ad 11 00 a5 11 a5 05


.label z=$10
.pseudocommand q p {
lda p
}
q z
//> 2000: a5 10


.import source("inc/label.asm")
//> 2000: ea


.import binary("data.prg")
//> 2000: 00 10 01 02 80 ff 05 06


.byte 1 ; .byte 2
//> 2000: 01 02


.var a = 1;
.if (a==1) { nop } ; inx
//> 2000: ea e8


.if (true) nop
else inx
//> 2000: ea


.if (false) { nop }
// c
else
{ inx }
//> 2000: e8


.if (false) nop; else inx
//> 2000: e8


.for(var i=0;i<2;i++)

 nop
//> 2000: ea ea


.for(var i=0;
i<2;
i++) nop
//> 2000: ea ea


.for (var i=0; i<2; i=i+1) { .byte i; }
//> 2000: 00 01


.for (const a=1, var i=0; i<2; i++) .byte a
//> 2000: 01 01


.macro M(a,
b) { .byte a,b }
M(1,
2)
//> 2000: 01 02


.macro M() { nop }
a: M(); b: :M()
//> 2000: ea ea


.macro lda(a) { .byte a }
lda(1)
lda #2
//> 2000: 01 a9 02


.macro nop() { inx }
nop()
nop
//> 2000: e8 ea


.macro set(a,b) { .byte a,b }
set(1,2)
//> 2000: 01 02


.macro add(a) { .byte a }
add(1)
.macro call(a) { jsr a }
call(2)
.macro pop() { pla }
pop()
//> 2000: 01 20 02 00 68


.pseudocommand push { pha }
.pseudocommand phx { txa; pha }
.pseudocommand bra a { jmp a }
push
phx
bra *
//> 2000: 48 8a 48 4c 03 20


.pseudocommand LDA a { ldx a }
LDA #1
//> 2000: a2 01


.pseudocommand inc16 a { inc a }
l: inc16 l
:inc16 l
//> 2000: ee 00 20 ee 00 20


.function f(a) { .if (a) { .return 1 } else { .return 2 } }
.byte f(true)
//> 2000: 01


.function f() { .for(var i=0;i<5;i++) { .if (i==3) .return i } }
.byte f()
//> 2000: 03


.function f() { .while(true) .return 3 }
.byte f()
//> 2000: 03


.label x=1
.label y=2
.label a=3
.label s=4
lda x
lda y,x
asl a
lda (x),y
lda (y,x)
lda s
ldx #a
//> 2000: a5 01 b5 02 06 03 b1 01 a1 02 a5 04 a2 03


.label R1=5
.label r0=2
cmp R1
lda r0
sta r0+1
cmp r0
//> 2000: c5 05 a5 02 85 03 c5 02


cmp r1
r1: nop
//> 2000: cd 03 20 ea


.var else_=1
.var virtual=2
.var var1=3
.byte else_,virtual,var1
//> 2000: 01 02 03


.const ON=true
.if (ON) nop
.if (!ON) inx
.if (ON==true) iny
//> 2000: ea c8


.var a=1
.if (!(a==1)) nop
.if (![a==2]) inx
.var t=true
.if (!t||t) iny
//> 2000: e8 c8


a: .byte a-*, *-a, **2&255, *+1&255, [*]&255
//> 2000: 00 00 00 01 00


lda #<*
lda #>*+256
lda #*&$ff
jmp *+3
bne *-2
//> 2000: a9 00 a9 21 a9 04 4c 09 20 d0 fc


.byte %1010_1010, $f_f, 1_0, $FF, $0a, 09
//> 2000: aa ff 0a ff 0a 09


.byte 'a', ' ', ',', ';', '"', '/', ':', '}', '#', '*', '('
//> 2000: 01 20 2c 3b 22 2f 3a 7d 23 2a 28


.text "a;b//c/*d*/"
.text ""
.text "'"
//> 2000: 01 3b 02 2f 2f 03 2f 2a 04 2a 2f 27


.byte <-1, >-1, -<1, - 1, -(-1), ~~1
//> 2000: ff ff ff ff 01 01


.byte 1<2?3:4, 1>2?3:4, 1<<2>1?1:0
//> 2000: 03 04 01


lda #<a+1
lda #>a+1
lda #[>a]+1
lda #(>a)+1
lda #>(a+1)
lda #<a>>1
a:
//> 2000: a9 0d a9 20 a9 21 a9 21 a9 20 a9 06


.word a, b
a: b: c: nop
//> 2000: 04 20 04 20 ea


!a: !b: !: nop
jmp !a-
jmp !b-
jmp !-
//> 2000: ea 4c 00 20 4c 00 20 4c 00 20


!loop:
{ nop }
jmp !loop-
//> 2000: ea 4c 00 20


!a: nop
lda !a- + 1
lda !a-+1,x
sta !b+ + 1
!b: nop
//> 2000: ea ad 01 20 bd 01 20 8d 0b 20 ea


!: lda #0
sta !-+1
sta !+ +1
!: lda #0
//> 2000: a9 00 8d 01 20 8d 09 20 a9 00


.namespace a { .namespace b { c: nop } }
jmp a.b.c
//> 2000: ea 4c 00 20


.namespace a { .macro M() { nop } M() }
//> 2000: ea


a: { b: { c: nop } }
jmp a.b.c
//> 2000: ea 4c 00 20


a:

// c
{ b: nop }
jmp a.b
//> 2000: ea 4c 00 20


a: .print 1
{ b: nop }
jmp a
//> 2000: ea 4c 00 20
//> print 1


.label a = * + 1
lda #0
.label b=*
.word a,b
//> 2000: a9 00 01 20 02 20


.var a = *
nop
.var b = * - a
.byte b
.eval a = *
.byte a&255
//> 2000: ea 01 02


*=*+2
nop
* = * "x"
nop
.pc = * "y"
nop
//> 2002: ea ea ea


*=$1000 "a" 
.align $10
nop
.align 1
nop
//> 1000: ea ea


.fill 2, <[i*300]
.fill 2,>i*300
.fill 1,'a'
.fill 2,i>0?1:2
//> 2000: 00 2c 00 01 01 02 01


.encoding "petscii_mixed"
lda #'A'
.word 'A'
cmp #'A'+1
.byte 'A'>>1,'A'&$7f,"AB".charAt(1)
lda 'A'
//> 2000: a9 c1 c1 ff c9 c2 e0 41 c2 a5 c1


.var s="abc"
.if (s.charAt(0)=="a") nop
.if (s.substring(0,1)=='a') inx
.if ('a'<'b') iny
//> 2000: ea e8 c8


.var h=Hashtable().put('a',1)
.byte h.get("a"),h.get('a')
//> 2000: 01 01


.var l=List()
.for(var i=0;i<3;i++) .eval l.add(i*i)
.fill l.size(),l.get(i)
.byte l.reverse().get(0)
//> 2000: 00 01 04 04


.var a=1
.eval a=a==1?2:3
.eval a/=2
.eval a-=0.5
.byte a*2
//> 2000: 01


.var a
.var b
.eval a=b=3
.byte a,b
//> 2000: 03 03


.struct P {x,y}
.var l=List().add(P(1,2))
.eval l.get(0).x=5
.eval l.get(0).y++
.byte l.get(0).x,l.get(0).y
//> 2000: 05 03


.struct P {
x,
y
}
.const p=P(1,P(2,3))
.byte p.y.y
//> 2000: 03


.enum {
A=1,
// c
B
}
.byte A,B
//> 2000: 01 00


.assert "a", 1.0, 1
.asserterror "b", { .error "x" }
nop
//> 2000: ea


.cpu _6502
lax $10
sax $10
dcp $1000,x
isc ($10),y
anc #1
anc2 #1
alr #1
arr #1
axs #1
sbc2 #1
las $1000,y
ahx $1000,y
shx $1000,y
shy $1000,x
tas $1000,y
xaa #1
lax #1
nop #1
slo $10
rla $10
sre $10
rra $10
//> 2000: a7 10 87 10 df 00 10 f3 10 0b 01 2b 01 4b 01 6b 01 cb 01 eb 01 bb 00 10 9f 00 10 9e 00 10 9c 00 10 9b 00 10 8b 01 ab 01 80 01 07 10 27 10 47 10 67 10


lda.zp a
lda.abs 5
sta.z a,x
lda.a 5,y
ldx.zp a,y
.label a=5
//> 2000: a5 05 ad 05 00 95 05 b9 05 00 b6 05


.zp {
.label a=5
}
lda a
//> 2000: a5 05


.filenamespace a
x: nop
jmp a.x
//> 2000: ea 4c 00 20


#define A
#if !A
nop
#elif A
inx
#endif // c
  #if A
iny
  #endif
//> 2000: e8 c8


#if A
#else
#define B
#endif
#if B
nop
#endif
#undef Z
//> 2000: ea


.macro M() {
#if A
nop
#else
inx
#endif
}
#define A
M()
//> 2000: e8


.print "a" + 1.5 + List().add(1).get(0) + true + 'c'
nop
//> 2000: ea
//> print a1.51truec


.byte "a".size(), 5.string().size(), $10.string().size(), [1+2].string().size(), (3).number()
//> 2000: 01 01 02 01 03


.byte pow(2,3), sqrt(16), log10(100), abs(-1), toDegrees(PI)/2, atan2(1,1)*100, cbrt(27), hypot(3,4), exp(1)*10
//> 2000: 08 04 02 01 5a 4e 03 05 1b


.fill 64, 127.5+127.5*sin(toRadians(i*360/64))
.fill 64, 128+127*cos(i*2*PI/64)
.fill 32, round(100*sin(i*PI/16))
//> 2000: 7f 8b 98 a4 b0 bb c6 d0 d9 e2 e9 ef f5 f9 fc fe ff fe fc f9 f5 ef e9 e2 d9 d0 c6 bb b0 a4 98 8b 7f 73 66 5a 4e 43 38 2e 25 1c 15 0f 09 05 02 00 00 00 02 05 09 0f 15 1c 25 2e 38 43 4e 5a 66 73 ff fe fc f9 f5 f0 e9 e2 d9 d0 c6 bb b0 a4 98 8c 80 73 67 5b 4f 44 39 2f 26 1d 16 0f 0a 06 03 01 01 01 03 06 0a 0f 16 1d 26 2f 39 44 4f 5b 67 73 7f 8c 98 a4 b0 bb c6 d0 d9 e2 e9 f0 f5 f9 fc fe 00 14 26 38 47 53 5c 62 64 62 5c 53 47 38 26 14 00 ec da c8 b9 ad a4 9e 9c 9e a4 ad b9 c8 da ec


.word PI*1000
PI: nop
//> 2000: d0 07 ea


.byte E, RTS, NOP, BLACK, LIGHT_GREY, AT_NONE
//> 2000: 02 60 ea 00 0f 00


.const true1=1
.var null1=null
.if (null1==null) nop
//> 2000: ea


.if (cmdLineVars.containsKey("v")) .byte cmdLineVars.get("v").asNumber()
.if (cmdLineVars.get("x")==null) nop
//> 2000: 1b ea


{ { nop } } { inx }
//> 2000: ea e8


.byte 1 // c \
.byte 2
//> 2000: 01 02


/* a */ nop /* b */ // c
/** x **/ inx
//> 2000: ea e8


lda #1;lda #2;;
;
inx
//> 2000: a9 01 a9 02 e8


.by 1
.wo 2
.dw 3
.te "a"
rts
//> 2000: 01 02 00 03 00 00 00 01 60


.segmentdef A [start=$1000,
 min=0,
]
.segment A
a: nop
.segment Default
.word a
//> 2000: 00 10


.segment A [start=$1000] "name"
a: nop
.segment Default "x"
.word a
//> 2000: 00 10


.define a { .var a=1; .for(var i=0;i<3;i++) .eval a*=2 }
.byte a
//> 2000: 08


.label l=$1000 { .label m=l+1 }
.macro M(p) { .word p.m }
M(l)
//> 2000: 01 10


.macro M(s) { .text s; .byte s.size() }
M("ab")
M("a"+"b,c")
//> 2000: 01 02 02 01 02 2c 03 04


.macro M(f) { .import binary f }
M("data.prg")
//> 2000: 00 10 01 02 80 ff 05 06


.macro R(n) { .if (n>0) { .byte n; R(n-1) } }
R(3)
//> 2000: 03 02 01


i: nop
.fill 2,i
.word i
//> 2000: ea 00 01 00 20


.for(var i=0;i<2;i++) { .label a=i; .const b=i; c: .byte a,b,<c }
//> 2000: 00 00 00 01 01 03


l: .for(var i=0;i<2;i++) { c: .word l[1-i].c }
//> 2000: 02 20 00 20


l: .while(false) { }
w: { .var i=0; v: .while(i<2) { c: nop; .eval i++ } .word v[1].c }
//> 2000: ea ea 01 20


.zp { .pseudopc $10 { inc !+ +1
!: lda #0 } }
//> 2000: e6 13 a9 00


.zp { .const z=f-$2000
lda z }
*=$2010 virtual
f:
//> 2000: ad 10 00


.macro M(n) { .var @a=n }
M(1)
.byte a
M(2)
.byte a
//> 2000: 01 02


lda v	:#1
.word v
//> 2000: a9 01 01 20
