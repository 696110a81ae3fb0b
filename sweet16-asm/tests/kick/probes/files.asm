.var d=LoadBinary("data.prg","A=4,B=$1,C=6")
.byte d.getASize(),d.getBSize(),d.getCSize()
//> 2000: 02 03 02


.var d=LoadBinary("data.prg",BF_C64FILE)
.byte d.getSize(),d.get(0)
//> 2000: 06 01


.var h=Hashtable()
.for(var i=0;i<30;i++) .eval h.put("k"+i*7,i)
.print h.keys()
rts
//> 2000: 60
//> print [k91,k70,k77,k98,k35,k56,k14,k161,k182,k140,k189,k147,k168,k105,k126,k203,k0,k84,k42,k63,k21,k7,k28,k49,k196,k154,k175,k112,k133,k119]


.var h=Hashtable().put("a",1,"l",2,"w",3,"q",4)
.print h.keys()
.eval h.remove("l")
.eval h.put("l",1)
.print h.keys()
.print h.remove("none")
rts
//> 2000: 60
//> print [a,q,w,l]
//> print [a,q,w,l]
//> print Null


.print 2147483647
.print 2147483648
.print -2147483648
.print 10000000.5
.print 1234567.25
.print -0.00012
.print List().add(1.5,'a',true,null)
.print toHexString(2.9)
.print toBinaryString(-1).size()
.print toHexString('a')
rts
//> 2000: 60
//> print 2147483647
//> print 2.147483648E9
//> print -2147483648
//> print 1.00000005E7
//> print 1234567.25
//> print -1.2E-4
//> print [1.5,a,true,Null]
//> print 2
//> print 64
//> print 1


.var l=List().add(1)
.print l==l
.print l!=null
rts
//> 2000: 60
//> print true
//> print true


.print asmCommandSize(LDA_ABS)
.print asmCommandSize(RTS)
.print asmCommandSize(BNE_REL)
.print NOP_ZP
.print NOP_ABSX
.print LAX_IMM
.print SBC2_IMM
.print ASL
.print JMP_IND
rts
//> 2000: 60
//> print 3
//> print 1
//> print 2
//> print 4
//> print 28
//> print 171
//> print 235
//> print 10
//> print 108


a: nop
.print a
.print "x"+a
.print *
.print "x"+b
b: nop
.print a==a
.text a
//> 2000: ea ea 38 31 39 32
//> print 8192
//> print x8192
//> print 8193
//> print x8193
//> print true


.eval setSeed(1)
.print List().add(1,2,3,4,5,6,7).shuffle()
.eval setSeed(1)
.print List().add(1,2,3,4,5,6,7).shuffle()
.print random()
rts
//> 2000: 60
//> print [4,1,6,2,3,7,5]
//> print [4,1,6,2,3,7,5]
//> print 0.3327170559595112


.var l=List().add(1).lock()
.eval l.set(0,1)
rts
//> refused


.var l=List().add(List()).lock()
.eval l.get(0).add(1)
rts
//> refused


.print "abc".substring(2,1)
rts
//> refused


.fill 2.9,1
.fill 2,[i,5]
.fillword 2,[$100,i]
.fill 1,[1]
.lohifill 1,$1234
//> 2000: 01 01 00 05 01 05 00 01 00 00 00 01 01 00 01 34 12


.segmentdef A [start=$1000]
.segmentdef B [startAfter="A",align=4]
.segmentdef C []
.segment B
b: nop
.segment A
nop
*=$1010
nop
.segment C
c: nop
.segment Default
.word b,c,*
//> 2000: 14 10 00 20 00 20


.segmentdef A [min=$1000,max=$1007]
.segment A
a: nop
.segment Default
.word a
//> refused


.segmentdef A [start=$1001,align=4]
.segment A
a: nop
.segment Default
.word a
//> 2000: 04 10


.segmentout [segments="A"]
rts
.segment A [start=$1000]
nop
*=$1004
inx
*=$0ffe
iny
//> 2000: c8 00 ea 00 00 00 e8 60


.segmentout [segments="B,A"]
.segment A [start=$1000]
nop
.segment B [start=$1003]
inx
//> 2000: ea 00 00 e8


