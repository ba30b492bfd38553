"""Tune PyVRP for a budget, one setting at a time, on the race's tuning cases and other seeds."""

import argparse
from functools import cache
from itertools import product

import numpy as np

import dvrp
from benchmarks.fleet.race import TUNED_ON, PyVRP, spread, timed_run
from benchmarks.pyvrp_solver import Settings
from study.beyond.noisy_days import noisy_days

CHOICES = {  # in order, so that the search can step to a neighbour
    "penalty": [3, 10, 30, 100, 300, 1000, None],
    "history": [1, 3, 10, 30, 100, 300, 1000],
    "neighbours": [5, 7, 10, 15, 25, 50],
    "symmetric": [True, False],
    "perturbations": [3, 6, 12, 25, 50],
    "exhaustive": [True, False],
    "between_updates": [10, 30, 100, 500],
}


def log_costs(case, seed, settings, seconds, days):
    instance = dvrp.load(case[0])
    matrices = noisy_days(instance, case[1], days, seed)
    return np.log(timed_run(instance, matrices, PyVRP(settings), seconds, seed).best_costs)


def tune(start, seconds, seeds, days):
    @cache
    def score(settings):
        grid = [
            (*job, settings, seconds, days) for job in product(TUNED_ON, range(100, 100 + seeds))
        ]
        found = 100 * np.mean(spread(log_costs, grid))
        print(f"{found:.2f} {settings}", flush=True)
        return found

    best = start
    for name, values in CHOICES.items():
        for step in (-1, 1):
            while 0 <= (place := values.index(getattr(best, name)) + step) < len(values):
                if score(other := best._replace(**{name: values[place]})) >= score(best):
                    break
                best = other
    return best


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budgets", type=float, nargs="+", default=[0.05, 1])
    best = Settings(history=10, neighbours=15, penalty=100)
    for seconds in parser.parse_args().budgets:  # each starts where the shorter one ended
        seeds, days = (3, 3) if seconds < 0.5 else (1, 2)
        best = tune(best, seconds, seeds, days)
        print(f"For {seconds:g} s: {best}\n", flush=True)


if __name__ == "__main__":
    main()
