// Each result is a field of `n`, and each conclusion has its check in study/article/checks.py.
#import "style.typ": article, n, picture, pictures, rows, ruled

#show: article.with(
  title: "[Re] Ant colony optimization with memory-based immigrants for the dynamic vehicle routing problem",
  abstract: [
    Mavrovouniotis and Yang proposed MIACO, an ant colony optimization (ACO) algorithm for vehicle routing in traffic that repeats.
    It stores good solutions, and reuses them when the same traffic returns. We implemented MIACO and its three rivals from the paper's text.
    That text omits the initial pheromone $tau_0$, on which much depends, so we report our findings for two values. One is our default, which is free of the unit of cost.
    The other, #n.fitted for all four algorithms, is fitted to the paper.
    *MIACO is the best of the four at both.* It loses its lead with a far smaller or larger $tau_0$, and under one other reading of the text.
    *The fitted value halves our distance from the published margins,* mostly by weakening the ant colony system. It also comes nearer to the published costs, but part of the difference stays unexplained.
    *The memory pays once the same jams have returned several times.* Over #n.long cycles of the traffic, and depending on the frequency of change, it saves #n.worth_default at the default, and #n.worth_fitted at the fitted value.
    Other ACO algorithms can do as well or better without one. On a measured week in Los Angeles, we find a gain only if stored solutions count towards the score, or together with local search.
  ],
)

= Introduction

A fleet that serves the same customers every day meets the same rush hours again and again. When the traffic changes, a solver
can start afresh, carry on, or reuse what worked the last time. Mavrovouniotis and Yang @paper argue for reuse. Their
memory-based immigrants ACO (MIACO) stores a few good solutions, and lets variations of the most suitable one guide its ants.
They report that it beats three simpler ACO algorithms in almost every test.

We know of no public copy of the paper's program or traffic, so its digits cannot be matched. But we can test whether its conclusions
follow from its description. We report what holds (@holds), how that depends on the initial pheromone (@trail), and when the memory
pays (@memory). We do not replicate the authors' later studies of other immigrants @later or of local search @search.

The notebooks of the `dvrp` repository, version #n.version, compute every result. `make paper` rebuilds the paper's tables and figures,
`make study` the further experiments, and `make article` this text.

= Method

== The problem

Vehicles of one capacity leave a depot, and together visit each of $n$ customers once. Driving from $i$ to $j$ costs
$c_(i j) = d_(i j) t_(i j)$, the distance times a traffic factor. Each directed arc is jammed with probability $m$, the _magnitude_.
A jammed arc has $t_(i j) = 1 + R$, with its own random $R$ between 0 and 5. All other arcs have $t_(i j) = 1$.

One such cost matrix is a _state_ of the traffic. Four independent states follow each other in turn, and one pass through them is a _cycle_.
Their levels are low, normal, high and normal. $R$ is uniform in a normal state. It is the smaller of two uniform numbers in a low state, and the larger in a high one.
The state changes every $f$ iterations. One random choice of all four states is a _sample_ of the traffic.

The measure is _offline performance_: the cost of the best solution that the ants have built since the last change, averaged over
all iterations. We call it an algorithm's _cost_. A stored solution therefore counts only once ants have built it again.
Where we say that _every evaluation counts_, stored solutions count directly too.

== The algorithms

An ant at $i$ chooses its next customer $j$ at random, in proportion to $tau_(i j)^alpha slash c_(i j)^beta$. Here $tau$ is the pheromone,
$alpha = #n.alpha$ and $beta = #n.beta$. If that customer does not fit, the ant returns to the depot and chooses again.
Each algorithm evaluates #n.budget solutions per iteration: #n.budget ants, or #n.ants ants and a memory.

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
  that is cheapest now. The operator is inver-over @inver: it reverses segments of that solution's order of customers, so as to copy arcs from random current ants.
  With probability #n.inversion it makes a random arc instead, and it stops at an arc that is already there.
  Every immigrant is cut into routes wherever a customer does not fit.

*The initial pheromone.* Our _default_ is $tau_0 = 1 slash n$, and for ACS the textbook's $1 slash (n C_"nn")$, where $C_"nn"$ is the cost of the nearest-neighbour solution.
We chose $1 slash n$ for two reasons. It is free of the unit of cost, and is the value of population-based ACO @paco. And a fully reinforced arc then holds about $n tau_0$ in all four algorithms.
We knew that it lies somewhat nearer to the published margins than the $1 slash C_"nn"$ of the first author's later code, with which results depend on the unit.
The _fitted_ value is #n.fitted for all four (@trail).

