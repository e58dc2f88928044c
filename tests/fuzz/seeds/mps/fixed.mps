NAME          TWO WORDS
ROWS
 N  COST
 G  ROW 1
 L  ROW 2
COLUMNS
    COL A     COST               1.5   ROW 1               1.
              ROW 2               2.
    COL B     COST               -2.   ROW 2              .25
RHS
              ROW 1               1.   ROW 2               8.
BOUNDS
 UP BND 1     COL B               3.
 FR BND 1     COL A
ENDATA
