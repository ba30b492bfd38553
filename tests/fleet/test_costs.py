"""Costs in each form, matched to the right stops."""

import json

import numpy as np
import pandas as pd
import pytest

import dvrp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
COSTS = np.array([[0, 5, 10, 7], [6, 0, 4, 8], [11, 3, 0, 12], [9, 13, 14, 0]], float)
NAMES = ["Depot", "Ash", "Birch", "Cedar"]
POINTS = [[8.0, 50.0], [8.03, 50.04], [8.06, 50.08], [7.97, 50.04]]


def stops(**columns):
    lon, lat = np.transpose(POINTS)
    return dvrp.load(
        pd.DataFrame({"lon": lon, "lat": lat, "demand": [0, 1, 1, 1]} | columns), capacity=8
    )


NAMED = {"name": NAMES}


def labelled(labels, costs=COSTS):
    return pd.DataFrame(costs, labels, labels).to_csv()


def read(saved, text, columns=NAMED, **options):
    return dvrp.load_costs(saved(text), stops(**columns), **options).tolist()


@pytest.mark.parametrize("columns", [{"customer_id": [0, 3, 1, 2]}, NAMED | {"id": [0, 3, 1, 2]}])
def test_ids_go_before_positions(saved, columns):
    order = [0, 3, 1, 2]
    assert read(saved, labelled(range(4)), columns) == COSTS[np.ix_(order, order)].tolist()


def test_any_column_may_hold_the_labels(saved):
    with pytest.warns(UserWarning, match="matched the labels to the stops' column 'Kürzel'"):
        found = read(saved, labelled(list("abcd")), NAMED | {"Kürzel": list("abdc")})
    assert found[2] == [9, 13, 0, 14]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"priority": [0, 3, 1, 2]}, "by 'priority' and their position, in different orders"),
        ({"id": [0, 3, 1, 2], "stop_no": [0, 1, 2, 3]}, "in different orders: give --column id="),
        ({"id": [1, 4, 2, 3]}, "most labels are in the stops' column 'id', but '4' does not fit"),
        (NAMED | {"CUSTID": ["", 3, 1, 2]}, "column 'CUSTID', but 'Depot' does not fit"),
        ({"id": ["D", 3, 1, 2]}, "but 'D' does not fit"),
    ],
)
def test_labels_that_could_mean_two_things_are_refused(saved, columns, cause):
    with pytest.raises(ValueError, match=cause):
        read(saved, labelled(range(4)), columns)


@pytest.mark.parametrize("form", ["{}", "0{}", "{}.0"])
def test_ids_match_whatever_a_spreadsheet_did_to_them(saved, form):
    ids = {"name": ["01060", "1070", "1080.0", "01000"]}
    assert (
        read(saved, labelled([form.format(k) for k in (1060, 1070, 1080, 1000)]), ids)
        == COSTS.tolist()
    )


def test_the_labels_may_come_last(saved):
    frame = pd.DataFrame(COSTS, columns=NAMES).assign(**{"": NAMES})
    assert read(saved, frame.to_csv(index=False)) == COSTS.tolist()


def test_labels_are_never_taken_for_the_costs_of_a_stop_that_is_missing(saved):
    with pytest.raises(ValueError, match="the stop '40' is not among the labels"):
        read(saved, labelled([10, 20, 30], COSTS[:3, :3]), {"id": [10, 20, 30, 40]})


def test_two_orders_share_a_label_only_at_one_place(saved):
    shops, matrix = {"name": ["Depot", "Ash", "Birch", "Ash"]}, labelled(NAMES[:3], COSTS[:3, :3])
    with pytest.raises(ValueError, match="do not tell their places apart"):
        read(saved, matrix, shops)
    together = shops | {"lon": [0, 1, 2, 1], "lat": [0, 1, 2, 1]}
    assert read(saved, matrix, together)[3] == [6, 0, 4, 0]
    assert read(saved, labelled(shops["name"]), shops) == COSTS.tolist()


@pytest.mark.parametrize("side", ["index", "header"])
def test_a_master_matrix_needs_labels_on_one_side_only(saved, side):
    master = pd.DataFrame(np.pad(COSTS, (1, 1), constant_values=2) * (1 - np.eye(6)))
    master.index = master.columns = ["Elm", *NAMES, "Fir"]
    text = master.to_csv(**{"index": False, "header": False} | {side: True})
    assert read(saved, text) == COSTS.tolist()
    with pytest.raises(ValueError, match="'Birch' is not among the labels"):
        read(saved, text.replace("Birch", "Beech"))


@pytest.mark.parametrize("triangle", [np.tril, np.triu])
def test_a_blank_triangle_is_symmetric(saved, triangle):
    half = np.where(triangle(np.ones((4, 4))), COSTS, np.nan)
    expected = (triangle(COSTS) + triangle(COSTS).T).tolist()
    assert read(saved, labelled(NAMES, half), closed_roads=False) == expected
    assert read(saved, pd.DataFrame(half).to_csv(header=False, index=False)) == expected


