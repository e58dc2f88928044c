Maximize
 gain: 3 a + 2 b + 4 c - s + t - 2 on
Subject To
 supply: s >= 1
 low: on = 0 -> t <= 3
 high: on = 1 -> t <= 7
Bounds
 a <= 1
 b <= 1
 c <= 1
 5 <= s <= 9
Binaries
 on
Semi-continuous
 s
SOS
 pair: S2:: c:3 a:1 b:2
End
