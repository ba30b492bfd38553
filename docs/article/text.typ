// Each result is a field of `n`, and each conclusion has its check in study/article/checks.py.
#import "style.typ": article, n, picture, rows, ruled

#show: article.with(
  title: "[Re] Ant colony optimization with memory-based immigrants for the dynamic vehicle routing problem",
  abstract: [
    Mavrovouniotis and Yang proposed MIACO, an ant colony optimization (ACO) algorithm for vehicle routing in traffic that repeats.
    It stores good solutions, and reuses them when the same traffic returns. We implemented MIACO and its three rivals from the paper's text.
    *The main result replicates.* In runs of the paper's length, the rivals cost #n.lead_MEACO to #n.lead_ACS more than MIACO on average.
    *The published margins do not replicate,* and #n.contradicted of the paper's #n.claims claims are contradicted. We do not know the cause. Three changes to
    our program, chosen after seeing the data, bring the margins within #n.miss percentage points. With equal tuning, three further ACO algorithms match MIACO on average in such runs.
    So does one of its own rivals, if we follow the paper's pseudocode and not its prose.
    *The memory pays once heavy jams have returned several times.* Over #n.long cycles of the traffic it saves #n.slow_worth to #n.fast_worth.
    We find no gain over #n.short cycles, or if the traffic never repeats. On a measured week in Los Angeles we find a gain only if
    stored solutions count towards the score, or together with local search.
  ],
)

= Introduction

A fleet that serves the same customers every day meets the same rush hours again and again. When the traffic changes, a solver
can start afresh, carry on, or reuse what worked the last time. Mavrovouniotis and Yang @paper argue for reuse. Their
memory-based immigrants ACO (MIACO) stores a few good solutions, and lets variations of the most suitable one guide its ants.
They report that it beats three simpler ACO algorithms in almost every test.

We know of no public copy of the paper's program or traffic, so its digits cannot be matched. But we can test whether its conclusions
follow from its description. We report what replicates (@replicates), what does not (@differ), and when the memory
pays (@memory). We do not replicate the authors' later studies of other immigrants @later or of local search @search.

The notebooks of the `dvrp` repository compute every result. `make paper` rebuilds the paper's tables and figures,
`make study` the further experiments, and `make article` this text.

= Method

== The problem

Vehicles of one capacity leave a depot, and together visit each of $n$ customers once. Driving from $i$ to $j$ costs
$c_(i j) = d_(i j) t_(i j)$, the distance times a traffic factor. Each directed arc is jammed with probability $m$, the _magnitude_.
A jammed arc has $t_(i j) = 1 + R$, with its own random $R$ between 0 and 5. All other arcs have $t_(i j) = 1$.

One such cost matrix is a _state_ of the traffic. Four independent states follow each other in turn, and one pass through them is a _cycle_.
Their levels are #n.day. $R$ is uniform in a normal state. It is the smaller of two uniform numbers in a low state, and the larger in a high one.
The state changes every $f$ iterations. One random choice of all four states is a _sample_ of the traffic.

The measure is _offline performance_: the cost of the best solution that the ants have built since the last change, averaged over
all iterations. We call it an algorithm's _cost_. A stored solution therefore counts only once ants have built it again.
Where we say that _every evaluation counts_, stored solutions count directly too.

== The algorithms

An ant at $i$ chooses its next customer $j$ at random, in proportion to $tau_(i j)^alpha slash c_(i j)^beta$. Here $tau$ is the pheromone,
$alpha = #n.alpha$ and $beta = #n.beta$. If that customer does not fit, the ant returns to the depot and chooses again. The initial pheromone is
$tau_0 = 1 slash C_"nn"$, where $C_"nn"$ is the cost of the nearest-neighbour solution in the first state. For ACS it is the textbook's
$1 slash (n C_"nn")$. Each algorithm evaluates #n.budget solutions per iteration: #n.budget ants, or #n.ants ants and a memory.

/ ACS: is the ant colony system @acs. With probability $q_0 = #n.exploitation$, an ant takes the arc of the highest weight.
  Each step sets its arc's pheromone to $(1 - rho) tau + rho tau_0$, with the evaporation rate $rho = #n.evaporation$. After each iteration, the arcs of the best solution
  since the change get $(1 - rho) tau + rho slash C$, where $C$ is its cost. ACS is told when the traffic changes.
