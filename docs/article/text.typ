// Each result is a field of `n`, and each conclusion has its check in study/article/checks.py.
#import "style.typ": article, n, picture, rows, ruled

#show: article.with(
  title: "[Re] Ant colony optimization with memory-based immigrants for the dynamic vehicle routing problem",
  abstract: [
    Mavrovouniotis and Yang proposed MIACO, an ant colony that remembers good plans and breeds
    immigrants from them, for vehicle routing in traffic that recurs. They found it better than the
    classic ant colony system (ACS), a colony with random immigrants (RIACO) and one with a memory alone
    (MEACO). We wrote all four anew, and repeated their experiments on #n.draws draws of the traffic. As
    we read the paper, MIACO is indeed the best, though the next two change places: MEACO costs #n.lead_MEACO
    more, RIACO #n.lead_RIACO and ACS #n.lead_ACS. Of the paper's #n.claims empirical claims, #n.supported are
    supported, #n.partly_supported partly, and #n.contradicted are contradicted; for #n.no_effect_found we find no
    effect. But much of that lead is owed to weak rivals. A textbook ACS costs #n.textbook more and a plain
    restart #n.restart, and MEACO as the pseudocode has it is cheaper under fast changes. When #n.tuned_colonies
    colonies are tuned alike, MIACO no longer leads by the paper's score; it does if remembered plans are
    scored too. Under fast changes in the paper's traffic the memory is worth #n.memory_alone, or
    #n.memory_searching once a local search is added; under slow ones we find no gain. Without that search, MIACO
    stays #n.gaps above the best known plans. The published ratios look like those of a memory that brought no
    gain. We chose that explanation, the stronger rivals and the tests of the memory after seeing the data, and
    ran those on fresh draws.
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
traffic, other readings of the text, and stronger rivals? And is the memory the reason for it? The authors
later compared more schemes of immigrants on this problem @later, and added local search to a colony for
the dynamic travelling salesman problem @search. We replicate neither of those studies.

Everything here is computed by the notebooks of the `dvrp` repository. `make paper` rebuilds the
paper's tables and figures, `make study` the further experiments, and `make article` this text, which
reads its numbers from their results. A seed gives the same bits on any number of cores.

= Method

== The problem

Vehicles of one capacity leave a depot, and between them visit each of $n$ customers once. Driving from $i$
to $j$ costs $c_(i j) = d_(i j) t_(i j)$, the distance times a traffic factor. With probability $m$,
the _magnitude_, a directed arc is jammed and has $t_(i j) = 1 + R$, for its own random $R$ between 0 and 5.
Otherwise the factor is 1. One such matrix is a _state_. Four independent states follow each other in a ring,
which we call a day. Their levels are #n.day: $R$ is the smaller of two uniform draws in a low state, one
draw in a normal one, and the larger of two in a high one. The state changes every $f$ iterations, which are
a _period_. We call $f = 10$ _fast_ and $f = 100$ _slow_.

An algorithm is scored by its _offline performance_: the cost of the best plan that its ants have
built since the last change, averaged over all iterations. We call this its cost. By this, _the paper's
score_, a remembered plan counts only once ants have built it again. Where we say that _kept plans count_,
every plan that an algorithm costs is scored.

== The algorithms

An ant at $i$ draws its next customer $j$ with a probability in proportion to the weight
$tau_(i j)^alpha slash c_(i j)^beta$, where $tau$ is the pheromone, $alpha = #n.alpha$ and
$beta = #n.beta$. When that customer does not fit, it returns to the depot and draws afresh. Trails start at
$tau_0 = 1 slash C_"nn"$, where $C_"nn"$ is the cost of the nearest-neighbour plan in the first state. Each algorithm
costs #n.budget plans in an iteration: $mu = #n.budget$ ants, or $mu = #n.ants$ and a memory. Immigrants are not costed.

/ ACS: is the ant colony system @acs. It alone is greedy: with probability $q_0 = #n.exploitation$ an ant
  takes the heaviest arc, and does not draw. Each step moves its arc's trail a share $rho = #n.evaporation$
  of the way to $tau_0$. After each iteration, the trails of the best plan since the change move as far
  towards one over its cost. It is told when the traffic changes.
/ RIACO: keeps no old pheromone. In each iteration the $K_s = #n.short_memory_size$ best ants lay all
  trails anew, after random plans have replaced the worst share $r = #n.replacement_rate$ of them.
  These are its _immigrants_. Each plan adds $(tau_"max" - tau_0) slash K_s$ to its arcs, with
  $tau_"max" = #n.max_trail$.
/ MEACO: lays trails in the same way, and has no immigrants but a long-term memory of $K_l = #n.memory_size$
  plans, at first random ones. It costs them in each iteration, which reveals a change, and at a change lets
  them lay pheromone too. Five to ten iterations after the last offer, the iteration's best ant is offered to the
  memory, and at a change the previous iteration's, costed anew. The first offers replace the random plans. A later
  one replaces the plan with which it shares most arcs, if it is cheaper.
/ MIACO: has that memory, which lays no pheromone, and RIACO's share of immigrants. It breeds them from the
  stored plan that is cheapest now, by inver-over @inver with the ants as partners and a share of
  #n.inversion of random inversions. Like a random plan, the new order is cut into routes wherever a customer does not fit.
  We call picking the parent _recall_.

== The experiments

The paper uses three of Fisher's instances, F-n45-k4, F-n72-k4 and F-n135-k7, which it calls vrp45, vrp72 and
vrp135. Each is run at both speeds and at magnitudes of #n.magnitudes. Each of these #n.cases cases has
#n.runs runs of #n.iterations iterations, and pairs of algorithms are compared by Wilcoxon's rank-sum test. We
repeat that design.

As we read it, all runs of a case share one draw of the jams, so a significant test shows only who wins
on that draw. We therefore add #n.draws new draws, with one run of each algorithm in each case, and take the
draw as the unit. Both speeds meet the same states. Later experiments do the same unless we say otherwise. A draw's ratio of two costs is the
geometric mean over its cases. Intervals are Student's, at the 95% level, on the logarithms of those ratios,
and _clearly_ means that one excludes zero. A published value is itself one draw, so we set it against the
_prediction interval_ for one more draw. Draws are _fresh_ if they had no part in any choice. The files in
`data/results` list every seed.

We split the paper's conclusions into #n.claims claims. A claim's _typical gain_ is that in a draw's median
case. The claim is _supported_ if that gain lies above #n.margin with its whole interval, and shows in enough cases:
over #n.share_all for "all", #n.share_almost_all for "almost all" and #n.share_most for "most", with few clear losses, and none for
"all". It is _partly supported_ if only the first is true. If too few cases show a gain and the interval ends below
#n.margin, _no effect is found_, and if it ends below zero the claim is _contradicted_. Anything else is
_inconclusive_. "Does not help" is supported by an interval below #n.margin, and only partly if some case clearly gains.
"Helps and harms" needs a clear case of each, and is partly supported by one. We wrote these rules after seeing results.

= How we read the paper

The description leaves a good deal open, and in places it says two things. We follow the text. Where it
is silent we mostly follow the first author's later code, which we know through a Java port @port.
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
    ([what the memory stores], [one iteration's best ant], [the best ant so far]),
    ([an immigrant's parent], [the cheapest stored plan], [the previous period's best ant]),
    ([an ant's candidates], [all unvisited customers], [the nearest; the depot too]),
    ([a deposit], [on the arcs as driven], [in both directions]),
  ),
  columns: 3,
  align: left,
) <readings>

The port comes with stored results, for slow changes in which customers swap places. We use the six
`PerformanceAlg_M_2` files, and the settings of `schmitt.test.Main`, the program that writes files of those
names: the nearest candidates, two-way deposits and immigrants by swaps. So set, our MIACO is within #n.port of them in all #n.port_cases cases, and without pheromone up to
#n.port_no_pheromone off. So they vouch for how our ants build plans and learn. They cannot vouch for the
memory, since a colony without one matches them within #n.port_no_memory. Nor has the port ACS, RIACO or
inver-over.

We explored #n.readings other readings on #n.reading_draws of the draws, some of them added after seeing where we differ.
MIACO has the lowest mean cost under all but #n.upsets, where MEACO's is just below it: if MEACO's memory deposits in every iteration, and if immigrants come from
the previous period's best ant. One choice weakens the baseline. With our $tau_0$, ACS's reinforced trails end
about where they began, and switching its pheromone off costs it only #n.blind. @strong has a stronger ACS.

= Results

== The paper's comparison

MIACO has the lowest mean in #n.wins of our #n.cases cases, and in #n.paper_wins of the paper's
(@costs). Our costs are on average #n.distance from the published ones. A draw of the traffic moves all costs of a case
together by a few percent, but that is not all: only #n.cells_inside of the #n.cells published costs lie within the range of our draws.
The ratios between the algorithms are steadier, and only #n.default_inside of the #n.ratios published ones lie inside our prediction
intervals. Under fast changes the paper has RIACO
#n.paper_fast_RIACO and MEACO #n.paper_fast_MEACO above MIACO. Across our draws they are #n.fast_RIACO
and #n.fast_MEACO above it. That is not only a stronger MIACO: there ours costs #n.level_MIACO less than the
published one, and our RIACO #n.level_RIACO more. Under slow changes our ACS is #n.slow_ACS above MIACO, where the
paper has #n.paper_slow_ACS.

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

Of the #n.signs significance tests, #n.agree have the paper's outcome and #n.opposite the opposite one
(@signs). Full agreement is out of reach, for two of our own draws agree on only #n.own_agree. Still,
we are further from the paper than from ourselves. Most opposite signs are under fast changes and
involve RIACO.

#picture("table2_agreement")[Our rank-sum tests against Table II of @paper. A plus means that the first
  algorithm is significantly better, a minus that it is worse, and a circle that the test finds no difference. Where the paper's sign differs, it is in brackets.] <signs>

@folded shows where MIACO's lead comes from. Right after a change its pheromone still suits the old
state, and in heavy traffic it starts as badly as RIACO. Then immigrants bring in the recalled plan, and its
cost falls faster. In a slow period the others have time to catch up.

#picture("fig2_folded", width: 84%)[Fast changes, folded over one day: the best cost since the change, in
  percent above the best known plan of the state. The first day is left out.] <folded>

== Immigrants and memory

The paper's two parameter studies replicate in part. They are on one draw, under slow changes and at the two extreme
magnitudes, so their figures differ from those of @claims. At the paper's rate,
immigrants lower MIACO's cost by #n.rate_gain on average. Random ones help RIACO on the smallest
instance and harm it on the largest, as published. But the paper has MIACO gaining even when immigrants
alone lay pheromone, and there our cost is #n.rate_loss higher than with none (@rates).

A memory of #n.memory_size plans lowers MIACO's cost by #n.memory_gain, and on this draw we find no
effect on MEACO (@sizes). Nor do we find the harm that the paper reports for a larger one. This experiment
cannot show that recall helps, since MIACO without a memory has no immigrants either. @beyond separates the two.

#picture("fig3", width: 66%)[Offline performance against the share of immigrants, with 95% bands. This
  repeats Fig. 3 of @paper.] <rates>

#picture("fig4", width: 66%)[Offline performance against the size of the memory, with 95% bands. This
  repeats Fig. 4 of @paper.] <sizes>

