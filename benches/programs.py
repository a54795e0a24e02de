"""Solves a 0-1 program with one of three solvers, and prints what it found as JSON.

Each solver needs a process of its own, since two of the libraries hold different versions of HiGHS.
"""

import importlib
import json
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass


@dataclass
class Found:
    # Inside the solver, without reading the file.
    seconds: float
    # The least value that was found, if any was.
    value: float | None
    is_proved: bool


def cp_sat(path: str, limit: float) -> Found:
    builder = importlib.import_module("ortools.linear_solver.python.model_builder")
    model, solver = builder.Model(), builder.Solver("sat")
    model.import_from_mps_file(path)
    solver.set_time_limit_in_seconds(limit)
    solver.set_solver_specific_parameters("num_workers:8 relative_gap_limit:0")
    start = time.perf_counter()
    status = solver.solve(model).name
    value = solver.objective_value if status in ("OPTIMAL", "FEASIBLE") else None
    return Found(time.perf_counter() - start, value, status == "OPTIMAL")


def scip(path: str, limit: float) -> Found:
    model = importlib.import_module("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/time", limit)
    start = time.perf_counter()
    model.optimize()
    value = model.getObjVal() if model.getNSols() else None
    return Found(time.perf_counter() - start, value, model.getStatus() == "optimal")


def highs(path: str, limit: float) -> Found:
    solver = importlib.import_module("highspy").Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", limit)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(path)
    start = time.perf_counter()
    solver.run()
    value = solver.getInfo().objective_function_value if solver.getSolution().value_valid else None
    return Found(time.perf_counter() - start, value, solver.getModelStatus().name == "kOptimal")


SOLVERS: dict[str, Callable[[str, float], Found]] = {"CP-SAT": cp_sat, "SCIP": scip, "HiGHS": highs}

if __name__ == "__main__":
    name, path, limit = sys.argv[1:]
    print(json.dumps(asdict(SOLVERS[name](path, float(limit)))))