def test_a_few_blanks_are_closed_roads_and_more_are_an_error(saved):
    text = labelled(NAMES).replace("13.0", "").replace("4.0,8", "null,8")
    with pytest.warns(UserWarning, match="from 'Ash' to 'Birch' and 1 more have no cost"):
        assert np.argwhere(np.isinf(read(saved, text))).tolist() == [[1, 2], [3, 1]]
    with pytest.raises(ValueError, match=r"line 2, column 5: .*3 of the 12 are: too many"):
        read(saved, text.replace("7.0", ""))


def test_a_cell_that_was_left_out_is_no_closed_road(saved):
    with pytest.raises(ValueError, match="line 3, column 5: the number is missing"):
        read(saved, labelled(NAMES).replace("6.0,", ""))


def pairs(**more):
    frame = pd.DataFrame(COSTS, NAMES, NAMES).stack().rename_axis(["origin", "destination"])
    return frame.reset_index(name="minutes").assign(**more).sample(frac=1, random_state=0)


def test_a_list_of_pairs(saved):
    frame = pairs(km=1.5)
    assert read(saved, frame.iloc[:, ::-1].to_csv(index=False)) == COSTS.tolist()
    assert read(saved, frame.to_csv(), columns=NAMED) == COSTS.tolist()
    assert read(saved, pairs().to_csv(index=False, header=False)) == COSTS.tolist()
    file = saved(frame.to_csv(index=False))
    assert dvrp.load_costs(file, stops(**NAMED), columns={"cost": "km"}).max() == 1.5
    one_way = np.array(read(saved, frame.query("origin < destination").to_csv(index=False)))
    assert one_way[0, 1] == one_way[1, 0] == 6
    with pytest.raises(ValueError, match="a second, different cost from 'Ash' to 'Birch'"):
        read(saved, frame.to_csv(index=False) + "Ash,Birch,99,1\n")


def test_a_lists_two_ends_may_spell_an_id_differently(saved):
    text = "from,to,km\n" + "".join(
        f"0{a},{b}.0,{COSTS[a - 5, b - 5]}\n" for a in range(5, 9) for b in range(5, 9)
    )
    assert read(saved, text, {"id": [5, 6, 7, 8]}) == COSTS.tolist()


def test_a_bare_triangle_is_not_taken_for_labelled_by_its_first_column(saved):
    assert read(saved, "0\n1,0\n2,5,0\n3,6,7,0\n", {"id": [1, 2, 3, 4]})[1] == [1, 0, 5, 6]


def test_a_list_may_have_more_rows_than_there_can_be_stops(saved):
    instance = dvrp.load("X-n101-k25")
    frame = (
        pd.DataFrame(instance.distances).stack().rename_axis(["from", "to"]).reset_index(name="d")
    )
    assert np.array_equal(
        dvrp.load_costs(saved(frame.to_csv(index=False)), instance), instance.distances
    )


def answers(order=range(4)):
    """As the services' documentation describes them. One road has no route."""
    rows = COSTS[np.ix_(order, order)].tolist()
    rows[2][1], metres = None, (1000 * COSTS).tolist()
    snapped = [{"location": [POINTS[k][0] + 1e-4, POINTS[k][1]]} for k in order]
    given = [{"lon": POINTS[k][0], "lat": POINTS[k][1]} for k in order]
    cells = [
        [
            {"from_index": i, "to_index": j, "time": rows[i][j], "distance": metres[i][j]}
            for j in range(4)
        ]
        for i in range(4)
    ]
    both = {"distances": metres, "durations": rows}
    return {
        "OSRM": {"code": "Ok", "sources": snapped, "destinations": snapped} | both,
        "openrouteservice": {"metadata": {}, "sources": snapped, "destinations": snapped} | both,
        "Valhalla": {"sources_to_targets": cells, "sources": given, "targets": given},
        "Valhalla, concise": {"sources_to_targets": both, "units": "kilometers"},
    }


@pytest.mark.parametrize("service", answers())
def test_a_routing_services_answer(saved, service):
    file, instance = saved(json.dumps(answers()[service]).encode("utf-16")), stops(**NAMED)
    assert dvrp.load_costs(file, instance).tolist() == np.where(COSTS == 3, np.inf, COSTS).tolist()
    metres = dvrp.load_costs(file, instance, columns={"cost": "distances"})
    assert (metres[1, 2], metres[2, 1]) == (4000, np.inf)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (answers([0, 2, 1, 3])["OSRM"], r"location 2 is 4\.9 km from 'Ash'"),
        (answers([0, 3, 1, 2])["Valhalla"], "in the order of their table"),
        ({"code": "NoTable", "message": "No table found"}, "answered with an error: No table"),
        ({"error": {"code": 6004, "message": "too many"}}, "answered with an error: .*too many"),
        ({"durations": [[0, 1, 2, 3]]}, "1 rows of up to 4 costs, but must be 4 by 4"),
        ({"durations": [["0"] * 4] * 4}, "must hold numbers or null"),
        ({"durations": (-COSTS).tolist()}, "negative"),
        ({"sources_to_targets": [[{"time": 1}]]}, "from_index"),
        ({"routes": []}, "no durations"),
    ],
)
def test_a_wrong_answer_is_named(saved, answer, cause):
    with pytest.raises(ValueError, match=cause):
        read(saved, json.dumps(answer))