== The claims across draws

Over all cases and #n.draws draws, ACS costs #n.interval_ACS more than MIACO, RIACO #n.interval_RIACO
more, and MEACO #n.interval_MEACO more. So under our reading the main conclusion stands, and @claims has the
rest. What fails is the advantage of RIACO over MEACO under fast or large changes, and the gain from a colony of
only immigrants. On the paper's own design of one draw, where a case only counts if its test is significant, just
#n.replicated claims replicate in full.

#ruled(
  [The paper's claims, in our words, across #n.draws draws. The gain is what the algorithm or part named first
    saves, in percent, with its 95% interval, so a claim of harm needs a negative one. The last column is on #n.rival_draws fresh
    draws, where ACS has the textbook's first trail with the paper's $rho$, and MEACO follows the pseudocode.],
  ([claim], [typical gain], [our reading], [stronger rivals]),
  rows.claims,
  columns: 4,
  align: (left, right, left, left),
) <claims>

= How much of the lead is real? <strong>

We chose three stronger rivals *after seeing the data*, and ran them on #n.rival_draws fresh draws. The
_textbook ACS_ has $tau_0 = 1 slash (n C_"nn")$ and $rho = #n.textbook_evaporation$ @acs. It costs
#n.interval_textbook more than MIACO, and on vrp135 #n.textbook_vrp135 less. With that trail, slow evaporation
gains #n.slower_evaporation, where the paper found no gain. MEACO _as the pseudocode has it_ lets its
memory deposit in every iteration, and is then #n.pseudocode_fast cheaper than MIACO under fast changes and #n.pseudocode_slow dearer
under slow ones. Over both we find no difference: #n.interval_pseudocode. _Restart_ has no memory and no
immigrants. It is told of each change, wipes its trails, and costs #n.interval_restart more.

