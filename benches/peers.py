"""The unsimplified model for CP-SAT, as a competent user would write it, and for Z3, as the paper does."""

import json
import math
import operator
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import z3
from ortools.sat.python import cp_model

from measure import ROOT

COMPARE: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
# The range of a `var` in CP-SAT, which has only bounded integers.
WIDEST = 10**6

# A factor for each variable's index, and the constant under None.
Sum = dict[int | None, Fraction]


class Unsupported(Exception):
    """The peer's encoding does not cover the model."""


@dataclass
class Answer:
    seconds: float
    # None if it ran out of time; empty if the model is unrealizable.
    optimum: list[Fraction] | None


def dump(path: Path) -> Any:
    command = ["cargo", "bench", "--quiet", "--locked", "--bench", "dump", "--", str(path.resolve())]
    return json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)


def combine(parts: list[tuple[Fraction, Sum]]) -> Sum:
    total: Sum = {}
    for scale, part in parts:
        for index, factor in part.items():
            total[index] = total.get(index, Fraction(0)) + scale * factor
    return total


def cp_solver(limit: float) -> Any:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds = limit
    return solver


class CpSat:
    """A Boolean for each node, clauses for the graph, and linear sums with no variables of their own."""

    def __init__(self, model: Any, whole_vars: bool) -> None:
        self.model, self.whole_vars = model, whole_vars
        self.cp: Any = cp_model.CpModel()
        self.nodes = [self.cp.new_bool_var("") for _ in range(model["nodes"])]
        self.literal, self.number = cache(self.new_literal), cache(self.new_number)
        for node, (kind, below, _) in zip(self.nodes, model["terms"], strict=False):
            if below:
                self.define(node, kind, [self.nodes[other] for other in below])
        for clause in model["clauses"]:
            self.require(clause)

    def define(self, out: Any, kind: str, inputs: list[Any]) -> Any:
        gate, inputs = (out, inputs) if kind == "and" else (~out, [~literal for literal in inputs])
        self.cp.add_bool_and(inputs).only_enforce_if(gate)
        self.cp.add_bool_or([gate, *(~literal for literal in inputs)])
        return out

    def require(self, clause: list[tuple[int, bool]]) -> None:
        *others, (last, _) = clause
        kind, operands, detail = self.model["terms"][last]
        literals = [self.literal(term) if state else ~self.literal(term) for term, state in others]
        if kind == "compare":
            self.cp.add(self.comparison(detail, operands)).only_enforce_if([~literal for literal in literals])
        elif kind == "and" and last >= len(self.nodes):
            for operand in operands:
                self.require([*others, (operand, True)])
        else:
            self.cp.add_bool_or([*literals, self.literal(last) if clause[-1][1] else ~self.literal(last)])

    def new_literal(self, term: int) -> Any:
        kind, operands, detail = self.model["terms"][term]
        if term < len(self.nodes):
            return self.nodes[term]
        if kind == "not":
            return ~self.literal(operands[0])
        out = self.cp.new_bool_var("")
        if kind in ("and", "or"):
            self.define(out, kind, [self.literal(operand) for operand in operands])
        elif kind == "iff":
            self.cp.add_bool_xor([out, *map(self.literal, operands)])
        elif kind == "compare":
            self.cp.add(self.comparison(detail, operands)).only_enforce_if(out)
            self.cp.add(self.comparison(OPPOSITE[detail], operands)).only_enforce_if(~out)
        elif kind == "truth":
            self.cp.add(out == int(detail))
        elif kind != "var":
            raise Unsupported(kind)
        return out

    def one_if(self, term: int) -> Sum:
        index = self.literal(term).index
        return {index: Fraction(1)} if index >= 0 else {-index - 1: Fraction(-1), None: Fraction(1)}

    def new_number(self, term: int) -> Sum:
        kind, operands, detail = self.model["terms"][term]
        if kind == "number":
            return {None: Fraction(detail)}
        if kind == "sum":
            return combine(
                [(Fraction(factor), self.number(part)) for factor, part in zip(detail, operands, strict=True)]
            )
        if kind == "count":
            return combine([(Fraction(1), self.one_if(operand)) for operand in operands])
        if kind == "var" and self.whole_vars:
            return {self.cp.new_int_var(-WIDEST, WIDEST, "").index: Fraction(1)}
        if kind == "if" and all(self.model["terms"][branch][0] == "number" for branch in operands[1:]):
            then, otherwise = (self.number(branch) for branch in operands[1:])
            return combine(
                [(then[None] - otherwise[None], self.one_if(operands[0])), (Fraction(1), otherwise)]
            )
        raise Unsupported(kind)

    def scaled(self, total: Sum) -> tuple[Any, int]:
        """A sum with whole factors, and what it was multiplied by."""
        scale = math.lcm(*(factor.denominator for factor in total.values()))
        indexes = [index for index in total if index is not None]
        variables = [self.cp.get_int_var_from_proto_index(index) for index in indexes]
        expression = cp_model.LinearExpr.weighted_sum(
            variables, [int(total[index] * scale) for index in indexes]
        )
        return expression + int(total.get(None, 0) * scale), scale

    def comparison(self, sign: str, sides: list[int]) -> Any:
        difference = combine([(Fraction(1), self.number(sides[0])), (Fraction(-1), self.number(sides[1]))])
        return COMPARE[sign](self.scaled(difference)[0], 0)

    def solve(self, limit: float) -> Answer:
        """One objective at a time, each held at its optimum, with the last solution as a hint."""
        if self.model["mode"] != "Lex":
            raise Unsupported(self.model["mode"])
        seconds, optimum = 0.0, []
        for term, sense in self.model["objectives"]:
            expression, scale = self.scaled(self.number(term))
            getattr(self.cp, sense)(expression)
            solver = cp_solver(max(limit - seconds, 0.01))
            status = solver.solve(self.cp)
            seconds += solver.wall_time
            if status != cp_model.OPTIMAL:
                return Answer(seconds, [] if status == cp_model.INFEASIBLE else None)
            optimum.append(Fraction(solver.value(expression), scale))
            self.cp.add(expression == solver.value(expression))
            self.cp.clear_hints()
            for index, value in enumerate(solver.response_proto.solution):
                self.cp.add_hint(self.cp.get_int_var_from_proto_index(index), value)
        return Answer(seconds, optimum)

    def point(self, after: Fraction | None, limit: float) -> Answer:
        """One solve of the ε-constraint method: the best on the second objective, and then on the
        first, of what is better on the first than `after`."""
        signs = [1 if sense == "minimize" else -1 for _, sense in self.model["objectives"]]
        sums = [self.number(term) for term, _ in self.model["objectives"]]
        (first, first_scale), (second, second_scale) = map(self.scaled, sums)
        if after is not None:
            self.cp.add(signs[0] * first < signs[0] * int(after * first_scale))
        span = int(first_scale * sum(abs(factor) for index, factor in sums[0].items() if index is not None))
        self.cp.minimize((span + 1) * signs[1] * second + signs[0] * first)
        solver = cp_solver(limit)
        if solver.solve(self.cp) != cp_model.OPTIMAL:
            return Answer(solver.wall_time, None)
        scores = [Fraction(solver.value(first), first_scale), Fraction(solver.value(second), second_scale)]
        return Answer(solver.wall_time, scores)