.segmentout [segments="A"]
.segment A [min=$1000,max=$1005,fill,fillByte=7]
*=$1002
nop
//> 2000: 07 07 ea 07 07 07


.segmentout [segments="A"]
.segment A [start=$1000,fill,fillByte=7]
nop
*=$1002
nop
//> refused


.segmentout [segments="A",fillByte=7]
.segment A [start=$1000,fillByte=8]
nop
*=$1002
nop
//> 2000: ea 00 ea


.segmentout [segments="A,B",allowOverlap]
.segment A [start=$1000]
.byte 1,2,3
.segment B [start=$1001]
.byte 9
//> 2000: 01 09 03


.segmentout [segments="A,B"]
.segment A [start=$1000]
.byte 1,2,3
.segment B [start=$1001]
.byte 9
//> refused


.segmentout [segments="A"]
.segment A [start=$1001,prgFiles="data.prg",segments="B",allowOverlap]
.byte 9
.segment B [start=$1001]
.byte 7,7
//> 2000: 01 07 07 ff 05 06


.segmentout [segments="B",prgFiles="data.prg",sidFiles="tune.sid",allowOverlap]
.segment B [start=$1001]
.byte 7,7
//> 2000: 4c 07 07 4c 06 10 ea 60


.segmentout [segments="A"]
.segment A [start=$0810,modify="BasicUpstart",_start=$0810]
nop
//> 2000: 0b 08 0a 00 9e 32 30 36 34 00*6 ea


.segmentout [segments="A",modify="BasicUpstart",marg1=$0810]
.segment A [start=$0810]
nop
//> refused


.segmentout [segments="A"]
rts
.segment A [start=$1000,virtual]
nop
//> 2000: 60


.segmentout [segments="A"]
rts
.segment A [start=$1000,max=$1000,virtual]
nop
nop
//> refused


.segment A [start=$1000,max=$1000]
nop
nop
//> refused


.segment A [start=$1000]
nop
*=$1000
nop
//> refused


.segment A
nop
.segmentdef A [start=$1000]
//> refused


.segment Z
nop
//> refused


.segmentdef Default [start=$1000]
nop
//> refused


.segment Default [start=$1000]
nop
//> refused


.segmentdef A [startAfter="Default"]
nop
.word a
.segment A
a: nop
//> 2000: ea 03 20


.segmentdef A [start=$10]
.segmentdef B [startAfter="A"]
.segment A
a: .byte 0
.segment B
b: .byte 0
.segment Default
lda a
lda b
//> 2000: a5 10 ad 11 00


.segmentdef A [start=$1000]
.segmentdef B [startAfter="A"]
.segment A
nop
*=$3000 virtual
nop
.segment B
b:
.segment Default
.word b
//> 2000: 01 30


.segmentdef A [start=$1000]
.macro M() {
.segment A
nop
}
M()
a: inx
.segment Default
.word a
//> 2000: 01 10


.segmentdef A [start=$1000]
{
.segment A
nop
}
a: inx
.segment Default
.word a
//> 2000: 01 10


.segmentdef A [start=$1000,nonsense=1]
nop
//> refused


.segmentdef A [start=$1000]
.segment A "x" virtual
nop
//> refused


.namespace n {
.segmentdef A [start=$1000]
}
.segment A
a: nop
.segment Default
.word a
//> 2000: 00 10


.if (false) {
.segmentdef A [start=$1000]
}
.segment A
a: nop
.segment Default
.word a
//> refused


*=$0801
BasicUpstart(a)
*=$0810
a: nop
//> 0801: 0b 08 0a 00 9e 32 30 36 34 00*6 ea


BasicUpstart2(a)
*=$0810
a: nop
//> 0801: 0b 08 0a 00 9e 32 30 36 34 00*6 ea


BasicUpstart(a)
.label a=$1000
//> 2000: 0a 20 0a 00 9e 34 30 39 36 00 00 00


*=$1000
BasicUpstart(4200)
//> 1000: 0a 10 0a 00 9e 34 32 30 30 00 00 00


BasicUpstart2($c000)
nop
//> 0801: 0c 08 0a 00 9e 34 39 31 35 32 00 00 00 ea


