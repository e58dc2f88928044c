\ A town that needs more power at its peak than its two sources can bring.
Minimize
 cost: 10 hydro + 60 gas + 2 import
Subject To
 demand: import + gas = 130
 line: import - 0.95 hydro = 0
 reserve: hydro + gas <= 200
 emissions: 0.4 gas <= 16
Bounds
 hydro <= 80
 gas <= 100
End
