"""A measured week on the freeways of Los Angeles. The data's README has its method and credit."""

import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.instance import Instance, SourceInfo
from dvrp.problem.traffic.model import TrafficModel
from dvrp.problem.traffic.states import GivenStates
from dvrp.problem.traffic.traffic import MAX_STATES, Traffic

FOLDER = Path(__file__).parents[1] / "data" / "los-angeles"
WORKING_DAYS = ("2012-03-01", "2012-03-02", "2012-03-05", "2012-03-06", "2012-03-07")
CAPACITY, MAX_DEMAND = 100, 15


def _minutes(paces: pd.Series, links: pd.DataFrame) -> Floats:
    """Find the shortest travel times between all sensors, along the freeways' `links`.

    `paces` holds each sensor's minutes per km. A link has the mean pace of its two ends.
    """
    tails = paces.index.get_indexer(links["from"])
    heads = paces.index.get_indexer(links["to"])
    times = links.km.to_numpy() * (paces.to_numpy()[tails] + paces.to_numpy()[heads]) / 2
    return dijkstra(csr_array((times, (tails, heads)), shape=(len(paces),) * 2))


def los_angeles(
    customers: int = 70,
    seed: int = 0,
    hours: Iterable[int] = (8, 12, 17, 21),
    days: Iterable[str] = WORKING_DAYS,
) -> tuple[Instance, Traffic]:
    """Make an instance on the freeways of Los Angeles, and its measured travel times in minutes.

    The speeds are those of METR-LA. The depot and the demands are made up: the depot is the most
    central sensor, demands are from 1 to 15, and a vehicle carries 100. The instance's distances
    are the travel times at the week's mean pace, whatever the hours and days.

    Args:
        customers: How many of the other 194 sensors are drawn as customers.
        seed: Seed of the customers and their demands.
        hours: The hours (0 to 23) of each day that become states, in the order that is given.
        days: Dates from 2012-03-01, a Thursday, to 2012-03-07; by default the weekdays.

    Example:
        >>> instance, traffic = dvrp.los_angeles(customers=20, days=["2012-03-06"])
        >>> traffic.costs.shape
        (4, 21, 21)
    """
    paces = 60 / pd.read_csv(FOLDER / "speeds.csv", index_col="time")  # minutes per km
    links = pd.read_csv(FOLDER / "links.csv", dtype={"from": str, "to": str})
    sensors = pd.read_csv(FOLDER / "sensors.csv", dtype={"sensor": str}, index_col="sensor")
    customers = checks.whole("customers", customers, 1, len(sensors) - 1)
    seed = checks.whole("seed", seed, 0)
    # A date is the first ten characters of a time.
    week = paces.index.str[:10].unique().tolist()
    dates = [checks.one_of("each day", str(day)[:10], week) for day in checks.as_list(days)]
    clock = [checks.whole("each hour", hour, 0, 23) for hour in checks.as_list(hours)]
    times = [f"{date} {hour:02}:00" for date in dates for hour in clock]
    checks.whole("the number of days times hours", len(times), 1, MAX_STATES)

    usual = _minutes(paces.apply(math.fsum) / len(paces), links)
    depot = int((usual + usual.T).sum(axis=1).argmin())
    luck, sizes = uniforms(stream(seed, Purpose.CUSTOMERS), 2, len(sensors))
    luck[depot] = -1  # so that it comes first
    nodes = np.argsort(luck)[: customers + 1]
    between = np.ix_(nodes, nodes)
    instance = Instance(
        usual[between],
        [0, *(1 + np.floor(MAX_DEMAND * sizes[nodes[1:]]))],
        CAPACITY,
        coordinates=sensors.loc[paces.columns[nodes], ["longitude", "latitude"]].to_numpy(),
        name=f"LA-{customers}-{seed}",
        names=paces.columns[nodes].tolist(),
        origin=SourceInfo(on_globe=True, unit="min"),
    )
    costs = [_minutes(paces.loc[time], links)[between] for time in times]
    return instance, Traffic(TrafficModel(GivenStates(costs, None, 1.0, instance=instance)))
