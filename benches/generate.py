"""Seeded models: the paper's family, release plans, product lines, and shapes that are hard for cgm."""

import itertools
import random
import re
from collections.abc import Callable

from measure import ROOT

MEETING = (ROOT / "examples" / "meeting.cgm").read_text()
BODY = MEETING[MEETING.index("mandatory requirement") : MEETING.index("prefer ")]
OBJECTIVES = {
    "cost": "cost",
    "time": "workTime",
    "weight": "Weight",
    "lex": "lex(Weight, workTime, cost)",
    "prt": "lex(numUnsatPrefs, numUnsatRequirements, numSatTasks)",
    "rpt": "lex(numUnsatRequirements, numUnsatPrefs, numSatTasks)",
    "front": "pareto(Weight, workTime)",
}


def template(nice_to_have: bool) -> str:
    """One copy of the meeting model, with `_#` after each node's name."""
    text = BODY.replace("mandatory requirement", "goal")
    if nice_to_have:
        for attribute in ("cost", "workTime"):
            tasks = re.findall(rf"task (\w+) {{[^}}]*\b{attribute} =", text)
            subtotal = " + ".join(f"{task}.{attribute}" for task in tasks)
            text = text.replace(f"requires {attribute}", f"requires {subtotal}")
    else:
        text = re.sub(r"requirement .*\n|refines (MinimalEffort|GoodQualitySchedule) {[^}]*}\n", "", text)
        text = re.sub(r".*(Effort|GoodParticipation|MinimalConflicts).*\n", "", text)
    return re.sub(r"\b(?!Penalty|Reward)([A-Z]\w*)", r"\1_#", text)


def copies(count: int, seed: int, k: int, p: int, prefix: str = "") -> str:
    """The paper's recipe: (k - 1)·N contributions, N conflicts and p·N preferences."""
    rng, one = random.Random(seed), template(nice_to_have=p > 0)
    names = [f"{prefix}{index}" for index in range(count)]
    lines = [f"mandatory requirement All{prefix};"]
    lines.append(f"refines All{prefix} {{ {', '.join(f'ScheduleMeeting_{name}' for name in names)}; }}")
    lines += [one.replace("#", name) for name in names]
    tasks = re.findall(r"task (\w+)#", one)
    for verb in ["contributes"] * ((k - 1) * count) + ["conflicts"] * count:
        first, second = rng.sample(names, 2)
        lines.append(f"{rng.choice(tasks)}{first} {verb} {rng.choice(tasks)}{second};")
    blocks = [re.findall(r"(R\d+_)#:", block) for block in one.split("refines")]
    for _ in range(p * count):
        better, worse = rng.sample(rng.choice([ways for ways in blocks if len(ways) > 1]), 2)
        name = rng.choice(names)
        lines.append(f"prefer {better}{name} over {worse}{name};")
    return "\n".join(lines) + "\n"


def family(count: int, seed: int, k: int = 2, p: int = 0, objective: str = "lex", blocks: int = 1) -> str:
    """Several blocks repeat one instance, so that the size grows and the width does not."""
    body = "".join(copies(count, seed, k, p, f"b{block}x" if blocks > 1 else "") for block in range(blocks))
    return f"attribute cost;\nattribute workTime;\n{body}minimize {OBJECTIVES[objective]};\n"


def under_one_budget(count: int, seed: int) -> str:
    return family(count, seed, p=6, objective="weight") + f"constraint workTime <= {count * 5 // 2};\n"


def fractional(count: int, seed: int) -> str:
    rng = random.Random(seed)

    def vary(match: re.Match[str]) -> str:
        return f"{match[0]}.{rng.randrange(100):02} / {rng.choice([1, 3, 7])}"

    return re.sub(r"Penalty = \d+", vary, family(count, seed, p=6))


def with_real_vars(count: int, seed: int) -> str:
    """Overtime and a loan. Their best values are whole, so a peer may take them as integers."""
    return family(count, seed, p=6, objective="weight").replace("minimize Weight;", "") + (
        "var overtime: real;\nvar loan: real;\n"
        f"constraint overtime >= 0 and workTime <= {2 * count} + overtime;\n"
        f"constraint loan >= 0 and cost <= {5 * count} + loan;\n"
        "minimize Weight + 9 * overtime + loan;\n"
    )


