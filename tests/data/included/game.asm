#import "shapes.asm"

start:  set 1 : ship
        lddi 1
        rtn
