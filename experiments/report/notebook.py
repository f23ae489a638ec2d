# ---
# jupyter:
#   jupytext:
#     text_representation:
#       extension: .py
#       format_name: percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The forward-backward-forward method for pseudo-monotone variational inequalities: a replication
#
# Boţ, Csetnek and Vuong (2020) study an iterative method for variational inequalities, which include optimisation and
# equilibrium problems. We check their theorems, and recompute their figures and their table.

# %%
import sys
from pathlib import Path

sys.path.insert(0, str(next(p for p in (Path.cwd(), *Path.cwd().parents) if (p / "Snakefile").exists())))

from experiments.report import statements
from experiments.report.blocks import folded, prose, say
from experiments.report.exhibits import figure, folded_figure, folded_table, replica, replica_table, table
from experiments.report.outputs import load
from experiments.report.parts import claims, findings, summary, versions

summary()

# %% [markdown]
# ## What we replicated
#
# Boţ, Csetnek and Vuong (2020) prove that Tseng's forward-backward-forward method (FBF) converges for a wider class of
# problems than the monotone ones for which it was made. They derive it from a dynamical system, add a relaxation
# parameter and an adaptive step, and compare it with three other methods in Matlab. We wrote all of this anew in
# Python, from their text, and recomputed their five figures and their table. Figures and tables numbered R1, R2, … are
# ours, and so are the supplements S1, S2, …, which unfold on a screen. Any other number is the paper's.
#
# **The text that we read is a LaTeX source of the preprint, without its figures. We did not read the journal's
# text.** So we compare with the printed numbers, the captions and what the text says of each figure, and not with the
# pictures. A slip that we find may have been corrected in the journal. We have not seen the authors' code, and have
# not written to them.
#
# Each claim gets its verdict from a rule that a program applies. A claim is *reproduced* if our measurement agrees with
# it, and *not reproduced* if it fails for every reading that we tried. It is *conditional* if it holds for one reading
# of something that the paper leaves open, and not for another. It is *not as printed* if it holds only in a set-up that
# differs from the printed one. A theorem is *not contradicted* if it passes our checks, which cannot prove it.
#
# ## The problem and the methods
#
# Given a closed convex set $C$ and an operator $F$, a *variational inequality* asks for $x^* \in C$ with
#
# $$\langle F(x^*), x - x^* \rangle \ge 0 \quad \text{for all } x \in C.$$
#
# If $F$ is a gradient, this is the optimality condition for a minimum over $C$. The operator is *monotone* if
# $\langle F(y) - F(x), y - x \rangle \ge 0$ for all $x$ and $y$. The paper asks for less, namely that it is
# *pseudo-monotone*: $\langle F(x), y - x \rangle \ge 0$ implies $\langle F(y), y - x \rangle \ge 0$. It also needs a
# *Lipschitz constant* $L$, with $‖F(x) - F(y)‖ \le L ‖x - y‖$. We call an $L$ *valid* if it really is one. Every
# number above a valid $L$ is valid too, so the problem does not determine $L$.
#
# Let $P_C$ be the projection onto $C$, and $\lambda < 1/L$ the *step*. The first three methods begin an iteration with
#
# $$y_n = P_C (x_n - \lambda F(x_n)).$$
#
# **FBF** (Tseng, 2000) needs no second projection. With the *relaxation* $\rho$, which is 1 in Tseng's method, it is
# the paper's Algorithm 3.1:
#
# $$t_n = y_n + \lambda (F(x_n) - F(y_n)),$$
#
# $$x_{n+1} = \rho t_n + (1 - \rho) x_n.$$
#
# This is an Euler step of length $\rho$ for the paper's dynamical system $dx/dt = y - x + \lambda (F(x) - F(y))$,
# where $y = P_C (x - \lambda F(x))$. **Adaptive FBF** (Remark 3.4) needs no $L$. It starts from a step $\lambda_0$ and,
# for some $\mu$ between 0 and 1, takes as $\lambda_{n+1}$ the smaller of $\lambda_n$ and
#
# $$\frac{\mu ‖x_n - y_n‖}{‖F(x_n) - F(y_n)‖}.$$
#
# **The extragradient method** (Korpelevich, 1976) projects onto $C$ a second time:
#
# $$x_{n+1} = P_C (x_n - \lambda F(y_n)).$$
#
# **The subgradient-extragradient method** (Censor, Gibali and Reich, 2011) makes that second projection onto a
# half-space that contains $C$, for which there is a closed form. The half-space holds the points $w$ with
#
# $$\langle x_n - \lambda F(x_n) - y_n, w - y_n \rangle \le 0.$$
#
# **The proximal-gradient method** (Boţ and Csetnek, 2017) minimises a quotient $u/v$ over $C$. It needs a Lipschitz
# constant $L_v$ of $\nabla v$. With $\theta_n = u(x_n) / v(x_n)$ and $\eta_n = 1 / (2 L_v \theta_n)$, its next iterate
# is the minimiser over $C$ of
#
# $$u(x) + \frac{‖x - x_n - \theta_n \eta_n \nabla v(x_n)‖^2}{2 \eta_n}.$$
#
# We could not open that source's Algorithm 6, and checked these formulas only against its abstract.
#
# ## The test problems