*=$1000
nop
*=$1000
*=$1001 "x" virtual
nop
//> 1000: ea


.align $1000
*=$1000
nop
//> 1000: ea


*=$1001
.align 4
nop
*=$1001
inx
//> refused


*=$1001
nop
.align 8
*=$1003
inx
//> refused


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.disk [filename="a.d64"] {}
//> none
//> file a.d64 afb5392b


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.disk [filename="b.d64", name="Ab_c", id="12345"] {
[name="---", type="rel"],[name="Ab_", segments="A"],[name="B", type="seq<", segments="B", noStartAddr],[name="H", hide, segments="B"],[name="C", segments="C",interleave=3],[name="D", segments="C"],[name="E", type="del", segments="B"],[name="F",type="usr"],[name="12345678901234567",segments="B"],[name="J",segments="B"],[name="J",segments="B"],
}
//> none
//> file b.d64 cedb6212


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.disk [filename="c.d64", format="speeddos", id="1"] { [name="A", segments="C"],[name="B", segments="C"],[name="C", segments="C"],[name="D", segments="A"],[name="E", segments="A"],[name="F", segments="A"] }
//> none
//> file c.d64 04e6b460


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.disk [filename="d.d64", format="dolphindos",storeFilesInDir, interleave=5] { [name="A", segments="C"],[name="B", segments="C"] }
//> none
//> file d.d64 66fc8cba


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.disk [filename="e.d64", dontSplitFilesOverDir] { [name="A", segments="C"],[name="B", segments="C"],[name="C", segments="B"] }
//> none
//> file e.d64 b1657be5


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.file [name="m.prg", mbfiles, segments="D"]
//> none
//> file m_Unnamed.prg e97a6355
//> file m_x y.prg f55cc025


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.file [name="empty.prg"]
//> none
//> file empty.prg 41d912ff


.segment A [start=$1000]
.fill 254*30,i
.segment B [start=$1000]
.fill 252,i
.segment C [start=$1000]
.fill 254*200,i
.segment D [start=$1000]
*=$1000 "x y"
nop
*=$1010
nop
.segment E [outBin="e.bin", outPrg="e.prg", segments="D"]
//> none
//> file e.bin 7275b964
//> file e.prg 4f31ddae


.segmentout [segments="A"]
.segment A [start=$1001,prgFiles="data.prg",allowOverlap]
.byte 9
//> 2000: 01 09 80 ff 05 06


.segment Cart [outBin="cart.bin"]
.for(var b=0;b<10;b++) .segmentout [segments="Bank"]
.segment Bank [start=$8000,min=$8000,max=$9fff,fill,fillByte=$ff]
jmp *
//> none
//> file cart.bin 70114c11


.file [name="a.prg",segments="A,B"]
.segmentdef A [start=$0801]
.segmentdef B [startAfter="A"]
.segment B
b: jmp a
.segment A "first"
a: jmp b
//> none
//> file a.prg bc89187f


.segment A [start=0]
.fill 254*90,i
.disk [filename="x.d64",storeFilesInDir] {
[name="A",segments="A"],[name="A",segments="A"],[name="A",segments="A"],[name="A",segments="A"],[name="B"],[name="B"],[name="B"],[name="B"],[name="B"],[name="B"],[name="B"],
}
//> none
//> file x.d64 999b1684


.segment A [start=$2000]
*=$2000 "x"
.byte 1,2
*=$2004 "y"
.byte 4
*=$2010 "x"
.byte 3
*=$2020
nop
*=$2022
inx
.file [name="f.prg",segments="A",mbfiles]
//> none
//> file f_Unnamed.prg ad75481b
//> file f_x.prg 1e41cec5
//> file f_y.prg 6aa19175


.segment A [start=$2000,allowOverlap]
*=$2000 "x"
.byte 1,2,3,4
*=$2001 "y"
.byte 9
.file [name="f.prg",segments="A",mbfiles]
//> none
//> file f_x.prg e4ff7e18
//> file f_y.prg 12db2f23


.segment A [start=$2000]
.byte 1,2
.file [name="f.prg",segments="A",mbfiles,prgFiles="data.prg",sidFiles="tune.sid",allowOverlap]
//> none
//> file f_A.prg ee1cc991
//> file f_tune.sid.prg 1c13f9de


