"""Times FLINT's product of integer matrices on one thread, and prints a summary as infimum does."""

import json
import random
import sys
import time

import flint


def main() -> None:
    rows, cols, bits = map(int, sys.argv[1:])
    draw = random.Random(1).getrandbits
    p = flint.fmpz_mat(rows, cols, [draw(bits) - (1 << bits - 1) for _ in range(rows * cols)])
    transposed = p.transpose()
    flint.ctx.threads = 1
    start = time.perf_counter()
    _ = transposed * p
    print(json.dumps({"status": "done", "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