def release_plan(features: int, customers: int, seed: int, percent: int) -> str:
    rng = random.Random(seed)
    costs = [rng.randint(1, 9) for _ in range(features)]
    lines = ["attribute cost;", "attribute profit;"]
    lines += [f"task F{index} {{ cost = {cost}; }}" for index, cost in enumerate(costs)]
    lines += [
        f"F{index} requires F{rng.randrange(index)};" for index in range(1, features) if rng.random() < 0.3
    ]
    for customer in range(customers):
        wishes = ", ".join(f"F{index}" for index in rng.sample(range(features), rng.randint(1, 5)))
        lines.append(f"requirement C{customer} {{ profit = {rng.randint(10, 50)}; }}")
        lines.append(f"refines C{customer} {{ {wishes}; }}")
    return "\n".join([*lines, f"constraint cost <= {sum(costs) * percent // 100};", "maximize profit;\n"])


def backlog(requirements: int, objectives: int, seed: int) -> str:
    """Each requirement has a dear way of its own, and a cheaper, riskier one on a task that some others share."""
    rng = random.Random(seed)
    burdens = ["cost", "risk", "upkeep"][: objectives - 1]
    shared = max(1, requirements // 5)
    lines = [f"attribute {name};" for name in ["value", *burdens]]
    lines += [f"task S{index} {{ cost = {rng.randint(15, 60)}; }}" for index in range(shared)]
    for index in range(requirements):
        cost = rng.randint(8, 30)
        lines.append(f"requirement R{index} {{ value = {rng.randint(10, 90)}; }}")
        lines.append(f"refines R{index} {{ A{index}; B{index}, S{rng.randrange(shared)}; }}")
        for task, price, worst in (("A", cost, 5), ("B", cost - rng.randint(1, 7), 9)):
            others = "".join(f" {name} = {rng.randint(0, worst)};" for name in burdens[1:])
            lines.append(f"task {task}{index} {{ cost = {price};{others} }}")
    return "\n".join([*lines, f"minimize pareto({', '.join(burdens)}, maximize value);\n"])


def knapsack(items: int, objectives: int, seed: int) -> str:
    """Gains that have nothing to do with one another, or with the sizes, and room for half."""
    rng = random.Random(seed)
    gains = [f"gain{index}" for index in range(1, objectives + 1)]
    sizes = [rng.randint(1, 300) for _ in range(items)]
    lines = [f"attribute {name};" for name in ["size", *gains]]
    for index, size in enumerate(sizes):
        own = "".join(f" {name} = {rng.randint(1, 300)};" for name in gains)
        lines.append(f"task Item{index} {{ size = {size};{own} }}")
    return "\n".join(
        [*lines, f"constraint size <= {sum(sizes) // 2};", f"maximize pareto({', '.join(gains)});\n"]
    )


def powers_of_two(items: int) -> str:
    """Every choice is on the front."""
    lines = [f"task T{index} {{ cost = {2**index}; value = {2**index}; }}" for index in range(items)]
    return "\n".join(
        ["attribute cost;", "attribute value;", *lines, "minimize pareto(cost, maximize value);\n"]
    )


def shared_subgoals(goals: int, seed: int) -> str:
    """Three layers, each goal with two ways into any of the layer below."""
    rng, layers = random.Random(seed), ["R", "G", "H", "T"]
    lines = [f"task T{index} {{ Penalty = {rng.randint(5, 40)}; }}" for index in range(goals)]
    for layer, below in itertools.pairwise(layers):
        for index in range(goals):
            name = f"{layer}{index}"
            own = f"{below}{index}, {below}{(index + rng.randrange(1, goals)) % goals}"
            other = ", ".join(f"{below}{source}" for source in rng.sample(range(goals), 2))
            lines.append(
                f"requirement {name} {{ Reward = {rng.randint(10, 60)}; }}"
                if layer == "R"
                else f"goal {name};"
            )
            lines.append(f"refines {name} {{ {own}; {other}; }}")
    return "\n".join([*lines, "minimize Weight;\n"])


def assignment(size: int, seed: int) -> str:
    """People and jobs, each in at most one pair. It is said pair by pair, so the plain relaxation is weak."""
    rng = random.Random(seed)
    pairs = list(itertools.product(range(size), repeat=2))
    lines = [f"task P{person}J{job} {{ Reward = {rng.randint(1, 100)}; }}" for person, job in pairs]
    for (person, job), (other, other_job) in itertools.combinations(pairs, 2):
        if person == other or job == other_job:
            lines.append(f"P{person}J{job} conflicts P{other}J{other_job};")
    return "\n".join([*lines, "maximize Reward;\n"])


def product_line(features: int, seed: int) -> str:
    """A feature tree with groups, and a cross-tree constraint for every fourth feature."""
    rng = random.Random(seed)
    lines = ["mandatory requirement F0;", *(f"task F{index};" for index in range(1, features))]
    first = 1
    while first < features:
        parent = f"F{rng.randrange(first)}"
        group = [f"F{index}" for index in range(first, min(features, first + rng.randint(1, 6)))]
        lines += [f"{child} requires {parent};" for child in group]
        if kind := rng.choice(["", "", "oneof", "atleastone"]):
            lines.append(f"constraint {parent} implies {kind}({', '.join(group)});")
        first += len(group)
    for _ in range(features // 4):
        a, b, c = (f"F{index}" for index in rng.sample(range(features // 50, features), 3))
        lines.append(
            rng.choice([f"{a} requires {b};", f"{a} conflicts {b};", f"constraint {a} implies {b} or {c};"])
        )
    return "\n".join(lines) + "\n"


def build_options(options: int, seed: int) -> str:
    """A flat product line in clauses, as tools derive it from a build system: nearly four rules an option."""
    rng = random.Random(seed)
    lines = ["mandatory requirement O0;", *(f"task O{index};" for index in range(1, options))]
    needs: list[list[int]] = [[]]
    for index in range(1, options):
        # Most options depend on a neighbour, and many on one of a few that everything uses.
        near, common = rng.randrange(max(0, index - 30), index), int(index * rng.random() ** 8)
        needs.append([near] if rng.random() < 0.6 else [])
        implied = {0, *needs[index], *(far for need in needs[index] for far in needs[need])}
        lines += [f"O{index} requires O{need};" for need in sorted(implied)]
        others = [f"O{rng.randrange(index)}" for _ in range(rng.randint(1, 8))]
        lines.append(f"constraint not O{index} or O{common} or {' or '.join(others)};")
        if rng.random() < 0.6:
            lines.append(f"constraint not O{index} or not O{near} or {others[0]};")
        if index > 100 and rng.random() < 0.25:
            lines.append(f"O{index} conflicts O{rng.randrange(index - 100, index)};")
    return "\n".join(lines) + "\n"


def closed_dependencies(options: int, seed: int) -> str:
    """A product line in which each option lists some of what it needs only through others: ten rules an option."""
    rng = random.Random(seed)
    lines = ["mandatory requirement O0;", *(f"task O{index};" for index in range(1, options))]
    needs: list[list[int]] = [[]]
    for index in range(1, options):
        needs.append(sorted({rng.randrange(max(0, index - 200), index) for _ in range(3)}))
        far = {rng.choice(needs[need]) for need in needs[index] * 3 if needs[need]}
        farther = {rng.choice(needs[need]) for need in sorted(far)[:2] if needs[need]}
        lines += [f"O{index} requires O{need};" for need in sorted({*needs[index], *far, *farther})]
    return "\n".join(lines) + "\n"


def family_of(count: int, k: int, p: int, objective: str) -> tuple[str, Callable[[int], str]]:
    name = f"n{count}-{f'p{p}' if p else f'k{k}'}-{objective}"
    return name, lambda seed: family(count, seed, k, p, objective)


# Each makes a model from a seed.
FRESH: dict[str, Callable[[int], str]] = dict(
    [family_of(201, 2, 0, objective) for objective in ("cost", "time", "weight", "lex")]
    + [family_of(count, k, 0, "lex") for count, k in ((101, 4), (101, 5), (51, 8), (401, 2))]
    + [family_of(201, 2, p, objective) for p, objective in ((6, "lex"), (8, "prt"), (12, "rpt"))]
    + [
        ("release-30", lambda seed: release_plan(1500, 500, seed, 30)),
        ("release-50", lambda seed: release_plan(3000, 600, seed, 50)),
    ]
)
HARD: dict[str, Callable[[int], str]] = {
    "one-budget": lambda seed: under_one_budget(101, seed),
    "shared-subgoals-a": lambda seed: shared_subgoals(40, seed),
    "shared-subgoals-b": lambda seed: shared_subgoals(40, seed + 1),
    "shared-subgoals-c": lambda seed: shared_subgoals(40, seed + 2),
    "assignment": lambda seed: assignment(20, seed),
    "fractional": lambda seed: fractional(101, seed),
    "real-vars": lambda seed: with_real_vars(51, seed),
}
