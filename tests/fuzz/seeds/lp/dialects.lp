/* Comments, levels, doubtful names
   and decimals that no double holds. */
Minimize // cost
 0.1 a + 0.2 a + 1e-400 b + 0.10000000000000001 constant~
Subject To
 2 (a + b) /* grouped */ + a/2 + 0.1 <= 0.3
Lazy Constraints 2
 1e17 a + a - 1e17 a - range~2 = 0
Bounds
 b <= -2
 constant~ = 1
 1.00000000000000000001 <= range~2 <= 3
End