.segment A [start=$2000]
.byte 1,2
.file [name="f.prg",segments="A",mbfiles,prgFiles="./data.prg",modify="BasicUpstart",_start=$2000]
//> none
//> file f_A.prg ee1cc991
//> file f_BasicUpstart.prg 5277ed7d
//> file f_data.prg.prg 74b510c4


.segment A [start=$2000]
.byte 1,2
.file [name="f.prg",segments="A",mbfiles,min=$1ffe,max=$2005,fill,fillByte=7]
//> none
//> file f_A.prg ee1cc991
//> file f_FillMinMax.prg b78caf9b


.segment A [start=$2000,min=$1ffe,max=$2005,fill,fillByte=7]
.byte 1,2
.file [name="f.prg",segments="A",mbfiles]
//> none
//> file f_A.prg ee1cc991
//> file f_FillMinMax.prg 18a94333


*=$1000 "x"
nop
*=$1010 "y"
nop
.memblock "z"
inx
.file [name="f.prg",segments="Default",mbfiles]
//> 1000: ea 00*15 ea e8
//> file f_x.prg f55cc025
//> file f_y.prg e97a6355
//> file f_z.prg 06b6684e


BasicUpstart2(a)
a: nop
.file [name="f.prg",segments="Default",mbfiles]
//> 0801: 0b 08 0a 00 9e 32 30 36 32 00 00 00 00 ea
//> file f_Basic End.prg 7dd97576
//> file f_Basic.prg bf0bf647


.segment A [start=$2000]
nop
.file [name="f.prg",segments="A"]
.file [name="f.prg"]
//> refused


.segment A [start=$2000]
nop
.disk [filename="d.d64"] {
[name="0",segments="A"],[name="1",segments="A"],[name="2",segments="A"],[name="3",segments="A"],[name="4",segments="A"],[name="5",segments="A"],[name="6",segments="A"],[name="7",segments="A"]
}
//> none
//> file d.d64 18542067


.encoding "screencode_upper"
.import text "marks.txt"
.encoding "petscii_mixed"
.import text "marks.txt"
.encoding "ascii"
.import text "marks.txt"
.encoding "screencode_mixed"
.import text "marks.txt"
//> 2000: 02 41 cd 41 c2 8d 61 5f 42 09 7b e4 7d 0a 01 42 cd


.encoding "petscii_upper"
.text "━│┌┐└┘├┤┬┴┼▁▂▃▄▌▍▎▏▒▔▕π╭╮╯╰╱╲╳○●◤◥♠♣♥♦✓─"
.encoding "screencode_mixed"
.text "━│┌┐└┘├┤┬┴┼▁▂▃▄▌▍▎▏▒▔▕π╭╮╯╰╱╲╳○●◤◥♠♣♥♦✓─"
//> 2000: c3 dd f0 ee ed fd eb f3 f2 f1 db e4 ef f9 e2 e1 f5 f4 e5 e6 e3 e7 ff d5 c9 cb ca ce cd d6 d7 d1 e9 df c1 d8 d3 da 13 00 40 5d 70 6e 6d 7d 6b 73 72 71 5b 64 6f 79 62 61 75 74 65 5e 63 67 c0 6d 6e 6f 70 71 72 73 cb cf e4 e5 60 63 65 66 7a 00


.encoding "petscii_upper"
.text ""
.encoding "screencode_mixed"
.text ""
//> 2000: 05 1c 1e 1f 81 90 95 96 97 98 99 9a 9b 9c 9e 9f 85 89 86 8a 87 8b 88 8c 08 09 12 92 11 9d 91 1f 13 94 c4 c5 c6 d2 c7 d4 c8 d9 cc cf d0 fa dc e8 ea f6 f7 f8 ec fb fc fe bf 39 3a 3b 85 9c 9e 9f c1 d0 d5 d6 d7 d8 d9 da db dc de df c5 c9 c6 ca c7 cb c8 cc 88 89 92 d2 91 dd d1 1f 93 d4 22 23 24 25 26 27 28 29 2a 2b 2c 2d 5c 68 6a 76 77 78 6c 7b 7c 7e 7f 5f 69 3b