/ RIACO: (random immigrants) rebuilds its pheromone in each iteration from the $K_s = #n.short_memory_size$ best ants. First, random
  solutions replace the worst share $r = #n.replacement_rate$ of them. These _immigrants_ are not evaluated. Each solution adds
  $(tau_"max" - tau_0) slash K_s$ to its arcs, with $tau_"max" = #n.max_trail$.
/ MEACO: (memory-enhanced) builds its pheromone in the same way, without immigrants. It has a memory of $K_l = #n.memory_size$
  solutions, at first random ones. It evaluates them in each iteration, which reveals a change. At a change they deposit pheromone too, and
  the previous iteration's best ant is evaluated again as a candidate for the memory. Five to ten iterations after each candidate, the current best ant is the next.
  The first candidates replace the random solutions. A later one replaces the solution with which it shares most arcs, if it is cheaper.
/ MIACO: has MEACO's memory, which here deposits no pheromone, and RIACO's share of immigrants. It generates them from the stored solution
  that is cheapest now. The operator is inver-over @inver: it reverses segments of that solution's order of customers, so as to copy arcs from the current ants (@details).
  Every immigrant is cut into routes wherever a customer does not fit.

The paper leaves many details open, and in places it says two things. We follow its text. Where that is silent, we mostly follow the first
author's later code, which we know through a Java port @port. @readings lists the choices. We made none in order to approach the published
numbers, but we had tried several alternatives before we settled them. We changed ACS's $tau_0$ from $1 slash C_"nn"$ after seeing that ACS hardly learns with it.