# %%
prose(statements.examples(), statements.polyhedral(), statements.fractional(), statements.counting())

# %% [markdown]
# ## Figures 1 to 3: the examples

# %%
(
    replica("fig1_pseudo_monotone", "Figure 1", "The operator of Example 2.1, and its derivative.")
    + replica("fig2_strongly_pseudo_monotone", "Figure 2", "The operator of Example 2.2, and its derivative.")
    + replica(
        "fig3_trajectories",
        "Figure 3",
        "On the left are the trajectories of the dynamical system. On the right we add their distance to the solution.",
    )
    + findings("""
The operators of Figures 1 and 2 have a negative slope in places, so they are not monotone, and we prove that they are
pseudo-monotone. In Figure 3 every trajectory converges at an exponential rate, and a longer step is faster. The
constants that Example 2.3 prints are right.
""")
    + claims("figure-3")
    + folded("The claims of Examples 2.1 to 2.3", claims("example"))
    + folded_table("monotonicity", "The witnesses against monotonicity")
)

# %% [markdown]
# ## Table 1: relaxation
#
# Table 1 counts the iterations of FBF on the polyhedral problem for nine values of $\rho$. The paper concludes that
# the larger $\rho$ is, the better. To run it we must choose $L$. The *formula* $L$ is $(1 + \alpha + 2/e) ‖M‖_2$, which
# gives the paper's own $L$ in Example 2.3 to every printed digit. The *tight* $L$ is the least valid one. We prove that
# both are valid.

# %%
(
    replica_table(
        "table1_relaxation",
        "Table 1",
        "Iterations of FBF. The last two rows have an upper bound on x that we recovered from the paper's counts.",
        rho="Relaxation ρ",
        paper="The paper",
        bound="Nothing fitted, formula L",
        tight="Nothing fitted, tight L",
        recovered_set="Recovered bound, tight L",
        recovered="Recovered bound, fitted step",
    )
    + findings("""
### With nothing fitted

The paper's conclusion holds: a larger ρ saves iterations, and time with them. The counts do not come out as printed.
Neither the formula L = {formula_L} nor the tight L = {tight_L} gives any of them, nor does any other valid L that we
tried. Both also miss the table's one distinctive feature, the dip at ρ = 1.1.

### What we infer

We searched {variants} variants of the upper bound on x, the first value of the counter, and the step. The best has the
upper bound {upper}, and we call its C the *recovered* set. On that set, with the tight L and no step fitted, all nine
counts come within {gap}%, and the dip appears. The fitted step {step}, with a counter that starts at {origin} as
Matlab's arrays do, then makes them exact. From this *recovered set-up* we infer that the printed bound is probably a
misprint.

The fitted step is a legitimate one, with λL = {step_times_L} for the tight L. {covered} That theorem's limit is then
ρ < {rho_limit}.
""")
    + figure("table1_counts", "The counts with the printed and with the recovered bound")
    + findings("""
### What speaks against it

With the upper bound {upper}, the limit on the sum is idle. Then C is a box and needs no QP solver, yet the paper states
that limit and projects with one. We also chose the three axes of the search after a wider one, which the repository
does not repeat. And we do not know where the fitted step came from: read as 0.5/L it means L = {low_L}, which is a
little below the least valid one. [The manual](../../docs/paper.md) has our guesses, and the tests of the match.
""")
    + claims("table-1-trend", "table-1-times", "table-1-counts")
    + folded_table("table1_relaxation", "All counts", bound="Formula L", recovered_set="Tight L, recovered set")
    + folded_figure("table1_search", "The search")
    + folded_table("table1_recovery", "The best variants", origin="Counter from", equal="Equal counts")
    + folded_figure("reach_misfit", "Fitting L alone, with the printed bound")
    + folded_table("reach_interior_point", "The counts with an inexact projection", L="Set-up")
    + folded_table(
        "table1_relaxation_timing",
        "Times in seconds",
        bound="Formula L",
        bound_min="Formula L, min.",
        bound_max="Formula L, max.",
    )
    + folded("The problem's constants", claims("table-1-limit", "polyhedral"))
)

