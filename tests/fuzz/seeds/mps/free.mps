* Every section of free MPS.
NAME mill
OBJSENSE
    MAX
ROWS
 N profit
 L wood
 G demand
 E mix
 N waste
COLUMNS
 chairs profit 4.5 wood 2
 chairs demand 1 mix 1
 m 'MARKER' 'INTORG'
 tables profit 9 wood 1.5D+01
 m 'MARKER' 'INTEND'
 scrap mix -1 waste 0.25
RHS
 rhs wood 1200.5 profit -7
 rhs demand 3
RANGES
 rng demand 20 mix -2
BOUNDS
 UP bnd chairs 40
 MI bnd scrap
 LI bnd tables 1
ENDATA