MIACO's settings were tuned by its authors, so we gave #n.tuned_colonies colonies the same small tuning. Beside the
paper's four and Restart, they are EIACO @eiaco, which breeds its immigrants from the latest best ant and has no memory; the MAX-MIN
ant system @mmas, with one colony (MMAS) or two (MultiMMAS); and population-based ACO @paco (PACO), whose trails are
those of the last $K$ iterations' best ants. The repository's `docs/field.md` gives their rules. Each tried
#n.tuned_settings settings in all cases of #n.tuning_draws other draws: $beta$ of #n.tuned_betas, deposits one way or
two, and three values of a parameter of its own. The cheapest by the paper's score went on to the fresh draws (@tuned).

#ruled(
  [The tuned colonies' costs, in percent above the tuned MIACO's, with 95% intervals over #n.rival_draws fresh draws. ACS
    starts from the textbook's, and MEACO from the pseudocode's. A choice lists the colony's own parameter, $beta$ and the
    deposits.],
  (
    table.cell(colspan: 3)[], table.cell(colspan: 3, align: center)[the paper's score],
    table.cell(colspan: 3, align: center)[kept plans count],
    [colony], [tried], [chosen], ..([all cases], [fast], [slow]) * 2,
  ),
  rows.tuned,
  columns: 9,
  align: (left, left, left, ..(right,) * 6),
) <tuned>