#ruled(
  [The choices that the paper leaves open, and the alternatives that we tried one at a time. One more alternative combines the nearest candidates, both directions and swaps.],
  ([question], [our interpretation], [also tried]),
  (
    ([the initial pheromone $tau_0$], [$1 slash C_"nn"$; for ACS, $1 slash (n C_"nn")$], [$1 slash n$; for ACS, $1 slash C_"nn"$]),
    ([distances], [rounded to whole numbers], [not rounded]),
    ([jams], [each directed arc has its own $R$], [symmetric; one $R$ for a state]),
    ([the states], [of different levels, in a cycle], [all normal; never returning]),
    ([which ant deposits in ACS], [the best since the change], [the iteration's best; the best ever]),
    ([the memory], [as described], [none]),
    ([MIACO's immigrants], [by inver-over], [by swapping customers]),
    ([when MEACO's memory deposits], [at a change, as in the prose], [always, as in the pseudocode]),
    ([which solutions are scored], [those that ants build], [immigrants and memory too]),
    ([what the memory stores], [one iteration's best ant], [the best ant so far]),
    ([an immigrant's parent], [the cheapest stored solution], [the best ant of the previous state]),
    ([an ant's candidates], [all unvisited customers], [the 20 nearest; the depot too]),
    ([a deposit], [on the arcs as driven], [in both directions]),
  ),
  columns: 3,
  align: left,
) <readings>

The Java port comes with results for #n.port_cases tests at $f = 100$, in which there are no jams and customers swap places. With the port's settings, our MIACO is within #n.port of all of them.
Without pheromone it is up to #n.port_no_pheromone off. This supports how our ants build solutions and, on the two larger instances, how they learn.
It does not test the memory, since our results without one are also within #n.port_no_memory. The port has no ACS, RIACO or inver-over.

== The experiments

The paper uses Fisher's instances F-n45-k4, F-n72-k4 and F-n135-k7, and calls them vrp45, vrp72 and vrp135. A _case_ is an instance with its $f$ and $m$.
With $f$ of 10 or 100, and $m$ of #n.magnitudes, there are #n.cases cases. Each has #n.runs runs of #n.iterations iterations.
A run is thus #n.fast_cycles cycles long at $f = 10$, but only #n.slow_cycles at $f = 100$. The paper compares algorithms by Wilcoxon's rank-sum test.

As we understand the paper, all runs of a case share one sample of the traffic. A test then shows only who wins on that sample.
We repeat that design, and add experiments over many samples (@design). In those, each algorithm runs once per case and sample, and a sample is one observation.
We take the geometric mean of a cost ratio over the cases, and give Student's 95% confidence interval of its logarithm. A difference is _significant_ if that interval excludes zero.

#ruled(
  [The experiments. Samples are numbered from the first seed on, and both $f$ meet the same states. A star marks an experiment that we chose after seeing the data.],
  ([experiment], [cases], [length], [samples], [first seed], [notebook]),
  (
    ([the paper's comparison], [the paper's], [the paper's], [1], [0], [2]),
    ([its ranking and claims], [the paper's], [the paper's], n.draws, n.draws_seed, [5]),
    ([other interpretations (some \*)], [the paper's], [the paper's], n.reading_draws, n.reading_draws_seed, [6]),
    ([three changes together \*], [the paper's], [the paper's], n.fresh_draws, n.fresh_draws_seed, [6]),
    ([stronger rivals \*], [the paper's], [the paper's; #n.long cycles], n.rival_draws, n.rival_draws_seed, [7]),
    ([local search \*], [the paper's], [the paper's], n.search_draws, n.search_draws_seed, [7]),
    ([the memory, by length \*], [the paper's], [up to #n.most_cycles cycles], n.memory_draws, n.memory_draws_seed, [9]),
    ([the memory, in other conditions \*], [$m = #n.other_magnitude$], [#n.short and #n.long cycles], n.memory_draws, n.memory_draws_seed, [9]),
  ),
  columns: 6,
  align: (left, left, left, right, right, right),
) <design>

We split the paper's conclusions into #n.claims claims. A claim such as "MIACO beats RIACO in almost all cases" consists of _tests_: one for each case, and for each parameter value that it covers.
On each sample we take the median saving over those tests. The mean of these medians is the claim's _typical gain_. We wrote the following rules after seeing results.

- _Supported:_ the interval of the typical gain lies above #n.margin, and enough tests gain that much. Enough is over #n.share_all for "all", #n.share_almost_all for "almost all" and #n.share_most for "most".
  "All" allows no significant loss, and "almost all" allows them in #n.losses_almost_all of the tests.
- _Partly supported:_ the interval lies above #n.margin, but the tests fall short.
- _Contradicted:_ the tests fall short, and the interval lies below zero. If it only ends below #n.margin, _no effect is found_.

A claim that something does not help needs an interval below #n.margin. A claim that it both helps and harms needs one significant gain and one significant loss.

= What replicates <replicates>

*MIACO is the best of the four algorithms.* Over all cases and #n.draws samples, ACS costs #n.interval_ACS more than MIACO. RIACO costs #n.interval_RIACO
more, and MEACO #n.interval_MEACO more. Each rival is significantly worse at both values of $f$ (@main).

#picture("main_result", width: 92%)[Each rival's cost above MIACO's. Ours is the mean of #n.draws samples of the traffic, with its 95% confidence
  interval. The published values are from Table I of @paper.] <main>

*The costs have the published size.* @costs repeats the paper's Table I on one sample. Our costs are on average #n.distance from the published ones.
MIACO has the lowest mean in #n.wins of our #n.cases cases, and in #n.paper_wins of the paper's.

#ruled(
  [Our version of the paper's Table I: offline performance on one sample of the traffic, as the mean of #n.runs runs. The lowest cost on each side is bold.],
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

*At $f = 10$, MIACO mostly recovers from a change faster than RIACO and MEACO* (@folded). At first its pheromone still suits the old state, and in heavy traffic it starts
as badly as RIACO. Then its immigrants bring in the stored solution, and its cost falls faster. At $f = 100$ the others have time to catch up.

#picture("fig2_folded", width: 78%)[The best cost since the last change at $f = 10$, in percent above the best known solution of the state.
  All cycles but the first are averaged.] <folded>

*Most claims about MIACO's parts hold.* Of the #n.part_claims claims about immigrants and memory, #n.parts_supported are supported (@claims).
A moderate share of immigrants helps MIACO. So does its memory, though with $K_l = 0$ MIACO has no immigrants either, so that claim tests both together.
Random immigrants generally help on the smallest instance and harm on the larger two, as published. On a single sample, where a case counts only if its rank-sum
test is significant, just #n.replicated of all #n.claims claims replicate in full.

#ruled(
  [The paper's claims, in our words, over #n.draws samples. The gain is what the algorithm or part named first saves, in percent, with its 95% confidence
    interval. A claim of harm needs a negative gain.],
  ([claim], [typical gain], [verdict]),
  rows.claims,
  columns: 3,
  align: (left, right, left),
) <claims>

= What does not replicate <differ>

== Several claims

We contradict #n.contradicted claims. RIACO does not beat MEACO at $f = 10$, nor at the largest $m$. Immigrants do not help when they alone deposit pheromone ($r = 1$).
Slower evaporation, with $rho = #n.textbook_evaporation$, does help ACS. That last verdict depends on $tau_0$, which the paper does not give. With $tau_0 = 1 slash C_"nn"$, slower evaporation gains
almost nothing, as the paper says. We also find no harm in a larger memory.

The paper's Table II has #n.signs significance tests. On our sample, #n.agree have the published outcome and #n.opposite the opposite one. On a second sample, #n.second_agree have the published outcome.
Full agreement cannot be expected, since our two samples agree with each other in only #n.own_agree tests. Still, we differ more from the paper than from ourselves.

== The margins: why our Table I differs

Two things separate our version of Table I (@costs) from the paper's. The first is the traffic. We had to generate our own sample, and a sample moves all costs of a case
together by a few percent. So the digits would differ even with the authors' program.

The second is a real difference between the programs. To see it, we compare #n.ratios _margins_: each rival's cost above MIACO's, at each $f$ (@ratios). A published margin comes
from one sample, so we ask whether it lies in our _prediction interval_ for one more sample. Only #n.default_inside of them does. At $f = 10$, our MIACO leads RIACO and MEACO by more than
the published one does. At both $f$ it leads ACS by less.

No single interpretation of the text explains this. We tried #n.readings alternatives, and the nearest still misses a margin by #n.nearest_miss percentage points.
MIACO has the lowest mean cost under all but #n.upsets of them. MEACO is just ahead if its memory always deposits, or if MIACO's immigrants come from the best ant of the previous state.

Three changes together do reproduce the margins. *We chose them after seeing the data,* by trying combinations against these same margins.

+ *No memory.* MIACO instead generates immigrants from the last iteration's best ant. It and MEACO keep their #n.ants ants.
+ *More initial pheromone,* which weakens what the ants deposit: $1 slash C_"nn"$ for ACS, and $1 slash n$ for the others.
+ *Returns to the depot at any time.* An ant may choose the depot like a customer, before its vehicle is full.

On #n.fresh_draws new samples, all #n.ratios published margins then lie inside our intervals. The largest miss falls from #n.default_miss to #n.miss percentage points.

#ruled(
  [Cost in percent above MIACO's, on #n.fresh_draws new samples, with 95% prediction intervals. Bold intervals miss the published margin.
    The paper averages more runs on its sample, so the intervals are somewhat too wide.],
  ([algorithm], $f$, [published], [our interpretation], [with three changes]),
  rows.ratios,
  columns: 5,
  align: (left, right, right, right, right),
) <ratios>

This does not show what the authors' program did. We fitted three changes to #n.ratios numbers, and other changes might fit as well. The first and the third go against the paper's
text. Nor do they explain the costs themselves. In #n.costs_outside of the #n.costs pairs of instance and $m$, the published costs remain outside our intervals, and differ from ours by up to #n.cost_miss.
So the cause is unknown, and we changed no default because of this fit.

== The lead does not carry over to stronger rivals <strong>

The paper tuned MIACO's settings, and compared it with only three rivals. We added five algorithms. _EIACO_ @eiaco is MIACO with #n.budget ants and no memory: its immigrants come from the last iteration's best ant.
_Restart_ has neither memory nor immigrants, and resets its pheromone when told of a change. _MMAS_ is the MAX-MIN ant system @mmas, and _MultiMMAS_ has two such colonies that share their best solution.
_PACO_ is population-based ACO @paco, whose pheromone comes from the best ants of the last $K$ iterations. @details gives their rules. In this section MEACO follows the pseudocode, so its memory deposits in every iteration.

All #n.tuned_algorithms algorithms got the same small tuning. Each tried #n.tuned_settings settings in all cases of #n.tuning_draws separate samples: $beta$ of #n.tuned_betas, deposits in one direction or
both, and three values of one parameter of its own. The best setting then ran on #n.rival_draws new samples (@tuned).

#ruled(
  [Cost of the tuned algorithms, in percent above the tuned MIACO's. Bold is significantly better than MIACO, and ° marks
    no significant difference. All chose deposits in one direction.],
  (
    table.cell(colspan: 4)[], table.cell(colspan: 3, align: center)[only the ants count],
    table.cell(colspan: 3, align: center)[every evaluation counts],
    table.cell(colspan: 4)[], ..($f = 10$, $f = 100$, $f = 100$) * 2,
    [], [own parameter], [chosen], $beta$, ..([#n.fast_cycles], [#n.slow_cycles], [#n.long]).map(k => [#k cycles]) * 2,
  ),
  rows.tuned,
  columns: 10,
  align: (left, left, ..(right,) * 8),
) <tuned>

*In runs of the paper's length, four rivals match MIACO on average.* Over all cases, MEACO, MMAS, PACO and MultiMMAS are within #n.tuned_within of it. That mean hides wins at one $f$ and losses at the other.
Without any tuning, MIACO has no significant lead over these four either, and MultiMMAS is #n.untuned_lead ahead of it. Longer runs favour MIACO: at $f = 100$, PACO and MultiMMAS beat it over #n.slow_cycles cycles, but no rival does over #n.long.
If every evaluation counts, MIACO leads the next best by #n.evaluated_lead over all cases. That score favours algorithms that store solutions.

*Local search matters far more than the choice among these algorithms.* Depending on the case, MIACO costs #n.gaps more than the best solutions that PyVRP @pyvrp and our own solver found.
One reason is that an ant never chooses where its route ends. In the first cycle at $f = 100$, at the two extreme magnitudes, #n.way_back of the gap of each state's best solution lies on the arcs back to the depot.
Improving each iteration's best ant by local search cuts the gap to #n.searched_gaps. The search moves up to three customers, swaps two, exchanges two routes' tails or reverses a segment, until no move helps.
The #n.budget evaluations do not count that work. At $f = 10$ it also shrinks MIACO's lead over a version without immigrants, from #n.lead_alone to #n.lead_searching.

= When the memory pays <memory>

== After several cycles

EIACO has four more ants in place of MIACO's memory. Their difference is therefore the net worth of the memory. Small trials suggested that
#n.slow_cycles cycles are too few for it to fill, so we varied the length of the runs (@cycles).

*The memory pays from #n.paying_cycles cycles on,* at both $f$. In the first cycle it is a loss. Over #n.long cycles it saves #n.fast_worth at $f = 10$ and #n.slow_worth at
$f = 100$, and the gain is still growing at #n.most_cycles cycles. The paper's runs at $f = 100$ are too short to show it.

*The gain comes from states that return.* As a control, we generated new jams at every change. The memory is then a small loss at every length, on average over
the magnitudes. Only with the fewest jams, at $f = 10$, does it gain a little.

#picture("memory_by_cycles", width: 84%)[MIACO's cost above that of EIACO, which has no memory, with 95% confidence intervals. Below 0 the memory pays.] <cycles>

== In other conditions

@worth tests the memory in other conditions. Longer runs also show a gain if the states come in random order, if customers swap places or are replaced, and in MEACO as the prose has it.
We find none if very few arcs are jammed. Noise on the observed costs removes most of the gain, perhaps because MIACO then detects a change in every iteration.

In two practical conditions we find no gain in the ants' solutions, even over #n.long cycles. The first is mild congestion, in which jams cover districts. We fitted its size to summary figures of Lyon's travel times @lyon.
The intervals leave room for a gain of #n.city_room there. If every evaluation counts, the memory saves up to #n.city_counted, but about as much when nothing returns:
after a mild change, any old solution is still good. With three times the delays, the ants do gain at $f = 100$.

The second is local search, with which the intervals leave room for a gain of #n.search_room. Both sides have #n.ants ants here, which favours the memory. If every evaluation counts, it saves
#n.search_counted at $f = 10$, and only if states return. Our own solver, a ruin-and-recreate search @strings, also has a memory and immigrants. Without them it costs #n.planner_memory more over #n.long cycles.

#picture("memory_worth", width: 80%)[Cost with a memory above that of the same algorithm without one, with 95% confidence intervals. Left of the line the memory pays.
  A passive archive is MIACO without immigrants. @details defines the conditions.] <worth>

== Little, on measured traffic

Generated jams return exactly, and real ones only roughly. So we took hourly speeds on the freeways of Los Angeles, from the first week of the METR-LA data @metrla @tgcn.
A travel time is that of the quickest path between two sensors. We chose #n.la_sets random sets of #n.la_customers sensors as customers, and made up their demands and a central depot. A run meets
08:00, 12:00, 17:00 and 21:00 on each of #n.la_cycles working days, in their true order. A set is one observation, and results are averaged over both $f$. We fixed this design after a small trial, and before its runs.
We later corrected the scoring of one control, which changes no number given here.

*We find no gain in the ants' solutions.* MIACO's cost differs from EIACO's by #n.la_memory. If one day repeats exactly, it differs by #n.la_repeated.
Five cycles are the fewest at which the paper's jams showed a gain, so a longer record may yet show one. If every evaluation counts, the memory saves #n.la_counted.
With local search, it saves a significant #n.la_search_size in the ants' solutions, against an algorithm with as many ants. Under the paper's jams we found no such gain.

*There is little to gain by reacting at all.* We ran our own solver in two ways, with equal total effort. It made either one fixed solution for the week's mean travel times, which it knew in advance, or a new one for each state.
Solving anew saves only #n.la_reacting_size. MIACO costs #n.la_ants_size more than the fixed solution, and #n.la_searching_size more with local search. Those two comparisons are of unequal effort, since the fixed solution is finished before the week begins.

= Limits

Our verdicts are about our program. We have had no contact with the authors, and this article has not been peer reviewed. We compared with the paper's tables and
text, but did not measure its figures.

The intervals cover the randomness of the traffic and of the runs, on these few instances only. They are not corrected for multiple comparisons.
Several experiments have few samples, so we may have missed small effects. The tuning is small, and many winners lie at the edge of the range that we tried.
The added rivals follow standard descriptions, and differ from the first author's own versions. The best known solutions are not proven optimal, so the true gaps may be larger.
The measured traffic is one week of one city's freeways, and a whole solution is evaluated at one hour's travel times.

= Conclusion

MIACO is the best of the paper's four algorithms, as we interpret them. The published margins and several finer claims do not replicate, and stronger rivals match MIACO in runs of the paper's length.
Its memory pays once large changes have returned several times, but local search is worth far more. Five habits would make such a study easier to settle: publish the traffic, test on many samples of it, run many
cycles, tune the rivals too, and report the gap to a strong solver.

= Appendix: details for repeating the experiments <details>

*Inver-over* treats the parent as a circular order of the customers, and starts at a random one, $i$. It takes the customer $j$ who follows $i$ in a random ant, or with probability #n.inversion a random customer.
It reverses the segment from $i$'s successor to $j$, and continues from $j$. It stops when $j$ is $i$ or already next to it.

*The added rivals* build solutions as RIACO does, and only Restart is told of a change. In MMAS, a share $rho$ of all pheromone evaporates in each iteration, and the iteration's best ant deposits one over its cost.
In every #n.best_every#[th] iteration the best solution so far deposits instead. That solution is evaluated in each iteration, in place of one ant. The pheromone starts at
$tau_"max" = 1 slash (rho C_"best")$, and stays between that and $tau_"max" slash (2n + 2)$. MultiMMAS splits the ants between two such colonies, and a new best solution deposits in both.
In PACO, an arc's pheromone runs from $1 slash n$ to 1, in proportion to how many of the last $K$ iterations' best ants use it. Untuned, MMAS, PACO and MultiMMAS have the first value of their own parameter in @tuned. Tuning chose the setting with the lowest geometric mean cost, on samples with seeds from $2 times 10^12$ on.

*The best known solutions* are the best of runs of PyVRP and of our solver, of a few seconds for each state. The repository holds them.

*The other conditions* of @worth have four states, like the paper's.

- _Shuffled order:_ each change goes to a random other state.
- _Noise:_ in each iteration, the algorithm sees every cost times a new uniform factor within a tenth of 1. It is scored on the true costs.
- _Customers swap places:_ there are no jams. In each state, a share $m$ of the customers is shuffled, with their demands.
- _Customers are replaced:_ there are no jams. In each state, a share $m$ of the customers are new. Each lies between three neighbouring old ones, and has a random old one's demand.
- _A city's jams:_ in three of the states, all roads are about a fifth slower. Each state also has two jammed discs around random customers. Here $m$ scales the delays, and $m = #n.other_magnitude$ fits Lyon. The repository's `docs/traffic.md` has the constants.

If a change overloads a stored solution, it is evaluated with a return to the depot wherever a customer does not fit.

*In Los Angeles,* the road links are those of @metrla. Demands are random whole numbers up to 15, and a vehicle carries 100. The depot is the sensor with the least mean travel time to and from all others.
Each algorithm runs five times on each set and $f$, or twice with local search. Our own solver runs once, with 20,000 trial moves for each state; `docs/planner.md` describes it.

#set text(9pt)
#bibliography("references.yml", title: "References", style: "ieee")
