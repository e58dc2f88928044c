# Prints a program that runs the C++ blocks of the pages, each page in a scope of its own.
BEGIN { print "#include <cassert>\n#include <infimum/infimum.hpp>\n#include <iostream>\nint main() {{" }
FNR == 1 { print "}{" }
/^```/ { is_code = $0 == "```cpp"; next }
is_code { print }
END { print "}}" }