Tuning changes MIACO's own cost by #n.tuned_MIACO. By the paper's score it then no longer leads: MEACO, MMAS, PACO and
MultiMMAS are within #n.tuned_within of it, and none is clearly dearer. Their order hangs on a near tie among MIACO's three best
settings, which we ran afterwards as a check. Against all three, MEACO is clearly cheaper under fast changes, and PACO and MultiMMAS
under slow ones. If kept plans count, MIACO is the cheapest of these colonies over all cases, though not under slow changes. That score
favours those who keep plans. Over MEACO, the only rival that keeps as many, the lead is #n.evaluated_lead.

= Why the results differ

No single reading gives the paper's ratios at both speeds, so we searched #n.grid combinations of three factors that had
looked promising. The memory works, or MIACO breeds from the previous period's best ant, or the memory is missing, with #n.budget
ants or #n.ants. The first trail of all but ACS is
$1 slash C_"nn"$ or $1 slash n$. And an ant returns when full, or may draw the depot like a customer. Distances were not
rounded. *This explanation was sought after seeing the data,* and in a second search, since a smaller one had left ACS
unexplained. We chose on #n.grid_draws draws, by the root mean square miss
of the #n.ratios published ratios, and confirmed on #n.fresh_draws fresh ones with #n.fresh_runs runs each. No default was
changed because of it.

Breeding from the previous period's best is in the paper's text, but puts MEACO ahead under fast changes, where the paper has it
behind. The best fit has #n.ants ants and no memory, so MIACO breeds from the latest best ant. It has the weaker
pheromone of $tau_0 = 1 slash n$, and lets ants return at any time, which departs from the text and from the port. On the
fresh draws its largest miss is #n.miss points, where our reading's is #n.default_miss, and #n.inside of the #n.ratios ratios lie inside its
prediction intervals (@ratios). Our draws have fewer runs than the paper's; intervals that are narrowed for this hold #n.narrowed_inside. Of
the #n.instance_ratios ratios by instance, #n.instances_inside lie inside. On one draw with all #n.runs runs, #n.explained_agree
of the paper's signs agree, against #n.default_agree under our reading. The published table thus looks as if the memory had
brought no gain. If so, the algorithm as described does _better_ under fast changes than its own evidence shows.

#ruled(
  [Cost in percent above MIACO's, with 95% prediction intervals for one draw. An interval is bold if the published ratio,
    from Table I of @paper, lies outside it.],
  ([algorithm], $f$, [published], [our reading], [the best fit]),
  rows.ratios,
  columns: 5,
  align: (left, right, right, right, right),
) <ratios>

Traffic that never returns would also leave a memory idle, but it fits worse, with #n.never_inside ratios inside. The paper
describes a ring of states. And a fast run would then meet so many states that their luck averages out: the median case of a
table would lie at most #n.never_scatter from our mean, where the paper's lies #n.paper_scatter from it.

This proves nothing of what the authors' program did: we fitted three factors to #n.ratios numbers, and fresh draws do not
undo that. It also leaves several things unexplained. RIACO is too dear under slow changes and on vrp45, where it costs
#n.small_RIACO more than MIACO and the paper has #n.paper_small_RIACO. Half of the signs that still differ are of RIACO against
MEACO. A colony of only immigrants still costs #n.explained_rate_loss more than one with none. And the costs themselves are
outside our intervals in #n.cases_outside of the #n.day_cases pairs of instance and magnitude, most of all on vrp72 in the
heaviest traffic, where ours are #n.vrp72 higher.

= Beyond the paper <beyond>

== When does the memory pay?

