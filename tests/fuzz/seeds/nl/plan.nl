g3 1 1 0	# Maximises 3 x + 2 y + z + 1, with y whole and x and z in a set.
 3 2 1 1 0	# variables, constraints, objectives, ranges, equalities
 0 1
 0 0
 0 0 0
 0 0 0 1
 0 1 0 0 0
 4 3
 0 0
 0 0 0 0 0
S0 2 sosno
0 1
1 1
S4 2 ref
0 1.5
1 2.5
C0
n0
C1
n-1
O0 1
n1
x1
2 1
r
1 13
0 -1 8
b
0 0 4
0 0 2.5
2 0
k2
1
2
J0 2
0 2
2 2
J1 2
1 1
2 1
G0 3
0 3
1 1
2 2
