import dvrp


def test_a_restart_forgets_at_each_change(vrp45, traffic):
    restart, plain = (
        dvrp.run(vrp45, traffic, algorithm, 30, 60, diversity=True).diversity
        for algorithm in (dvrp.Restart(), dvrp.RIACO(replacement_rate=0))
    )
    assert (restart[:30] == plain[:30]).all()
    assert restart[30] > 1.3 * plain[30]


def test_it_is_told_of_a_period_even_if_the_costs_stay(vrp45):
    unchanging = dvrp.Traffic.cyclic(vrp45, 0)
    told, untold = (
        dvrp.run(vrp45, unchanging, dvrp.Restart(), f, 40, diversity=True).diversity
        for f in (30, 40)
    )
    assert told[30] > 1.3 * untold[30]