MIACO has #n.ants ants and a memory where EIACO has #n.budget ants, so their difference is what the memory is worth at its price. We
varied the magnitude on #n.worth_draws fresh draws, in runs of #n.worth_iterations iterations (@worth). Under fast changes in the paper's ring, the memory saves #n.worth_least at $m = #n.paying_m$ and #n.worth_most at
$m = #n.most_m$. So the changes need not be large, though at $m = #n.least_m$ we find no gain. If no state returns, we find a gain at
one magnitude only, of #n.worth_never. Under slow changes in the ring it does not earn its price: over all magnitudes MIACO costs
#n.worth_slow more. Nor do we find a gain under _congested_, a city's day in which jams
cover whole districts. That is calibrated on summary figures of Lyon's travel times @lyon, and $m$ scales its delays.

#picture("memory_worth", width: 92%)[MIACO's cost against that of EIACO, which has no memory, by the paper's score and with 95%
  bands. Below the line, the memory pays.] <worth>

A wider, exploratory comparison has #n.field_colonies untuned colonies on #n.field_draws of the earlier draws, at $m = #n.field_magnitude$. It adds
#n.field_larger, and two kinds of change in which customers swap places, or leave and are replaced; `docs/field.md` defines them. Its runs are as long, or half as long if no state returns.
Under these two and the paper's jams, when changes are fast and return in a ring or shuffled, the memory saves #n.memory_pays, or
#n.memory_pays_counted if kept plans count. By that score MultiMMAS has the best mean rank for #n.slow_leads of the #n.slow_kinds kinds of slow
change, and in the city at both speeds. By the paper's score and on the fresh draws, the original four rank in the city as they
do in the paper's traffic: MIACO, MEACO, RIACO, ACS. But in the city the first two cannot be told apart.

== Where does the cost go?

The paper compares colonies only with each other. Against the best plans that PyVRP @pyvrp and our own search found for each
state, MIACO's cost is #n.gaps too high, which dwarfs the differences among the four. We suspected the depot, since an ant never
chooses where its route ends, and tested that on #n.split_draws fresh draws (@split). The best plan of a slow period is on average
#n.gap above the best known, and #n.way_back of that lies on the arcs back to the depot. Letting ants draw the depot at any step
still leaves #n.gap_returning. A local search on each iteration's best ant leaves #n.gap_searching. It moves up to three customers,
swaps two, exchanges two routes' tails or reverses a stretch, until no such move saves. That is work which the #n.budget evaluations
do not count. On those draws, offline performance is #n.fresh_gaps too high without it, and #n.searched_gaps with it.

#picture("cost_split")[The best plan of a slow period against the best known one, by the kind of arc. A bar left of zero is a part
  that costs less than in the best known plan.] <split>

With that search, all of MIACO's parts matter less (@ablation). Under fast changes the memory is worth #n.memory_searching, where it
was worth #n.memory_alone. Under slow ones we find no gain from it, with search or without. The idea also carries over to a
ruin-and-recreate search @strings, which notebook 9 runs on vrp135 in noisy traffic, on #n.planner_draws draws that are not fresh. Its
immigrants bring a small gain: without them the cost changes by #n.planner_immigrants, and without the memory as well by #n.planner_memory.

#ruled(
  [MIACO with one part switched off, in percent above the whole, with 95% intervals over #n.ablation_draws fresh draws. With no memory,
    it keeps its #n.ants ants and breeds from the latest best. With no immigrants the memory is idle too, and with no pheromone ($alpha = 0$) nothing is learnt.
    The last row takes nothing away, but changes the score.],
  (
    [], table.cell(colspan: 2, align: center)[ants alone], table.cell(colspan: 2, align: center)[with local search],
    [variant], ..([fast], [slow]) * 2,
  ),
  rows.ablation,
  columns: 5,
  align: (left, ..(right,) * 4),
) <ablation>

= Limits

Our verdicts are about our program. We have had no
contact with the authors, and this article has not been peer reviewed. We compared with the paper's tables and
text, but did not measure its figures.

The intervals cover the luck of the traffic and of the runs, on these few instances, and are not corrected for their number. They do
not reach other instances. Several experiments have few draws, so small effects may have been missed. The tuning is small, and many
of its winners lie at the edge of what was tried, so a wider one could change the order of the leaders. The added rivals follow
standard descriptions, and differ from the first author's own versions. The best known plans are not proven optimal, so the true gaps
may be larger.

= Conclusion

MIACO is the best of the paper's four algorithms as we read them, and its memory pays when changes are fast and the states
return. By the paper's score, equally tuned rivals take that lead away, and a simple local search is worth far more than the memory.
Several finer claims do not replicate, and the published table does not look like that of a working memory. Four habits would have made
this easier to settle: publish the traffic, test across many draws of it, tune the rivals too, and report the distance to a strong solver.

#set text(9pt)
#bibliography("references.yml", title: "References", style: "ieee")
