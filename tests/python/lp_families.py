"""Seeded small programs whose numbers defeat tolerances, and QSopt_ex as their exact oracle."""

import random
import re
import subprocess
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction


@dataclass
class Program:
    """Numbers are ints or Decimals, and None is no bound. A row is [terms, relation, side]."""

    cost: list = field(default_factory=list)
    lower: list = field(default_factory=list)
    upper: list = field(default_factory=list)
    rows: list = field(default_factory=list)
    maximize: bool = False

    def column(self, cost=0, lower=0, upper=None):
        self.cost.append(cost)
        self.lower.append(lower)
        self.upper.append(upper)
        return len(self.cost) - 1

    def row(self, terms, relation, side):
        self.rows.append([terms, relation, side])

    def text(self):
        def total(terms):
            return " ".join(f"{'-' if a < 0 else '+'} {abs(Decimal(a)):f} x{j}" for j, a in terms)

        def bound(value, none):
            return none if value is None else f"{Decimal(value):f}"

        lines = ["Maximize" if self.maximize else "Minimize", f" z: {total(enumerate(self.cost))}"]
        lines.append("Subject To")
        for i, (terms, relation, side) in enumerate(self.rows):
            lines.append(f" r{i}: {total(terms.items())} {relation} {Decimal(side):f}")
        lines.append("Bounds")
        for j, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True)):
            lines.append(f" {bound(lower, '-inf')} <= x{j} <= {bound(upper, '+inf')}")
        return "\n".join([*lines, "End\n"])


def power(exponent):
    return Decimal(10) ** exponent


def plain(rng, size=7):
    """Small whole numbers, built around a point that most of the rows admit."""
    lp = Program(maximize=rng.random() < 0.5)
    point = [rng.randint(0, 9) for _ in range(rng.randint(2, size))]
    for value in point:
        lower = rng.choice([0, 0, 0, None, value - rng.randint(0, 3)])
        lp.column(rng.randint(-9, 9), lower, rng.choice([None, value + rng.randint(0, 4)]))
    for _ in range(rng.randint(1, size)):
        columns = rng.sample(range(len(point)), rng.randint(1, min(4, len(point))))
        terms = {j: rng.choice([-1, 1]) * rng.randint(1, 9) for j in columns}
        relation = rng.choice(["<=", "<=", ">=", ">=", "="])
        room = {"<=": 1, ">=": -1, "=": 0}[relation] * rng.choice([0, 0, 1, 3, 8, 20, -2])
        lp.row(terms, relation, sum(a * point[j] for j, a in terms.items()) + room)
    return lp


def add_opposite(rng, lp):
    """Adds a column that undoes another, so that the two can grow together at no cost."""
    j = rng.randrange(len(lp.cost))
    twin = lp.column(-lp.cost[j], rng.choice([0, None]))
    lp.upper[j] = None
    for terms, _, _ in lp.rows:
        if j in terms and rng.random() < 0.9:
            terms[twin] = -terms[j]
    return twin


def far_bounds(rng, lp):
    if rng.random() < 0.7:
        add_opposite(rng, lp)
    far = rng.choice([10 ** rng.randint(9, 18), 2**31 - 1, 2**53, 2**62, 2**63])
    for j in range(len(lp.cost)):
        if lp.upper[j] is None and rng.random() < 0.9:
            if rng.random() < 0.2:
                lp.row({j: 1}, "<=", far)
            else:
                lp.upper[j] = far
        if lp.lower[j] is None and rng.random() < 0.9:
            lp.lower[j] = -far


def budgets(rng, lp):
    """Sources in the billions that just meet a demand, or miss it by a few units."""
    sizes = [rng.randint(1, 9) * 10 ** rng.randint(8, 11) for _ in range(rng.randint(2, 4))]
    sources = {}
    for size in sizes:
        j = lp.column(rng.randint(-9, 9))
        sources[j] = 1
        if rng.random() < 0.5:
            lp.upper[j] = size
        else:
            lp.row({j: 1}, "<=", size)
    if rng.random() < 0.5:
        sources[0] = rng.choice([-1, 1, 2])
    if rng.random() < 0.3:
        lp.row(dict(sources), "<=", sum(sizes) + rng.randint(-3, 3))
    short = rng.choice([-90, -3, -1, 0, 1, 2, 5, 90, Decimal("0.01")])
    lp.row(sources, rng.choice([">=", "="]), sum(sizes) + short)