# %% [markdown]
# ## Figure 4: FBF against two extragradient methods
#
# Figure 4 races the three methods on the polyhedral problem, without relaxation. The paper finds FBF at least twice as
# fast as extragradient, because it projects half as often, and slightly faster than subgradient-extragradient. Our
# replica takes the formula $L$.

# %%
(
    replica("fig4_replica", "Figure 4", "The error against iterations, and against projections onto C.")
    + findings("""
### With nothing fitted

The replica bears out the paper's argument. The three methods tie in iterations, so FBF needs {replica_fbf} projections
onto C where extragradient needs {replica_extra}. Subgradient-extragradient needs {replica_sub}, and as many cheap
projections onto a half-space. The picture is the same for every L that we tried from {extra_about_half_from} up to
{largest_L}.

By “faster” the paper probably means time. In this run of the replica, extragradient took {extra_quadprog} times FBF's
time with the active-set QP solver quadprog, and {extra_clarabel} times with the interior-point solver Clarabel.
Subgradient-extragradient took {sub_quadprog} and {sub_clarabel} times FBF's. These ratios vary from run to run, so the
verdicts rest on the counts.

### What we infer

Where the iterations tie, extragradient's time over FBF's rises from 1 to 2 with the price of a projection. Table 1's
times come to {paper_ms} ms for an iteration, which we take to be nearly all Matlab's QP solver. That would put the
ratio just under 2, close to what the paper reports.

### What speaks against it

The order reverses for a step near or beyond the theorems' limit λL < 1. On the printed set, FBF loses its lead over
extragradient below L = {extra_fewer_from}, and falls behind subgradient-extragradient below L = {sub_ties_from}. With
the tight L = {tight_L}, FBF needs {tight_fbf} projections and extragradient {tight_extra}.

Table 1's fitted step implies such a step. The paper gives the two steps as 0.5/L and 0.99/L, so with one L, Figure 4's
would be {implied_step}, which has λL = {implied_step_times_L} for the tight L. On the recovered set FBF then needs
{implied_fbf} projections against extragradient's {implied_extra}, and on the printed set {implied_printed_fbf} against
{implied_printed_extra}. So we know of no single L that gives both experiments as they are described.

The fitted step itself gives the paper's order, with {same_fbf} projections against {same_extra} on the recovered set.
That is no support for the recovered set-up: so does every step that we tried from {order_step_from} to
{order_step_to}, with either bound.
""")
    + figure("fig4_over_lipschitz", "The race's counts against L", "A larger L means a shorter step.")
    + claims("figure-4-extragradient", "figure-4-subgradient")
    + folded_figure(
        "fig4_fbf_eg_seg",
        "The race for each reading of L",
        "The low recovered L reads Table 1's fitted step as 0.5/L, and the high one reads it as 0.99/L.",
    )
    + folded_table("fig4_counts", "All counts", L="Set-up", lipschitz="L")
    + folded_figure("fig4_fbf_eg_seg_timing", "The race in time")
    + folded_table("fig4_counts_timing", "The times", L="Set-up")
    + folded_figure("reach_winners", "Other steps, prices of a projection, and starts")
    + folded_table("reach_starting_points", "Iterations from random starts")
)

# %% [markdown]
# ## Figure 5: the fractional program
#
# The paper finds that adaptive FBF is faster than FBF with a fixed step, and that both outperform proximal gradient. As
# a possible reason it offers that the rival calls an external QP solver in each iteration. The rival's constant $L_v$
# is not stated. The denominator is affine, so any positive $L_v$ serves. Our replica takes the paper's $L$, which is
# the only Lipschitz constant that it prints for this problem.

