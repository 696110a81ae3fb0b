        set 1 : 5
        bnz nowhere
