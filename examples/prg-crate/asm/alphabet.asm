// Writes the alphabet on the top line of the screen.
        set 1 : $0400
        set 2 : 'z' + 1
        set 0 : 'a'
next:   sti 1
        inr 0
        cpr 2
        bnc next
        rtn