# %%
(
    replica("fig5_fractional", "Figure 5", "The replica is on the left. On the right, the rival's constant varies.")
    + findings("""
### With nothing fitted

Adaptive FBF takes {adaptive} iterations and FBF {fixed}, so the first claim holds. The adaptive step never changes from
its first value, so the figure compares two fixed steps. The paper's L is valid but loose: with the largest slope of F
that we find on its box, {box_slope}, FBF takes {at_box_slope} iterations. The adaptive rule needs no L at all.

Proximal gradient takes {proximal} iterations, fewer than either. It falls behind adaptive FBF when $L_v$ passes
{level_AdaptiveFBF}, and behind FBF at {level_FBF}. In this run of the replica it took {proximal_fixed_quadprog} times
FBF's time with quadprog, and {proximal_fixed_clarabel} times with Clarabel. Against adaptive FBF the ratios were
{proximal_adaptive_quadprog} and {proximal_adaptive_clarabel}.

### What we infer

In the replica, both FBF methods win if the rival's subproblem costs more than {break_even} iterations of FBF, which
here calls no solver. Table 1's {paper_ms} ms for an iteration with Matlab's QP solver suggest that it cost far more. So
the paper's order, and the reason that it offers, are plausible.

### What speaks against it

With a small $L_v$ the rival needs only a few iterations, and its solver would have to be far costlier for it to lose.

The paper also says that its experiments have only pseudo-monotone operators that are not monotone. That is true of the
polyhedral problem. But we prove that this f is convex on the half-space where its denominator is positive, so F is
monotone there, and all iterates lie there. On the whole space F is not even pseudo-monotone. Figure 5 stands as a
comparison of methods, but says nothing about problems that are not monotone.
""")
    + claims("figure-5", "fractional-not-monotone")
    + folded_figure("fig5_fractional_timing", "The race in time")
    + folded_table("fig5_counts_timing", "The times", constant="L or L_v")
    + folded_figure("reach_fractional", "The counts against L and L_v")
    + folded("The problem's constants", claims("fractional-p", "fractional-s", "fractional-l"))
)

# %% [markdown]
# ## The theorems
#
# The paper's theorems say that the dynamical system (Theorem 2.1) and FBF (Theorems 3.1 to 3.3) converge for a
# pseudo-monotone operator, and at a linear rate under a stronger hypothesis (Theorems 2.2, 3.4 and 3.5). They rest on
# a few descent inequalities. We [prove those anew](../../docs/proofs.md) as exact identities, whose algebra a computer
# checks; the prose that joins them is not checked by machine. The steps that take a limit or an integral we leave to
# the paper's proofs, and spot-check along runs.

# %%
(
    findings("""
{theory} [The manual](../../docs/paper.md#slips-of-wording) lists them. Theorem 3.3's limit on the relaxation,
ρ < 2/(1 + λL), turns out to be sharp, though the paper's own problem converges well beyond it.
""")
    + figure(
        "reach_parameter_map",
        "Where FBF converges",
        "The polyhedral problem is on the left, and a problem that makes the limit sharp on the right.",
    )
    + folded("The statements, rules and verdicts", claims("proj", "euler", "prop", "lemma", "theorem", "remark"))
    + folded_table("certificates", "The certificates")
    + folded_table("inequalities", "The inequalities along runs")
    + folded_figure("reach_rates", "The proved rates beside the observed ones")
    + folded_figure("reach_hilbert", "The work on truncations of Hilbert spaces")
)

# %%
findings("""
## Conclusion

Nothing that we ran or proved speaks against the paper's theory, and its method behaves as it says: relaxation helps,
and FBF does the extragradient method's work with half the projections unless the step is close to its limit. What
does not replicate from the text is the exact experiment. Two constants are missing, one bound is probably misprinted,
and one test operator is monotone.
""")

