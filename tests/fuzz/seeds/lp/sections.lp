\ Every section of an LP file.
Maximize
 profit: 4.5 chairs + 9 tables - x[a-b] + 7
Subject To
 wood: 2 chairs + 1.5e1 tables
   + chairs <= 1200.5
 -2 <= chairs - scrap + 1 <= 4
 mix: chairs - range~3 = 0
 none: >= -1
Bounds
 chairs <= 40
 -inf <= scrap <= 8
 x[a-b] >= -3
 spare free
 1 <= range~3 <= 30
Generals
 tables
Binaries
 open
End
