"""Writes the modular bootstrap of a two-dimensional conformal field theory as a program for `sdp`.

    python3 modular.py CENTRAL_CHARGE GAP FUNCTIONALS > program.json

With xi = (c - 1) / 12, a Virasoro primary of dimension D adds F(D) = sqrt(t) exp(-2 pi t (D - xi))
to a reduced partition function, and the vacuum adds F(0) - 2 F(1) + F(2). The sum is the same at t
and 1 / t, so each odd power of t d/dt vanishes on it at t = 1. If a combination f of those powers
has f(GAP) = 1 and f(D) >= 0 from GAP on, then at most -f(vacuum) primaries have the dimension GAP.
"""

import json
import sys
from decimal import Decimal, getcontext
from math import factorial

getcontext().prec = 60
TWO_PI = 2 * Decimal("3.14159265358979323846264338327950288419716939937510582097494459")
Polynomial = list[Decimal]


def odd_derivatives(energy: Decimal, count: int) -> list[Polynomial]:
    """(t d/dt)^n F / (n! F) at t = 1 and D - xi = energy + x, as polynomials in x, for odd n."""
    p = [Decimal(1)]
    found = []
    for n in range(1, 2 * count):
        # With u = 2 pi (energy + x), the next polynomial is (1/2 - u) p + u dp/du.
        padded = [Decimal(0), *p, Decimal(0), Decimal(0)]
        p = [
            (Decimal("0.5") - TWO_PI * energy + k) * padded[k + 1]
            - TWO_PI * padded[k]
            + energy * (k + 1) * padded[k + 2]
            for k in range(n + 1)
        ]
        if n % 2 == 1:
            found.append([coefficient / factorial(n) for coefficient in p])
    return found


def program(central_charge: Decimal, gap: Decimal, count: int) -> dict[str, object]:
    xi = (central_charge - 1) / 12

    def at(dimension: Decimal | int) -> list[Decimal]:
        energy = dimension - xi
        return [p[0] * (-TWO_PI * energy).exp() for p in odd_derivatives(energy, count)]

    block = {
        "prefactor": {"constant": "1", "base": (-TWO_PI).exp(), "poles": []},
        "polynomials": [[odd_derivatives(gap - xi, count)]],
    }
    return {
        "objective": [a - 2 * b + c for a, b, c in zip(at(0), at(1), at(2), strict=True)],
        "normalization": at(gap),
        "PositiveMatrixWithPrefactorArray": [block],
    }


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    given = program(Decimal(sys.argv[1]), Decimal(sys.argv[2]), int(sys.argv[3]))
    print(json.dumps(given, default=str, indent=1))
