NAME
OBJSENSE
    MAX
ROWS
 N  gain
 G  supply
 L  low
 L  high
COLUMNS
    a         gain      3
    b         gain      2
    c         gain      4
    s         gain      -1
    s         supply    1
    t         gain      1
    t         low       1
    t         high      1
    MARKER    'MARKER'                 'INTORG'
    on        gain      -2
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       supply    1
    RHS       low       3
    RHS       high      7
BOUNDS
 UP BND       a         1
 UP BND       b         1
 UP BND       c         1
 LO BND       s         5
 SC BND       s         9
 UP BND       on        1
SOS
 S2 set1
    a         1
    b         2
    c         3
INDICATORS
 IF low       on        0
 IF high      on        1
ENDATA