# %% [markdown]
# ## Questions to the authors
#
# 1. Which upper bound on the variables did the code for Table 1 and Figure 4 have, and did it count iterations from 1?
# 2. Which step, or which $L$, gave Table 1? Did Figure 4 use the same step, or the same $L$?
# 3. Is “faster” meant in time, and how much of an iteration's time went to the QP solver?
# 4. Which constant $L_v$ did the proximal-gradient method use, and are our formulas for it the ones that were run?
#
# ## References
#
# - R. I. Boţ and E. R. Csetnek (2017). Proximal-gradient algorithms for fractional programming. *Optimization* 66(8),
#   1383–1396.
# - R. I. Boţ, E. R. Csetnek and P. T. Vuong (2020). The forward-backward-forward method from continuous and discrete
#   perspective for pseudo-monotone variational inequalities in Hilbert spaces. *European Journal of Operational
#   Research* 287(1), 49–60. Preprint: arXiv:1808.08084.
# - Y. Censor, A. Gibali and S. Reich (2011). The subgradient extragradient method for solving variational inequalities
#   in Hilbert space. *Journal of Optimization Theory and Applications* 148, 318–335.
# - G. M. Korpelevich (1976). The extragradient method for finding saddle points and other problems. *Ekonomika i
#   Matematicheskie Metody* 12, 747–756.
# - Y. Malitsky (2018). Golden ratio algorithms for variational inequalities. arXiv:1803.08832.
# - P. Tseng (2000). A modified forward-backward splitting method for maximal monotone mappings. *SIAM Journal on
#   Control and Optimization* 38, 431–446.
#
# The works of others are cited as the paper's bibliography gives them.
#
# ## Appendix A. Standard problems
#
# Nothing in the appendices bears on the verdict. Here we run every method of our library on the field's standard
# problems. Among them are the golden ratio algorithm (Malitsky, 2018) and our own default, an
# [accelerated FBF](../../docs/accelerated.md). Three rivals from outside also see only $F$ and $C$: SciPy's `hybr` and
# `df-sane`, and a semismooth Newton method. [The study](../../docs/study.md) has the problems and the rules, and says
# when FBF is the right choice.

# %%
study = {row["method"]: row for row in load("study_summary").records()}
(
    say(
        f"Of {study['AcceleratedFBF']['applicable']} runs, accelerated FBF solves "
        f"{study['AcceleratedFBF']['solved']}, the golden ratio algorithm {study['GoldenRatio']['solved']} and "
        f"the paper's adaptive FBF {study['AdaptiveFBF']['solved']}, within the limit on evaluations."
    )
    + table(
        "study_held_out",
        "Evaluations of F on the problems that were held out of all tuning",
        "The best rival is chosen anew for each problem, from all other methods that need no L.",
    )
    + figure(
        "study_profiles",
        "Performance profiles",
        "The fraction of the problems that each method solves within a factor of the cheapest method in the panel.",
    )
    + folded_table(
        "study_summary",
        "Each method against the default, on all problems",
        "A ratio is the geometric mean of a method's cost over that of accelerated FBF, where both succeed.",
    )
    + folded_table("study_targets", "Our targets")
    + folded_figure("study_scaling", "Evaluations of F against the dimension")
    + folded_table("study_held_out_timing", "Milliseconds on the held-out problems")
    + folded_table("study_summary_timing", "Each method's time over the default's")
    + folded_figure("study_profiles_timing", "The performance profiles in time")
    + folded_figure("study_scaling_timing", "Time against the dimension")
    + folded_table("study_specialists_timing", "Specialised solvers, which are given the matrix of F")
    + folded_table("benchmark_large_timing", "Large sparse problems, beside Clarabel")
    + folded_table("study_results", "Every method on every problem")
    + folded_table("benchmark_timing", "The library's benchmark")
)

# %% [markdown]
# ## Appendix B. The paper's outlook: minimax problems
#
# The paper ends by asking how FBF does on minimax problems, and how fast the gap of its averaged iterate falls. For a
# matrix game, [we derive a guarantee](../../docs/minimax.md) with an exact and with a sampled $F$.

# %%
(
    figure("study_minimax", "The duality gap of FBF on a matrix game", "The black dashed line is the guarantee.")
    + folded_table(
        "study_minimax",
        "The final gaps",
        bound="Guarantee",
        within_bound="Always within it",
        last_gap="Gap of the last iterate",
        evaluations="Evaluations or samples",
    )
    + folded_figure("study_games", "Other methods on a game")
)

# %% [markdown]
# ## Appendix C. Versions and hardware

# %%
versions()
