// Each result is a field of `n`, and each conclusion has its check in study/article/checks.py.
#import "style.typ": article, n, picture, rows, ruled

#show: article.with(
  title: "[Re] Ant colony optimization with memory-based immigrants for the dynamic vehicle routing problem",
  abstract: [
    Mavrovouniotis and Yang proposed MIACO, an ant colony that remembers good plans and breeds
    immigrants from them, for vehicle routing in traffic that recurs. We wrote their four algorithms
    anew, repeated all their experiments, and then repeated them on #n.draws fresh draws of the
    traffic. The main conclusion holds: on average ACS costs #n.lead_ACS more than MIACO, RIACO
    #n.lead_RIACO and MEACO #n.lead_MEACO. Of the paper's #n.claims empirical claims, #n.supported are
    supported, #n.partly partly, and #n.contradicted are contradicted. Under fast changes our MIACO
    leads by much more than the published one. The published ratios look as if recall from the
    memory had brought no gain; we found this after seeing the data, and it does not explain every
    difference. Beyond the paper, the memory pays only when changes are fast and large and the
    states return, and MIACO stays #n.gaps above the best known plans. The replication is thus
    a partial one.
  ],
)

= Introduction

A fleet that serves the same customers all day meets the same rush hours again and again. A solver
that follows the traffic could start afresh at each change, carry on from where it was, or recall
what worked the last time. Mavrovouniotis and Yang @paper argue for recall. Their memory-based
immigrants ant colony, MIACO, keeps a few good plans, and feeds variations of the one that suits the
present traffic into its pheromone. They report that it beats a classic colony and two simpler
relatives in almost every case.

We know of no public copy of the program or of the traffic behind that paper, so its digits cannot be
matched. What can be tested is whether its conclusions follow from its description. We ask three
things. Does a new implementation give the same ranking? Does that ranking survive other draws of the
traffic, and other readings of the text? And is the memory the reason for it?

Everything here is computed by the notebooks of the `dvrp` repository. `make paper` rebuilds the
paper's tables and figures, `make study` the further experiments, and `make article` this text, which
reads its numbers from their results. A seed gives the same bits on any number of cores.

= Method

== The problem

Vehicles of one capacity leave a depot, and between them visit each customer once. Driving from $i$
to $j$ costs $c_(i j) = d_(i j) t_(i j)$, the distance times a traffic factor. With probability $m$,
the _magnitude_, an arc is jammed and has $t_(i j) = 1 + R$, for a random $R$ between 0 and 5.
Otherwise the factor is 1. One such matrix is a _state_. Four states follow each other in a ring,
which we call a day, and the state changes every $f$ iterations. We call $f = 10$ _fast_ and
$f = 100$ _slow_.

An algorithm is scored by its _offline performance_: the cost of the best plan that its ants have
built since the last change, averaged over all iterations. We call this its cost.

== The algorithms

In all four algorithms an ant at $i$ draws its next customer $j$ with a probability in proportion to
$tau_(i j)^alpha slash c_(i j)^beta$, where $tau$ is the pheromone, $alpha = #n.alpha$ and
$beta = #n.beta$. It returns to the depot when that customer does not fit. Each algorithm evaluates
#n.budget plans in an iteration.

/ ACS: is the ant colony system @acs. It adapts to a change only as its pheromone evaporates.
/ RIACO: keeps no old pheromone. In each iteration the $K_s = #n.short_memory_size$ best ants lay all
  trails anew, after random plans have replaced the worst share $r = #n.replacement_rate$ of them.
  These are its _immigrants_.
/ MEACO: has no immigrants, but a long-term memory of $K_l = #n.memory_size$ plans. It costs them in
  each iteration, which reveals a change, and then lets them lay pheromone. Good ants enter the
  memory by replacing the most similar stored plan, if they are cheaper.
/ MIACO: has both. It breeds its immigrants by inver-over @inver from the stored plan that is
  cheapest now. We call picking that plan _recall_.

== The experiments

The paper uses three of Fisher's instances, with #n.customers customers, at both speeds and at
magnitudes of #n.magnitudes. Each of these #n.cases cases has #n.runs runs of #n.iterations
iterations, and pairs of algorithms are compared by Wilcoxon's rank-sum test. We repeat that design.

As we read it, all runs of a case share one draw of the jams, so a significant test shows only who wins
on that draw. We therefore add #n.draws new draws, pair the algorithms on each, and take the draw as the
unit. Intervals are Student's, at the 95% level, on the logarithms of cost ratios. We split the paper's
conclusions into #n.claims claims. One is _supported_ if the typical gain that it asserts lies above
#n.margin with its whole interval, and holds in as many cases as its wording asks. It is _partly
supported_ if only the first is true, and _contradicted_ if the interval lies below #n.margin and too
few cases show a gain. Two claims, of no effect and of a mixed one, have rules of their own. We wrote
these rules after seeing results on some of the draws.

= How we read the paper

The description leaves a good deal open, and in places it says two things. We follow the text. Where it
is silent we follow the first author's later code, which we know through a Java port @port.
@readings lists the choices that matter most. None was made to come nearer to the published numbers,
but we had tried several alternatives before we settled them.