The paper leaves other details open, and in places it says two things. We follow its text. Where that is silent, we mostly follow the later code, which we know through a Java port @port.
The repository's `docs/method.md` lists these choices. With the port's settings and kind of change, our MIACO is within #n.port of all its stored results, and without pheromone up to #n.port_no_pheromone off.
This supports how our ants build solutions and learn. It does not test the memory, since our results without one match too.

== The experiments

The paper uses Fisher's instances F-n45-k4, F-n72-k4 and F-n135-k7, and calls them vrp45, vrp72 and vrp135. A _case_ is an instance with its $f$ and $m$.
With $f$ of 10 or 100, and $m$ of #n.magnitudes, there are #n.cases cases. Each has #n.runs runs of #n.iterations iterations.
A run is thus 25 cycles long at $f = 10$, but only two and a half at $f = 100$.

As we understand the paper, all runs of a case share one sample of the traffic. A test then shows only who wins on that sample.
We repeat that design, and add experiments over many samples. In those, each algorithm runs once per case and sample, and a sample is one observation.
We take the geometric mean of a cost ratio over the cases, and give Student's 95% confidence interval in brackets. A difference is _significant_ if that interval excludes zero.
A _margin_ is a rival's cost in percent above MIACO's. We chose the experiments of @trail and @memory after small trials, and then ran each on new samples.

= What holds <holds>

*MIACO is the best of the four algorithms.* Over all cases and #n.draws samples, the three rivals cost #n.leads_default more at the default $tau_0$, and #n.leads_fitted more at the fitted one.
Each margin is significant at both $f$. @costs repeats the paper's Table I on one sample. MIACO has the lowest mean in #n.wins of our #n.cases cases, and in #n.paper_wins of the paper's.
Our costs are on average #n.distance from the published ones. Another sample moves all costs of a case together by a few percent, so the digits would differ even with the authors' program.

#ruled(
  [Our version of the paper's Table I, at the default $tau_0$: the mean cost of #n.runs runs on one sample of the traffic. The lowest on each side is bold.],
  (
    table.cell(colspan: 3)[], table.cell(colspan: 4, align: center)[ours], table.cell(colspan: 4, align: center)[published],
    $f$, [instance], $m$, ..([ACS], [RIACO], [MEACO], [MIACO]) * 2,
  ),
  rows.costs,
  below: 4,
  columns: 11,
  inset: (x: 5pt, y: 2.2pt),
  align: (right, left, left, ..(right,) * 8),
  fill: (x, _) => if x > 6 { luma(246) },
) <costs>

*Its parts help in moderation.* @parts repeats the paper's Figs. 3 and 4. A moderate share of immigrants saves MIACO about a percent, while random immigrants harm RIACO on the two larger instances.
A memory helps MIACO, though with $K_l = 0$ it has no immigrants either. We find no gain from one in MEACO, and no harm in a larger one.

#pictures("fig3", "fig4")[Our versions of the paper's Fig. 3 (left) and Fig. 4 (right), at the default $tau_0$: the mean cost of #n.runs runs on one sample, with its 95% confidence band.] <parts>

*Few of the finer claims can be settled.* We split the paper's conclusions into #n.claims claims (@claims). A claim consists of _tests_: one for each case, and for each parameter value that it covers.
The paper's own $r$ and $K_l$ run in all #n.cases cases, and the other values in the #n.figure_cases of @parts.
A test is a _win_ if its mean over the samples goes the claim's way. It is a _loss_ if it goes the other way significantly, with Bonferroni's correction for the claim's number of tests.
A claim needs wins in all its tests if it says "all" or "always", in over three quarters for "almost all", and otherwise in over half.

+ At one $tau_0$, a claim _holds_ if it has those wins, and the interval of its mean gain lies above zero. It _fails_ if its losses leave too few tests for those wins.
+ It is _supported_ if it holds at both values of $tau_0$, and _contradicted_ if it fails at both. If it holds at one and fails at the other, it _depends on_ $tau_0$. Anything else is _inconclusive_.

We wrote these rules after seeing earlier results, but before these runs. Of the #n.claims claims, #n.supported are supported. One depends on $tau_0$: that MEACO beats ACS in all cases.
Another #n.inconclusive are inconclusive. Two of those fail at the default $tau_0$, but not at the fitted one. Several others have a clear mean gain, which our samples cannot show in every case.