def time_stamps(rng, lp):
    """Some columns count from 1970, and the objective from a fixed one of them."""
    now = rng.choice([1, 1000]) * (1_760_000_000 + rng.randrange(10**6))
    moved = [j for j in range(len(lp.cost)) if rng.random() < 0.7]
    for j in moved:
        lp.lower[j], lp.upper[j] = (b if b is None else b + now for b in (lp.lower[j], lp.upper[j]))
    origin = lp.column(-sum(lp.cost[j] for j in moved), now, now)
    for row in lp.rows:
        weight = sum(row[0].get(j, 0) for j in moved)
        if weight and rng.random() < 0.4:
            row[0][origin] = -weight
        else:
            row[2] += weight * now


def big_m(rng, lp):
    for _ in range(rng.randint(1, 3)):
        big = 10 ** rng.randint(5, 10)
        switch = lp.column(rng.choice([0, 0, 1, -3, 50, 1000]), 0, rng.choice([0, 1, 1, 1, None]))
        if rng.random() < 0.3:
            lp.row({switch: 1}, "<=", 0)
        terms, relation, _ = row = rng.choice(lp.rows)
        if relation == "=" or rng.random() < 0.5:
            lp.row({rng.randrange(switch): 1, switch: -big}, "<=", 0)
        else:
            sign = 1 if relation == "<=" else -1
            terms[switch] = sign * big
            row[2] += sign * big * rng.randint(0, 1)


def costs(rng, lp):
    if rng.random() < 0.4:
        twin = add_opposite(rng, lp)
        lp.cost[twin] += rng.randint(-2, 2) * power(-rng.randint(3, 9))
    if rng.random() < 0.3:
        factor = power(rng.randint(-9, 11))
        lp.cost = [cost * factor for cost in lp.cost]
        return
    for j in range(len(lp.cost)):
        if rng.random() < 0.5:
            lp.cost[j] *= power(rng.choice([-9, -9, 11, rng.randint(-9, 11)]))


def units(rng, lp):
    for j in range(len(lp.cost)):
        unit = power(rng.randint(-6, 6) * rng.randint(0, 1))
        lp.cost[j] *= unit
        lp.lower[j], lp.upper[j] = (
            b if b is None else b / unit for b in (lp.lower[j], lp.upper[j])
        )
        for terms, _, _ in lp.rows:
            if j in terms:
                terms[j] *= unit
    for row in lp.rows:
        unit = power(rng.randint(-6, 6) * rng.randint(0, 1))
        row[0] = {j: a * unit for j, a in row[0].items()}
        row[2] *= unit


FAMILIES = [
    (far_bounds,),
    (budgets,),
    (time_stamps,),
    (big_m,),
    (costs,),
    (units,),
    (big_m, costs),
    (costs, far_bounds),
    (budgets, big_m),
    (costs, units),
]


def program(seed):
    rng = random.Random(seed)
    lp = plain(rng, 20 if seed % 7 == 0 else 7)
    for change in FAMILIES[seed % len(FAMILIES)]:
        change(rng, lp)
    return lp


def esolver(lp, path):
    path.write_text(lp.text())
    answer = path.with_suffix(".sol")
    subprocess.run(
        ["esolver", "-L", "-O", answer, path], capture_output=True, check=True, timeout=60
    )
    text = answer.read_text()
    value = re.search(r"Value = (\S+)", text)
    return re.match(r"status = (\w+)", text)[1].lower(), value and Fraction(value[1])


def oracle(lp, path):
    """The status, and the optimum as a Fraction. `path` is for scratch.

    QSopt_ex proves no unboundedness, so it is asked for the best ray within a box instead.
    """
    rays = replace(
        lp,
        lower=[-1 if bound is None else 0 for bound in lp.lower],
        upper=[1 if bound is None else 0 for bound in lp.upper],
        rows=[[terms, relation, 0] for terms, relation, _ in lp.rows],
    )
    status, gain = esolver(rays, path)
    assert status == "optimal"
    if gain == 0:
        return esolver(lp, path)
    status, _ = esolver(replace(lp, cost=[0] * len(lp.cost)), path)
    return {"optimal": "unbounded"}.get(status, status), None
