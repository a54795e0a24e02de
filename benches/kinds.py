"""Seeded models of the kinds that users write, each with the 0-1 program that an expert would give a solver."""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

# A factor for each variable's name.
Terms = dict[str, int]


@dataclass
class Twin:
    """One problem, written twice."""

    lines: list[str] = field(default_factory=list)
    # The program minimizes these, and keeps each row's sum at or below its bound.
    costs: Terms = field(default_factory=dict)
    rows: list[tuple[Terms, int]] = field(default_factory=list)

    def task(self, name: str, **amounts: int) -> None:
        self.lines.append(f"task {name} {{ {' '.join(f'{key} = {it};' for key, it in amounts.items())} }}")

    def at_most(self, terms: Terms, bound: int) -> None:
        self.rows.append((terms, bound))

    def implies(self, premise: str, options: Iterable[str]) -> None:
        self.at_most({premise: 1} | dict.fromkeys(options, -1), 0)

    def exactly_one(self, options: list[str]) -> None:
        self.at_most(dict.fromkeys(options, 1), 1)
        self.at_most(dict.fromkeys(options, -1), -1)

    def refines(self, goal: str, ways: list[list[str]]) -> list[str]:
        """Gives the variable of each way."""
        self.lines.append(f"refines {goal} {{ {' '.join(', '.join(way) + ';' for way in ways)} }}")
        names = [way[0] if len(way) == 1 else f"{goal}_{index}" for index, way in enumerate(ways)]
        for name, way in zip(names, ways, strict=True):
            for source in way if len(way) > 1 else []:
                self.implies(name, [source])
        return names

    def cgm(self) -> str:
        return "\n".join(self.lines) + "\n"

    def mps(self) -> str:
        entries = {name: [("COST", cost)] for name, cost in self.costs.items()}
        for index, (terms, _) in enumerate(self.rows):
            for name, factor in terms.items():
                entries.setdefault(name, []).append((f"R{index}", factor))
        lines = ["NAME twin", "ROWS", " N COST", *(f" L R{index}" for index in range(len(self.rows)))]
        lines += ["COLUMNS", "    START 'MARKER' 'INTORG'"]
        lines += [f"    {name} {row} {factor}" for name, own in entries.items() for row, factor in own]
        lines += ["    END 'MARKER' 'INTEND'", "RHS"]
        lines += [f"    RHS R{index} {bound}" for index, (_, bound) in enumerate(self.rows)]
        lines += ["BOUNDS", *(f" BV BOUND {name}" for name in entries), "ENDATA\n"]
        return "\n".join(lines)


def ways_among(rng: random.Random, tasks: int, count: int, share_of_pairs: float) -> list[list[str]]:
    picks = {
        tuple(sorted(rng.sample(range(tasks), 1 + (rng.random() < share_of_pairs)))) for _ in range(count)
    }
    return [[f"C{task}" for task in pick] for pick in sorted(picks)]


