"""However a table and its matrix are arranged, they give the same stops and costs, or an error."""

import io
import json
import random

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dvrp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEADINGS = {
    "name": ["name", "Customer Name", "SHOP", "site_label"],
    "id": ["id", "customer_id", "Stop No", "Kundennr"],
    "x": ["x", "X_COORD", "pos_x"],
    "y": ["y", "Y (km)", "posY"],
    "demand": ["demand", "Cases", "TOTAL_WEIGHT_KG", "num_passengers", "order_qty"],
}


def extras(rng, size):
    """Columns that mean nothing, though some look like ids or amounts."""
    numbers = rng.sample(range(size), size)
    every = {
        "priority": numbers,
        "zone": [k % 2 for k in numbers],
        "unit_price": [k + 0.5 for k in numbers],
        "driver_name": [f"driver {k}" for k in numbers],
        "invoice_amount": [3 * k for k in numbers],
        "notes": [""] * size,
    }
    return dict(rng.sample(sorted(every.items()), rng.randrange(4)))


def as_file(rng, frame, **options):
    if rng.random() < 0.15:
        frame.to_excel(buffer := io.BytesIO(), startrow=rng.randrange(2), **options)
        return buffer.getvalue()
    sep, decimal = rng.choice([(",", "."), (";", ","), ("\t", ".")])
    return frame.to_csv(sep=sep, decimal=decimal, **options).encode(
        rng.choice(["utf-8-sig", "utf-16"])
    )


def cost_file(rng, costs, labels, in_table):
    """`costs` and each list of `labels` may cover more stops than the table has."""
    form = rng.choice(["both", "both", "rows", "columns", "list", "positions", "bare", "json"])
    if form in ("positions", "bare", "json"):
        frame = pd.DataFrame(costs[np.ix_(in_table, in_table)])
        if form == "json":
            return json.dumps({"durations": frame.to_numpy().tolist()})
        # Numbers from 0 label positions only for someone whose ids are not such numbers.
        numbered = form == "positions" and 0 not in labels[-1]
        return as_file(rng, frame, index=numbered, header=numbered)
    names, order = rng.choice(labels), rng.sample(range(len(costs)), len(costs))
    frame = pd.DataFrame(costs, names, names).iloc[order, order]
    if form == "list":
        frame = frame.stack().rename_axis(["from", "to"]).reset_index(name="minutes")
        return as_file(rng, frame.sample(frac=1, random_state=rng.randrange(99)), index=False)
    if form == "both":
        frame = frame.sample(frac=1, random_state=rng.randrange(99))
    return as_file(rng, frame, index=form != "columns", header=form != "rows")


def outcome(saved, seed):
    """Whether the files were read. If they were, they were read rightly."""
    rng, draw = random.Random(seed), np.random.default_rng(seed)
    size, spare = rng.randint(2, 7), rng.choice([0, 0, 1, 3])
    costs = draw.integers(1, rng.choice([8, 400]), (size + spare,) * 2) / rng.choice([1, 4])
    np.fill_diagonal(costs, 0)
    names = ["Depot", *(f"Shop {letter}" for letter in "ABCDEFGHIJ"[: size + spare - 1])]
    ids = rng.sample(range(size + spare), size + spare)
    ids = ids if rng.random() < 0.5 else [1060 + 10 * k for k in ids]
    truth = {
        "name": names[:size],
        "id": ids[:size],
        "x": range(size),
        "y": draw.integers(0, 9, size),
    }
    truth["demand"] = [0, *draw.integers(1, 9, size - 1)]
    order = rng.sample(range(size), size)
    table = pd.DataFrame(truth | extras(rng, size)).iloc[order]
    table = table.rename(columns={role: rng.choice(known) for role, known in HEADINGS.items()})
    table = table[rng.sample(list(table), len(table.columns))]
    files = as_file(rng, table, index=False), cost_file(rng, costs, [names, ids], order)
    try:
        instance = dvrp.load(saved(files[0], "stops"), capacity=9)
        found = dvrp.load_costs(saved(files[1], "costs"), instance)
    except ValueError as error:
        assert "stops." in str(error) or "costs." in str(error)
        return False
    stops = instance.coordinates[:, 0].astype(int)  # x tells which stop a node is
    assert stops[0] == 0 and sorted(stops) == list(range(size))
    assert instance.demands.tolist() == [truth["demand"][k] for k in stops]
    assert instance.coordinates[:, 1].tolist() == truth["y"][stops].tolist()
    assert found.tolist() == costs[np.ix_(stops, stops)].tolist()
    return True


@settings(max_examples=400)
@given(st.integers(0, 2**32))
def test_the_same_or_an_error_but_never_another(saved, seed):
    outcome(saved, seed)


def test_errors_are_rare(saved):
    assert np.mean([outcome(saved, seed) for seed in range(200)]) > 0.9
