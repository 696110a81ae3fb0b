.var p=LoadPicture("four.png")
.print p.width+p.height
.print toHexString(p.getPixel(2,0))
.byte p.getMulticolorByte(0,0),p.getMulticolorByte(1,0),p.getMulticolorByte(0,1)
//> 2000: 63 c9 44
//> print 18
//> print ff0000


.var p=LoadPicture("four.png")
.byte p.getSinglecolorByte(0,0),p.getSinglecolorByte(0,1)
//> 2000: c3 99


.var p=LoadPicture("four.gif")
.print toHexString(p.getPixel(2,0))
.byte p.getMulticolorByte(0,0),p.getMulticolorByte(1,0)
//> 2000: 63 c9
//> print ff0000


.var p=LoadPicture("two.png")
.byte p.getSinglecolorByte(0,0),p.getSinglecolorByte(0,1),p.getMulticolorByte(0,0)
//> 2000: ca 01 45


.var p=LoadPicture("one.png")
.byte p.getSinglecolorByte(0,0),p.getMulticolorByte(0,0)
//> 2000: ff 55


.var p=LoadPicture("six.png")
.byte p.getMulticolorByte(0,0),p.getMulticolorByte(0,1),p.getSinglecolorByte(0,0),p.getSinglecolorByte(0,1)
//> 2000: 63 00 c3 00


.var p=LoadPicture("four.png",List().add($ff0000,$0000ff,$808080,0))
.byte p.getMulticolorByte(0,0),p.getSinglecolorByte(0,0)
//> 2000: 8d 0f


.var p=LoadPicture("four.png",List().add($ff0000,$0000ff))
.byte p.getMulticolorByte(0,0),p.getSinglecolorByte(0,0)
//> 2000: 01 03


.var p=LoadPicture("four.png",List().add($fe0000,$0000fe,$818080,1))
.byte p.getMulticolorByte(0,0)
//> 2000: 00


.var p=LoadPicture("four.png",List().add(0,0,$ff0000,$ff0000))
.byte p.getMulticolorByte(0,0)
//> 2000: 10


.var p=LoadPicture("six.png",List().add(1,2,3,4,$ff0000,0))
.byte p.getMulticolorByte(0,0)
//> 2000: 04


.var p=LoadPicture("four.png")
.print p.getPixel(16,0)
rts
//> refused


.var p=LoadPicture("four.png")
.print p.getSinglecolorByte(2,0)
rts
//> refused


.var p=LoadPicture("grey.png")
.print toHexString(p.getPixel(0,0))
rts
//> 2000: 60
//> print bcbcbc


.var p=LoadPicture("clear.gif")
.print toHexString(p.getPixel(2,0))
.byte p.getMulticolorByte(0,0)
//> 2000: 63
//> print ff0000


.var p=LoadPicture("clear.png")
.for(var i=0;i<3;i++) .print toHexString(p.getPixel(i,0))
.byte p.getMulticolorByte(0,0)
//> 2000: 55
//> print a141e
//> print a141e
//> print a141e


.var p=LoadPicture("narrow.png",List().add(0,$ffffff))
.byte p.getSinglecolorByte(1,0),p.getMulticolorByte(1,0),p.getSinglecolorByte(1,1)
//> 2000: f0 50 f0