We contradict two claims. RIACO does not beat MEACO under fast changes, and MIACO does not gain if only its immigrants deposit pheromone ($r = 1$). The second verdict is on the immigrants that the paper describes.
The later code stores the best ant so far, and swaps customers in place of inver-over. With those two changes, $r = 1$ saves a significant #n.later_code against no immigrants.

#ruled(
  [The paper's claims, in our words, over #n.draws samples. The gain is the mean of a claim's tests in its direction, in percent. W:L are its wins and losses.
    For "similar", #n.similar is added to each gain. For "does not always help", the numbers are those of "always helps", and holding and failing change places.],
  (
    table.cell(colspan: 2)[], table.cell(colspan: 2, align: center)[default $tau_0$], table.cell(colspan: 2, align: center)[fitted $tau_0$], [],
    [claim], [needs], [gain], [W:L], [gain], [W:L], [verdict],
  ),
  rows.claims,
  columns: (1fr, ..(auto,) * 5, 21mm),
  inset: (x: 3pt, y: 2.6pt),
  align: (left, ..(right,) * 5, left),
) <claims>

= How it depends on the initial pheromone <trail>

The paper says that all its algorithms start as ACS does. So we gave all four one $tau_0$, and varied it (@sweep). A larger $tau_0$ weakens the pheromone of RIACO, MEACO and MIACO, since $tau_"max"$ stays the same.
In ACS, a $tau_0$ above $1 slash C$ makes the best ant lower its own pheromone. Here that is so from about a thousandth on.

#picture("margins_by_trail", width: 88%)[All four algorithms with one $tau_0$, over #n.fit_draws samples, with 95% confidence bands. Above: the margins, with the published ones dashed. Below: each algorithm's own cost.] <sweep>

*The ranking depends on $tau_0$.* At #n.least_trail, about ACS's own scale, the other three have too strong a pheromone. ACS then has the lowest mean, with a margin of #n.acs_at_least.
At the other end, MEACO draws level with MIACO. The paper's large lead over ACS needs a $tau_0$ at which ACS is far from its best.

*One value halves our distance from the published margins.* We fitted $tau_0$ to the paper's six margins, one for each rival and $f$, by least squares on each sample. The geometric mean of those fits is #n.fit, which we round to #n.fitted, as our first trials had suggested.
We wrote down tests of it before running them, on further samples (@tests). A test is passed if the interval of the miss lies wholly below the default's, and all four were.
A last test counts the claims on evaporation, $r$ and $K_l$ that fail in @claims. Two do at the default, and one at the fitted value: slower evaporation then gains ACS next to nothing.

#ruled(
  [The mean miss of published results, in percentage points; for the signs of the paper's significance tests, the percent that differ. The last column is the same distance between two of our own samples.
    The signs take #n.runs runs on each of #n.sign_draws samples, and on one for the default. The others take #n.draws samples.],
  ([published result], [values], [default $tau_0$], [fitted $tau_0$], [own samples]),
  rows.fit_tests,
  columns: 5,
  align: (left, ..(right,) * 4),
) <tests>

*Most of that gain is ACS's.* We added two controls afterwards, on new samples. With the fitted value for ACS alone, the six margins are missed by #n.only_acs_miss points, against #n.all_four_miss with it for all four.
And the margins by instance pass only through their means, which were fitted. So the evidence is stronger for a weak ACS in the paper than for one shared $tau_0$.

*The fit does not explain everything.* Each miss is still larger than the distance between our own samples. Of the six margins, #n.outside lie outside our 95% prediction interval for one more sample, and miss by up to #n.largest_miss points.
At the least $m$, our costs are #n.small_costs lower than the paper's on vrp45, and #n.large_costs higher on vrp135. So the fit does not show what the authors' program did, and we do not use it as a default.

No other single choice comes as near. We tried #n.readings other interpretations on #n.reading_draws samples, and the nearest misses a margin by #n.nearest_miss points.
Two of them, both in the paper's text, matter for the ranking. If immigrants come from the previous state's best ant, MIACO loses its lead over RIACO and MEACO. If MEACO's memory deposits in every iteration, as the pseudocode has it, MEACO draws level at $f = 10$.

= When the memory pays <memory>