#ruled(
  [The main open points. The repository's `docs/method.md` has them all.],
  ([question], [our reading], [also tried]),
  (
    ([the first trail $tau_0$], [one over the nearest-neighbour plan's cost], [$1 slash n$; for ACS, $n$ times smaller]),
    ([distances], [rounded to whole numbers], [not rounded]),
    ([jams], [each directed arc has its own $R$], [symmetric; one $R$ for a state]),
    ([when MEACO's memory deposits], [at a change, as in the prose], [always, as in the pseudocode]),
    ([which plans are scored], [those that ants build], [immigrants and memory too]),
    ([an ant's candidates], [all unvisited customers], [the nearest; the depot too]),
    ([a deposit], [on the arcs as driven], [in both directions]),
  ),
  columns: 3,
  align: left,
) <readings>

The port comes with stored results, for another kind of change in which customers swap places. With its
settings, our MIACO is within #n.port of them in all #n.port_cases cases. That makes a gross fault in
our MIACO unlikely. It says nothing of ACS, RIACO or inver-over, which the port lacks.

We ran #n.readings other readings, on #n.reading_draws draws each. MIACO has the lowest mean cost under
all but one: if MEACO's memory deposits in every iteration, as the paper's pseudocode has it, MEACO is
slightly ahead. One choice weakens the baseline. With our $tau_0$, ACS's reinforced trails end about
where they began, and switching its pheromone off costs it only #n.blind. To beat this ACS is little
more than to beat ants that follow the costs alone.

= Results

== The paper's comparison

MIACO has the lowest mean in #n.wins of our #n.cases cases, and in #n.paper_wins of the paper's
(@costs). Our costs are on average #n.distance from the published ones. That much is no surprise, since a
draw of the traffic moves all costs of a case together by a few percent. The ratios between the
algorithms are steadier, and there we do differ (@beside). Under fast changes the paper has RIACO
#n.paper_fast_RIACO and MEACO #n.paper_fast_MEACO above MIACO. Across our draws they are #n.fast_RIACO
and #n.fast_MEACO above it. Under slow changes our gaps are the smaller ones: #n.slow_RIACO and
#n.slow_MEACO, against the published #n.paper_slow_RIACO and #n.paper_slow_MEACO.

#ruled(
  [Offline performance on one draw of the traffic, as the mean of #n.runs runs. The published values
    are from Table I of @paper. The lowest cost on each side is bold.],
  (
    table.cell(colspan: 3)[], table.cell(colspan: 4, align: center)[ours], table.cell(colspan: 4, align: center)[published],
    $f$, [instance], $m$, ..([ACS], [RIACO], [MEACO], [MIACO]) * 2,
  ),
  rows.costs,
  below: 4,
  columns: 11,
  align: (right, left, left, ..(right,) * 8),
  fill: (x, _) => if x > 6 { luma(246) },
) <costs>

#picture("ours_and_paper")[Our results against the paper's. Left: the costs, which would lie on the line
  if they were equal. Right: each rival against MIACO, ours filled and the paper's hollow.] <beside>

Of the #n.signs significance tests, #n.agree have the paper's outcome and #n.opposite the opposite one
(@signs). Full agreement is out of reach, for two of our own draws agree on only #n.own_agree. Still,
we are further from the paper than from ourselves. Most opposite signs are under fast changes and
involve RIACO.

#picture("table2_agreement")[Our rank-sum tests against Table II of @paper. A plus means that the first
  algorithm is significantly better. Where the paper's sign differs, it is in brackets.] <signs>

@folded shows where MIACO's lead comes from. Right after a change its pheromone still suits the old
state, and in heavy traffic it starts as badly as RIACO. Then immigrants bring in the recalled plan, and its
cost falls faster. In a slow period the others have time to catch up.

#picture("fig2_folded", width: 88%)[Fast changes, folded over one day: the best cost since the change, in
  percent above the best known plan of the state. The first day is left out.] <folded>

== Immigrants and memory

The paper's two parameter studies, both under slow changes, replicate in part. At the paper's rate,
immigrants lower MIACO's cost by #n.rate_gain on average. Random ones help RIACO on the smallest
instance and harm it on the largest, as published. But the paper has MIACO gaining even when immigrants
alone lay pheromone, and there our cost is #n.rate_loss higher than with none (@rates).

A memory of #n.memory_size plans lowers MIACO's cost by #n.memory_gain, and on this draw does nothing for
MEACO. We do not see the harm that the paper reports for a larger one. This experiment cannot show that
recall helps, since MIACO without a memory has no immigrants either. @beyond separates the two.

#picture("fig3", width: 76%)[Offline performance against the share of immigrants, with 95% bands. This
  repeats Fig. 3 of @paper.] <rates>

== The claims across draws

Over all cases and #n.draws draws, ACS costs #n.interval_ACS more than MIACO, RIACO #n.interval_RIACO
more, and MEACO #n.interval_MEACO more. So the main conclusion stands, and @claims has the rest. What
fails is the advantage of RIACO over MEACO under fast or large changes, the gain from a colony of only
immigrants, and the harm of a larger memory.

#ruled(
  [The paper's claims, in our words. The gain is what the algorithm or part named first saves in a
    draw's median case, in percent, with its 95% interval. The last column repeats the paper's design.],
  ([claim], [typical gain], [across #n.draws draws], [on one draw]),
  rows.claims,
  columns: 4,
  align: (left, right, left, left),
) <claims>

= Why the results differ

No single reading gives the paper's ratios at both speeds, so we searched #n.grid combinations of three
factors that had looked promising: whether recall can work, the first trail, and rounding. *This
explanation was sought after seeing the data.* To guard against fitting noise, we chose on
#n.grid_draws draws and confirmed on #n.fresh_draws others. No default was changed because of it.

The best fit has no long-term memory, so that MIACO breeds its immigrants from the latest best ant, and
has weaker pheromone, with $tau_0 = 1 slash n$. On the fresh draws it comes within #n.miss points of
the published ratios for RIACO and MEACO at both speeds (@ratios). That is close, though the published
values still lie outside our intervals. The paper's table thus looks as if recall had brought no gain.
If so, the algorithm as described is _better_ under fast changes than its own evidence shows.

#ruled(
  [Cost above MIACO's, with 95% intervals over the draws. The published ratios are worked out from
    Table I of @paper.],
  ([algorithm], $f$, [published], [our reading], [no memory, weaker trails]),
  rows.ratios,
  columns: 5,
  align: (left, right, right, right, right),
) <ratios>

Traffic that never returns would leave much the same trace, but it fits worse. The paper describes a
ring of states. And a fast run would then meet so many states that their luck averages out: the median
case of a table would lie at most #n.never_scatter from our mean, where the paper's lies
#n.paper_scatter from it.

This proves nothing of what the authors' program did, and it leaves several things unexplained. ACS's
published ratios remain #n.acs_miss points above ours. The significance tests agree no better:
#n.explained_agree signs, against #n.default_agree by default. And on one instance, vrp72 at the largest
magnitude, all algorithms cost more than published, by #n.vrp72 under our reading, which points to the
traffic rather than to them.

= Beyond the paper <beyond>

*When does the memory pay?* EIACO @eiaco is MIACO without the long-term memory, so their difference is
what recall is worth. We compared #n.field_colonies colonies on #n.field_instances instances under
#n.field_kinds kinds of change. Beside the paper's traffic, customers swap places, or leave and are
replaced, or jams cover whole districts. The last kind is calibrated on summary figures of Lyon's travel
times @lyon, and is far milder than the paper's. States come in a ring, in shuffled order, or never
return.

The memory saves #n.memory_pays when changes are fast and large and the states return, in whatever
order (@worth). Everywhere else it changes the cost by #n.memory_elsewhere. That includes the city's
traffic, so a ranking on the paper's benchmark says little about a real city.

#picture("field_memory", width: 92%)[MIACO's cost against that of EIACO, which has no long-term memory,
  with 95% intervals over #n.field_draws draws. Left of the line, the memory pays.] <worth>

*Other rivals.* The comparison includes the MAX-MIN ant system @mmas, a version of it with two colonies,
and population-based ACO @paco, all untuned. Of the #n.field_rows combinations of change and speed, the
MAX-MIN ant system is clearly cheaper than MIACO in #n.mmas_better and clearly dearer in #n.mmas_worse.
Its score counts the one plan that it keeps, which favours it under mild changes. Under slow changes the
two colonies have the best mean rank for #n.slow_leads of the #n.slow_kinds kinds. The paper's own ranking
does not carry over to the larger instances either: under fast changes of its traffic, ACS is no dearer
than MIACO there.

*How good is any of them?* The paper compares colonies only with each other. Against the best plans that
PyVRP @pyvrp and our own search found for each state, MIACO's cost is #n.gaps too high, which dwarfs the
differences among the four. The idea carries over all the same. We put the paper's memory in front of a
ruin-and-recreate search @strings, on the largest of its instances and in traffic that recurs with noise.
MIACO's plans cost #n.planner_lead more than this planner's, though their budgets are not comparable.
Without its immigrants the planner costs #n.planner_immigrants more, and without its memory as well
#n.planner_memory.

= Limits

Our verdicts are about our program. We did not have the authors' program or traffic, and have had no
contact with them. This article has not been peer reviewed. We compared with the paper's tables and
text, but did not measure its figures.

The intervals cover the luck of the traffic and of the runs, on these few instances. They do not reach
other instances. The other readings and the wider comparison have few draws, so small effects there may
have been missed. The added rivals follow standard descriptions and were not checked against their
authors' code. The best known plans are not proven optimal, so the true gaps may be larger.

= Conclusion

MIACO is the best of the paper's four algorithms on average, and recall gives it a real advantage in the
setting that it was made for. Several finer claims do not replicate, and the published table does not
look like that of a working memory. Three habits would have made this easier to settle, and would serve
later work in the field: publish the traffic, test across many draws of it, and report the distance to a
strong solver.

#set text(9pt)
#bibliography("references.yml", title: "References", style: "ieee")
