"""Solves one bin-packing problem from standard input with packingsolver; answers in JSON."""

import json
import sys
import time
from typing import TypedDict

import packingsolver.onedimensional as ps


class Item(TypedDict):
    length: int
    copies: int


class Problem(TypedDict):
    capacity: int
    items: list[Item]
    seconds: float
    column_generation: bool


def build(problem: Problem) -> ps.Instance:
    builder = ps.InstanceBuilder()
    builder.set_objective(ps.Objective.BinPacking)
    builder.add_bin_type(problem["capacity"], copies=sum(item["copies"] for item in problem["items"]))
    for item in problem["items"]:
        builder.add_item_type(item["length"], copies=item["copies"])
    return builder.build()


def peak_bytes() -> int:
    with open("/proc/self/status", encoding="ascii") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM:"))


def main() -> None:
    problem: Problem = json.load(sys.stdin)
    instance = build(problem)
    found: list[float] = []

    def note_plan(output: ps.Output) -> None:
        if not found and output.solution.full():
            found.append(time.perf_counter() - start)

    parameters = ps.OptimizeParameters()
    parameters.verbosity_level = 0
    parameters.time_limit = problem["seconds"]
    parameters.use_column_generation = problem["column_generation"]
    parameters.new_solution_callback = note_plan
    start = time.perf_counter()
    output = ps.optimize(instance, parameters)
    seconds = time.perf_counter() - start

    solution = output.solution
    bins = [solution.bin(i) for i in range(solution.number_of_different_bins())] if solution.full() else []
    json.dump(
        {
            "bins": [{"copies": b.copies, "items": [item.item_type_id for item in b.items]} for b in bins],
            "bound": output.bin_packing_bound,
            "first_plan": found[0] if found else seconds,
            "seconds": seconds,
            "peak_memory": peak_bytes(),
        },
        sys.stdout,
    )


if __name__ == "__main__":
    main()