def paper_encoding(model: Any, limit: float) -> Answer:
    """Z3's optimizer, with a rational variable for each attribute value."""
    optimizer = z3.Optimize()
    optimizer.set(timeout=int(limit * 1000))
    gates = {"and": z3.And, "or": z3.Or, "not": z3.Not, "iff": operator.eq}

    @cache
    def encode(term: int) -> Any:
        kind, operands, detail = model["terms"][term]
        parts = [encode(operand) for operand in operands]
        if term < model["nodes"]:
            node = z3.Bool(f"n{term}")
            optimizer.add([node == gates[kind](*parts)] if parts else [])
            return node
        if kind == "if":
            value = z3.Real(f"v{term}")
            optimizer.add(
                z3.Implies(parts[0], value == parts[1]), z3.Implies(z3.Not(parts[0]), value == parts[2])
            )
            return value
        if kind == "sum":
            return z3.Sum([z3.RealVal(factor) * part for factor, part in zip(detail, parts, strict=True)])
        if kind == "number":
            return z3.RealVal(detail)
        if kind == "compare" or kind in gates:
            return (COMPARE[detail] if kind == "compare" else gates[kind])(*parts)
        raise Unsupported(kind)

    for clause in model["clauses"]:
        optimizer.add(z3.Or([encode(term) == state for term, state in clause]))
    goals = [getattr(optimizer, sense)(encode(term)) for term, sense in model["objectives"]]
    start = time.perf_counter()
    is_solved = optimizer.check() == z3.sat
    seconds = time.perf_counter() - start
    return Answer(seconds, [Fraction(str(goal.value())) for goal in goals] if is_solved else None)
