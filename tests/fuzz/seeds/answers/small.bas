NAME
 XU x         a
 UL my z
 LL y
ENDATA
