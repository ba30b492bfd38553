"""Which column is which, in a table of stops."""

import re
import warnings

import pandas as pd
import pytest

import dvrp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BASE = {"name": ["Depot", "Ash", "Birch", "Cedar"], "x": [0, 3, 6, -3], "y": [0, 4, 8, 4]}
DEMANDS = [0, 4, 2, 4]


def table(rename=None, **more):
    return pd.DataFrame(BASE | {"demand": DEMANDS} | more).rename(columns=rename or {})


def load(frame, **options):
    return dvrp.load(frame, capacity=8, **options)


@pytest.mark.parametrize(
    "heading",
    [
        "order",
        "Cases",
        "num_passengers",
        "TOTAL_WEIGHT_KG",
        "No. of pallets",
        "orderQty",
        "Quantité",
    ],
)
def test_a_demand_is_known_by_its_words(heading):
    frame = table({"demand": heading}, order_no=[7, 8, 9, 5], unit_price=[1, 2, 2, 1])
    with pytest.warns(UserWarning, match=f"took '{heading}' for demand; passed over 'order_no', "):
        assert load(frame).demands.tolist() == DEMANDS


def test_every_role_is_known_by_its_words_with_one_note():
    headings = {
        "name": "SHOP_NAME",
        "x": "CUSTOMER_LON",
        "y": "customerLatitude",
        "demand": "boxes",
    }
    frame = table(headings, stop_type=["shop", "depot", "shop", "shop"], demand=[1, 0, 2, 3])
    with pytest.warns(UserWarning) as notes:
        instance = load(frame)
    assert instance.names == ("Ash", "Depot", "Birch", "Cedar")
    assert instance.coordinates[0].tolist() == [3, 4] and instance.distances[0, 1] > 500
    assert len(notes) == 1 and all(h in str(notes[0].message) for h in headings.values())


def test_usual_headings_need_no_note():
    with warnings.catch_warnings(action="error"):
        load(table(phone=[1, 2, 3, 4]), ignore="Phone")


def test_a_doubt_is_the_users_to_settle():
    frame = table({"demand": "weight (kg)"}, volume=[0, 1, 1, 1])
    with pytest.raises(ValueError, match=re.escape("""'volume': choose as in --column "demand=""")):
        load(frame)
    assert load(frame, columns={"demand": "VOLUME"}).demands.tolist() == [0, 1, 1, 1]
    assert load(frame, ignore=["volume"]).demands.tolist() == DEMANDS
    with pytest.raises(ValueError, match=r"no column is headed 'mass'; there are 'name', 'x'"):
        load(frame, columns={"demand": "mass"})
    with pytest.raises(ValueError, match="role must be one of 'name'"):
        load(frame, columns={"mass": "volume"})


def test_an_order_of_visits_is_no_demand():
    with pytest.raises(ValueError, match="no column for demand"):
        load(table({"demand": "order"}, demand=[0, 3, 1, 2]))


CLOCKS, MINUTES = ["", "08:00", "9:30", "2 pm"], [0, 500, 10, 250]


@pytest.mark.parametrize(
    ("heading", "cells", "constraint"),
    [
        *((h, MINUTES, "time windows") for h in ("TIME_WINDOW_FROM_MIN", "time_from", "deadline")),
        *((h, MINUTES, "time windows") for h in ("readyTime", "duedate", "twstart", "EndTime")),
        *((h, CLOCKS, "time windows") for h in ("deliver_by", "opens", "start", "delivery time")),
        ("delivery_window", ["", "morning", "AM", "any"], "time windows"),
        ("remarks", ["", "8-12h", "09:00 - 11:00", ""], "time windows"),
        ("pickup_qty", [0, 0, 1, 0], "pickups"),
        ("Pick-up (kg)", [0, 0, 1, 0], "pickups"),
        ("type", ["depot", "delivery", "Pick-up", "delivery"], "pickups"),
        ("max_route_duration", [480, 0, 0, 0], "a route length limit"),
    ],
)
def test_a_constraint_is_refused_unless_ignored(heading, cells, constraint):
    frame = table(**{heading: cells})
    with pytest.raises(ValueError, match=f"{re.escape(heading)}' sets {constraint}.*--ignore"):
        load(frame)
    assert load(frame, ignore=[heading]).demands.tolist() == DEMANDS


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("pickup_qty", [0, 0, 0, 0]),
        ("time_window", [""] * 4),
        ("amount_due", MINUTES),
        ("service_time_min", MINUTES),
        ("travel_time_from_depot", MINUTES),
        ("deliver_to", ["", "12 High St", "3 Mill Lane", "Flat 2"]),
        ("created_at", CLOCKS),
        ("window_display", ["no", "yes", "no", "yes"]),
        ("phone", ["555-1234", "555-2222", "555-9876", ""]),
    ],
)
def test_what_only_sounds_like_one_is_passed_over(heading, cells):
    with pytest.warns(UserWarning, match=f"passed over '{heading}'"):
        load(table(**{heading: cells}))


@pytest.mark.parametrize(
    ("heading", "form"),
    [
        ("coordinates", "{lat}, {lon}"),
        ("location", "({lat} {lon})"),
        ("Lng/Lat", "{lon},{lat}"),
        ("geometry", "POINT ({lon} {lat})"),
        ("GPS", "{lat_comma}; {lon_comma}"),
    ],
)
def test_a_position_may_be_one_cell(heading, form):
    points = [(50.0, 8.5), (50.25, -8.03)]
    cells = [
        form.format(
            lat=a, lon=o, lat_comma=str(a).replace(".", ","), lon_comma=str(o).replace(".", ",")
        )
        for a, o in points
    ]
    instance = load(pd.DataFrame({heading: cells, "demand": [0, 1]}))
    assert instance.coordinates[:, ::-1].tolist() == list(map(list, points))
    assert instance.distances[0, 1] == pytest.approx(1176, abs=2)


def test_the_user_can_say_what_a_pair_is():
    frame = pd.DataFrame({"position": ["100.5, 0", "103.5, 4"], "demand": [0, 1]})
    with pytest.raises(ValueError, match=r"latitude 100\.5 is outside .* lonlat or xy"):
        load(frame)
    assert load(frame, columns={"xy": "position"}).distances[0, 1] == 5


@pytest.mark.parametrize("heading", ["phone_number", "store_rating", "sequence_no", "driver_name"])
def test_not_every_distinct_column_names_the_stops(heading):
    assert load(table({"name": heading}, name=[3, 1, 2, 0])).names is None


def test_names_may_repeat():
    names = ["Ash", "Depot", "Ash", "Ash (2)"]
    frame = table(name=names, demand=[1, 0, 2, 3])
    assert load(frame).names == ("Depot", "Ash", "Ash (3)", "Ash (2)")
    assert load(frame.assign(order_id=[7, 8, 9, 10])).names == load(frame).names


@pytest.mark.parametrize(
    ("row", "stops"), [([None, None, 10], 4), ([6, 16, 10], 4), ([1, 1, 5], 5)]
)
def test_a_total_is_no_stop_but_a_stop_may_be_called_total(row, stops):
    frame = table()
    frame.loc[4] = ["Total", *row]
    assert dvrp.load(frame, capacity=20).nodes == stops


def test_a_matrix_stands_in_for_coordinates(saved):
    frame = pd.DataFrame({"name": ["A", "Depot"], "demand": [1, 0]})
    with pytest.raises(ValueError, match=r"no column for x or y.*--costs"):
        load(frame)
    instance = load(frame, distances=saved("0,1\n2,0\n"))
    assert instance.distances.tolist() == [[0, 2], [1, 0]] and instance.coordinates is None