*It pays after several cycles.* Two rivals have MIACO's pheromone rule, and four more ants in place of its memory. _EIACO_ @eiaco generates immigrants from the last iteration's best ant. _Restart_ has no immigrants, and resets its pheromone when told of a change.
Against the better of the two, the memory is a loss in the first cycle (@cycles). It gains significantly from five cycles on at $f = 10$, and at #n.long cycles at $f = 100$, where the paper's runs are too short to show it.
Over #n.long cycles it saves #n.worth_default at the default $tau_0$, and #n.worth_fitted at the fitted one, depending on $f$. Those are means over $m$. At the least $m$ we find no gain.

#picture("memory_by_cycles", width: 84%)[MIACO's cost above that of the better of EIACO and Restart, over #n.memory_draws samples, with 95% confidence intervals. Below 0 the memory pays.] <cycles>

*The gain comes from states that return,* in any order (@conditions). If none does, the memory is a loss. Less than half a percent is left under noise, under jams as mild as those of Lyon @lyon, or if a local search improves each iteration's best ant.
That search matters far more than the memory. Depending on the case, MIACO costs #n.gaps more than the best solutions that PyVRP @pyvrp and our own solver, a ruin-and-recreate search after @strings, found. With the search, whose work the budget does not count, it costs #n.searched_gaps more.

#ruled(
  [MIACO's cost in percent above that of the better of EIACO and Restart, over #n.long cycles, both $f$ and one $m$. With local search, the one rival is like EIACO, but has as few ants as MIACO.],
  ([condition], [default $tau_0$], [fitted $tau_0$]),
  rows.conditions,
  columns: 3,
  align: (left, right, right),
) <conditions>

*Other pheromone rules can do as well or better without a memory.* We added the MAX-MIN ant system (MMAS) @mmas, a version of it with two colonies (MultiMMAS), and population-based ACO (PACO) @paco.
Over #n.long cycles at the default $tau_0$, MIACO beats all three at $f = 10$. At $f = 100$ it has no significant lead over any, and MultiMMAS just beats it. With the fitted $tau_0$, it loses to all three there.

We also gave all nine algorithms the same small tuning, on separate samples. Each tried three strengths of its pheromone, set by $alpha$, two values of $beta$, and three of one parameter of its own.
MIACO then has no significant lead over PACO or MEACO (@tuned). That mean hides their wins at $f = 10$ and their losses at $f = 100$. If every evaluation counts, which favours stored solutions, MIACO is the best on average.

#ruled(
  [The margins of the tuned algorithms over the tuned MIACO, in runs of the paper's length on #n.rival_draws samples. All have their default $tau_0$, and MEACO follows the pseudocode.],
  ([], [all cases], $f = 10$, $f = 100$, [range of the instances]),
  rows.tuned,
  columns: 5,
  align: (left, ..(right,) * 4),
) <tuned>

*On measured traffic it pays little.* We took hourly speeds on the freeways of Los Angeles from the METR-LA data @metrla @tgcn. We chose #n.la_sets random sets of sensors as customers, and made up their demands and a depot.
A run meets four hours of each of five working days. MIACO's cost differs from EIACO's by #n.la_memory at the default $tau_0$, and by #n.la_fitted at the fitted one. We find no gain even if one day repeats exactly, though a longer record may yet show one.
If every evaluation counts, the memory saves #n.la_counted. With local search, it saves #n.la_search in the ants' solutions.

There is little to gain by reacting at all. With our own solver, solving each state anew saves only #n.la_reacting against one fixed solution for the week's mean travel times. At the default $tau_0$, MIACO costs #n.la_fixed more than that solution.
This last comparison is of unequal effort: the fixed solution is finished before the week begins, and knows its mean.

= Limits and conclusion

Our verdicts are about our program. We have had no contact with the authors, and this article has not been peer reviewed. We compared with the paper's tables and
text, but did not measure its figures. The intervals cover the randomness of the traffic and of the runs, on these few instances only. Except for a claim's losses, they are not corrected for multiple comparisons.
The tuning is small, and most winners lie at an edge of its range. The added rivals follow standard descriptions, and differ from the first author's own versions. The measured traffic is one week of one city's freeways.

As we read the paper, MIACO is the best of its four algorithms over a wide range of $tau_0$, but that one unreported number sets its margins. Its memory saves about a percent once large changes have returned several times, and local search is worth far more.
A study of this kind is easier to settle if it reports every parameter, tests on many samples of the traffic, runs many cycles, and tunes its rivals too.

#set text(9pt)
#bibliography("references.yml", title: "References", style: "ieee")