def controls(tasks: int, duties: int, most_ways: int, share_of_pairs: float, seed: int) -> Twin:
    """The cheapest controls that meet every duty. With no pairs, this is set covering."""
    rng, twin = random.Random(seed), Twin(["attribute cost;"])
    for task in range(tasks):
        twin.costs[f"C{task}"] = rng.randint(2, 60)
        twin.task(f"C{task}", cost=twin.costs[f"C{task}"])
    for duty in range(duties):
        twin.lines.append(f"mandatory requirement O{duty};")
        ways = ways_among(rng, tasks, rng.randint(most_ways // 2, most_ways), share_of_pairs)
        twin.at_most(dict.fromkeys(twin.refines(f"O{duty}", ways), -1), -1)
    twin.lines.append("minimize cost;")
    return twin


def coverage(tasks: int, threats: int, seed: int) -> Twin:
    """The controls that remove most risk within a budget."""
    rng, twin = random.Random(seed), Twin(["attribute cost;", "attribute risk;"])
    prices = {f"C{task}": rng.randint(5, 90) for task in range(tasks)}
    for name, price in prices.items():
        twin.task(name, cost=price)
    for threat in (f"X{index}" for index in range(threats)):
        twin.costs[threat] = -rng.randint(10, 100)
        twin.lines.append(f"requirement {threat} {{ risk = {-twin.costs[threat]}; }}")
        twin.implies(threat, twin.refines(threat, ways_among(rng, tasks, rng.randint(2, 5), 0.6)))
    budget = sum(prices.values()) // 7
    twin.at_most(prices, budget)
    twin.lines += [f"constraint cost <= {budget};", "maximize risk;"]
    return twin


def portfolio(projects: int, years: int, links: int, seed: int) -> Twin:
    """Projects under a budget for each year, with prerequisites and synergies. Dear ones tend to be worth more."""
    rng, twin = random.Random(seed), Twin(["attribute npv;"])
    spending = [{f"P{index}": rng.randint(20, 900) for index in range(projects)} for _ in range(years)]
    for name in spending[0]:
        amounts = {f"year{year}": spent[name] for year, spent in enumerate(spending)}
        twin.costs[name] = -(sum(amounts.values()) // years + rng.randint(0, 600))
        twin.task(name, npv=-twin.costs[name], **amounts)
    for link in range(links):
        later, earlier = rng.sample(list(spending[0]), 2)
        twin.lines.append(f"{later} requires {earlier};")
        twin.implies(later, [earlier])
        gain = rng.randint(50, 400)
        twin.lines.append(f"requirement S{link} {{ npv = {gain}; }}")
        twin.costs[twin.refines(f"S{link}", [rng.sample(list(spending[0]), 2)])[0]] = -gain
    for year, spent in enumerate(spending):
        twin.at_most(spent, sum(spent.values()) // 4)
        twin.lines += [f"attribute year{year};", f"constraint year{year} <= {sum(spent.values()) // 4};"]
    twin.lines.append("maximize npv;")
    return twin


def staffing(jobs: int, people: int, seed: int, quick_is_dear: bool = False) -> Twin:
    """Generalized assignment: each job goes to one person, whose hours are limited."""
    rng, twin = random.Random(seed), Twin(["attribute cost;"])
    hours: list[Terms] = [{} for _ in range(people)]
    for job in range(jobs):
        names = [f"A{job}_{person}" for person in range(people)]
        for person, name in enumerate(names):
            hours[person][name] = rng.randint(1, 100) if quick_is_dear else rng.randint(5, 25)
            twin.costs[name] = (
                101 - hours[person][name] + rng.randint(0, 20) if quick_is_dear else rng.randint(10, 50)
            )
            twin.task(name, cost=twin.costs[name], **{f"hours{person}": hours[person][name]})
        twin.lines.append(f"mandatory requirement W{job};")
        twin.exactly_one(twin.refines(f"W{job}", [[name] for name in names]))
    for person, own in enumerate(hours):
        limit = sum(own.values()) * 4 // (5 * people)
        twin.at_most(own, limit)
        twin.lines += [f"attribute hours{person};", f"constraint hours{person} <= {limit};"]
    twin.lines.append("minimize cost;")
    return twin


def vendors(count: int, needs: int, offers: int, seed: int) -> Twin:
    """Facility location: each need is bought from a vendor, and each vendor in use has a fixed cost."""
    rng, twin = random.Random(seed), Twin(["attribute cost;"])
    for vendor in (f"V{index}" for index in range(count)):
        twin.costs[vendor] = rng.randint(150, 450)
        twin.task(vendor, cost=twin.costs[vendor])
    for need in range(needs):
        ways = [[f"B{need}_{vendor}", f"V{vendor}"] for vendor in rng.sample(range(count), offers)]
        for buy, vendor in ways:
            twin.costs[buy] = rng.randint(10, 110)
            twin.task(buy, cost=twin.costs[buy])
            twin.implies(buy, [vendor])
        twin.lines.append(f"mandatory requirement N{need};")
        twin.lines.append(f"refines N{need} {{ {' '.join(f'{buy}, {vendor};' for buy, vendor in ways)} }}")
        twin.exactly_one([buy for buy, _ in ways])
    twin.lines.append("minimize cost;")
    return twin


def roadmap(items: int, teams: int, stages: int, seed: int) -> Twin:
    """Items earn their value in each stage from the one in which their team builds them."""
    rng = random.Random(seed)
    twin = Twin(["attribute value;", f"stages {', '.join(f'Q{stage}' for stage in range(stages))};"])
    points: list[Terms] = [{} for _ in range(teams)]
    for index in range(items):
        name, team, value = f"I{index}", rng.randrange(teams), rng.randint(5, 90)
        points[team][name] = rng.choice([1, 2, 3, 5, 8, 13])
        twin.task(name, value=value, **{f"points{team}": points[team][name]})
        needs = [f"I{need}" for need in rng.sample(range(index), min(index, rng.choice([0, 0, 1, 1, 2])))]
        twin.lines += [f"{name} requires {need};" for need in needs]
        for stage in range(stages):
            twin.costs[f"{name}_{stage}"] = -value
            for later in [f"{name}_{stage + 1}"] * (stage + 1 < stages) + [
                f"{need}_{stage}" for need in needs
            ]:
                twin.implies(f"{name}_{stage}", [later])
    for team, own in enumerate(points):
        capacity = sum(own.values()) * 2 // (3 * stages)
        twin.lines.append(f"attribute points{team};")
        twin.lines.append(f"for q in stages {{ constraint sum(points{team} in q) <= {capacity}; }}")
        for stage in range(stages):
            before = {f"{name}_{stage - 1}": -size for name, size in own.items() if stage > 0}
            twin.at_most({f"{name}_{stage}": size for name, size in own.items()} | before, capacity)
    twin.lines.append(f"maximize {' + '.join(f'value@Q{stage}' for stage in range(stages))};")
    return twin


def quarters(items: int, teams: int, seed: int) -> Twin:
    """A roadmap whose items are large, and each need several teams. Some take two quarters."""
    rng, twin = random.Random(seed), Twin(["attribute value;", "stages Q0, Q1, Q2, Q3;"])
    loads: list[list[Terms]] = [[{} for _ in range(4)] for _ in range(teams)]
    totals = [0] * teams
    for index in range(items):
        name, value, length = f"I{index}", 10 * rng.randint(3, 90), rng.choice([1, 1, 1, 1, 2])
        weeks = {team: length * rng.randint(2, 16) for team in rng.sample(range(teams), rng.randint(1, 3))}
        twin.task(name, value=value, **{f"weeks{team}": amount for team, amount in weeks.items()})
        twin.lines.append(f"with {name} {{ takes {length}; }}")
        for stage in range(4):
            done = f"{name}_{stage}"
            twin.costs[done] = -value
            if stage < 3:
                twin.implies(done, [f"{name}_{stage + 1}"] if stage >= length - 1 else [])
            for team, amount in weeks.items():
                loads[team][stage][f"{name}_{min(stage + length - 1, 3)}"] = amount // length
                loads[team][stage] |= {f"{name}_{stage - 1}": -amount // length} if stage > 0 else {}
        for team, amount in weeks.items():
            totals[team] += amount
    for team, total in enumerate(totals):
        twin.lines.append(f"attribute weeks{team};")
        twin.lines.append(f"for q in stages {{ constraint sum(weeks{team} in q) <= {total // 7}; }}")
        for load in loads[team]:
            twin.at_most(load, total // 7)
    twin.lines.append("maximize value@Q0 + value@Q1 + value@Q2 + value@Q3;")
    return twin


# Each makes a problem from a seed.
KINDS: dict[str, Callable[[int], Twin]] = {
    "controls-300": lambda seed: controls(300, 280, 8, 0.45, seed),
    "controls-700": lambda seed: controls(700, 600, 9, 0.45, seed),
    "set-cover-1000": lambda seed: controls(1000, 300, 30, 0, seed),
    "coverage-120": lambda seed: coverage(120, 180, seed),
    "coverage-400": lambda seed: coverage(400, 500, seed),
    "portfolio-60": lambda seed: portfolio(60, 5, 10, seed),
    "portfolio-100": lambda seed: portfolio(100, 5, 0, seed),
    "portfolio-400": lambda seed: portfolio(400, 10, 60, seed),
    "staffing-100": lambda seed: staffing(100, 5, seed),
    "staffing-200": lambda seed: staffing(200, 10, seed),
    "staffing-tight": lambda seed: staffing(100, 5, seed, quick_is_dear=True),
    "vendors-30": lambda seed: vendors(30, 120, 6, seed),
    "vendors-100": lambda seed: vendors(100, 400, 8, seed),
    "roadmap-40": lambda seed: roadmap(40, 3, 3, seed),
    "roadmap-100": lambda seed: roadmap(100, 4, 4, seed),
    "quarters-30": lambda seed: quarters(30, 4, seed),
    "quarters-80": lambda seed: quarters(80, 5, seed),
    "roadmap-500": lambda seed: roadmap(500, 8, 4, seed),
}
