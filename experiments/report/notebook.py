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
# We recompute R. I. Boţ, E. R. Csetnek and P. T. Vuong, European Journal of Operational Research 287(1),
# 2020 (arXiv:1808.08084). Its method is FBF. Its experiments take the step from a Lipschitz constant L, which
# is not stated for Table 1 and Figure 4. *Conditional* means that a claim holds for one reading of such a gap and
# not for another. An L is *valid* if it really is a Lipschitz constant, and QP stands for quadratic program. A number
# is of the problem as printed unless it says otherwise.

# %%
import sys
from pathlib import Path

sys.path.insert(0, str(next(p for p in (Path.cwd(), *Path.cwd().parents) if (p / "Snakefile").exists())))

from experiments.report.parts import claims, figure, folded, load, say, table, verdict, versions

verdict()

# %% [markdown]
# ## The method
#
# The problem is to find $x^* \in C$ with $\langle F(x^*), x - x^* \rangle \ge 0$ for all $x \in C$, where $F$
# is pseudo-monotone and $L$-Lipschitz. With the projection $P_C$, a step $\lambda < 1/L$ and a relaxation $\rho$,
# the forward-backward-forward method (FBF) is
#
# $$y_n = P_C(x_n - \lambda F(x_n)), \qquad
# x_{n+1} = \rho (y_n + \lambda (F(x_n) - F(y_n))) + (1 - \rho) x_n.$$
#
# ## Table 1: relaxation
#
# The paper takes $\lambda = 0.5/L$ and does not state $L$. The *tight* $L$ is the least valid one, and the *bound*
# $L$ comes from the formula that gives the paper's own $L$ in Example 2.3. Neither gives any of the table's counts,
# and the *fitted* $L$, which is not valid, gives five. A search over the upper bound on $x$, the counter's first value
# and the step *recovers* a set-up that gives all nine. So the printed bound is probably not what was run. That is
# our inference: the authors have not been asked, and the origin of the step is open.

# %%
(
    figure("table1_counts", "The paper's counts, ours as printed, and ours as recovered.")
    + table("table1_relaxation")
    + claims("table-1-counts", "table-1-trend", "table-1-times")
    + figure("table1_search", "The counts fix the bound to about half a per cent.")
    + folded("The best variants", table("table1_recovery"))
    + folded("Guesses at the origin of the step", table("reach_step_formulas", lipschitz="L", equal="Equal counts"))
    + folded(
        "Fitting L alone", figure("reach_misfit", "With the printed bound, no L that we tried gives all nine counts.")
    )
    + folded("With an inexact projection, as Matlab's quadprog may make", table("reach_interior_point", L="Set-up"))
    + folded("Times in seconds", table("table1_relaxation_timing"))
    + folded("The problem's constants", claims("table-1-limit", "polyhedral"))
)

# %% [markdown]
# ## Figure 4: FBF against two extragradient methods
#
# The step is $0.99/L$, so $L$ decides again. For all but the least of the valid $L$ that we tried, the three methods
# tie in iterations, and FBF needs about half of extragradient's projections. Near the tight $L$ it falls behind.
# Extragradient's second projection removes the error in the entries that sit at a bound, whereas FBF's last step may
# leave $C$, and shrinks that error only by a factor of about $\lambda$ times the slope of $F$ at $x^*$.
#
# Table 1's recovered step gives a *low* recovered $L$ if it is read as $0.5/L$, and a *high* one if it is read as
# $0.99/L$. With the low one FBF is behind, on the printed and on the recovered set. The paper's "faster" most likely
# means time with a costly QP solver, so we time the runs with a cheap solver and with a general interior-point one.

# %%
(
    figure("fig4_fbf_eg_seg", "Figure 4 on the printed set, and on the recovered one with its low and its high L.")
    + claims("figure-4")
    + figure("fig4_over_lipschitz", "Among the valid L that we tried, FBF is behind only near the least.")
    + table("fig4_counts_timing", L="Set-up")
    + folded("Figure 4 in time", figure("fig4_fbf_eg_seg_timing", "With a cheap and with a costly QP solver."))
    + folded("All counts", table("fig4_counts", L="Set-up", lipschitz="L"))
    + folded(
        "Other steps and starts",
        figure(
            "reach_winners", "The winner on the printed set, as the step, the cost of a projection and the start vary."
        )
        + table("reach_starting_points"),
    )
)

# %% [markdown]
# ## Figure 5: the fractional program
#
# The proximal-gradient method needs a Lipschitz constant $L_v$ of the denominator's gradient. The denominator
# is affine, so any $L_v > 0$ serves, and the paper does not say which it used. It suggests that FBF wins because
# the rival calls an external QP solver. That is plausible: if $L_v$ was the paper's $L$, an interior-point solver
# already takes away the rival's lead, and Table 1's times suggest that Matlab's was far slower than ours. We did not
# compare our formulas for the rival with its source.
#
# The paper's $L$ is valid but loose, so its fixed step is short. The adaptive step never changes from its first value
# here, so the figure compares two fixed steps and does not show the rule adapting.

# %%
(
    figure("fig5_fractional", "Figure 5, and the effect of the unstated constant.")
    + claims("figure-5", "fractional-not-monotone")
    + figure("fig5_fractional_timing", "Figure 5 in time, with a cheap and with a costly QP solver.")
    + table("fig5_counts_timing")
    + folded("Both constants", figure("reach_fractional", "A large constant slows either method."))
    + folded("The problem's constants", claims("fractional-p", "fractional-s", "fractional-l"))
)

# %% [markdown]
# ## Figures 1 to 3: the examples
#
# The dynamical system is $dx/dt = y - x + \lambda (F(x) - F(y))$ with $y = P_C(x - \lambda F(x))$.

# %%
(
    figure("fig3_trajectories", "Figure 3.")
    + claims("figure-3")
    + folded("The claims of Examples 2.1 to 2.3", claims("example"))
    + folded(
        "Figures 1 and 2, and the witnesses against monotonicity",
        figure("fig1_pseudo_monotone", "Figure 1.")
        + figure("fig2_strongly_pseudo_monotone", "Figure 2.")
        + table("monotonicity"),
    )
)

# %% [markdown]
# ## The theorems
#
# The paper's descent inequalities are *proved* here, as exact identities under the hypotheses that each row names.
# A computer checks the identities, and not the prose that joins them. The steps that take a limit or an integral
# are left to the paper. We only spot-check those along runs, with a control that breaks one hypothesis to show that
# the check can fire; such a theorem is *not contradicted*. No run can test what a statement says of infinite
# dimension. Theorem 3.3's limit on $\rho$ turns out to be sharp, although the paper's own problem converges well
# beyond it.

# %%
(
    figure("reach_parameter_map", "Where FBF converges. No larger limit on ρ holds for all problems.")
    + folded("The statements, rules and verdicts", claims("proj", "euler", "prop", "lemma", "theorem", "remark"))
    + folded("The certificates", table("certificates"))
    + folded("The inequalities along runs", table("inequalities"))
    + folded("Rates", figure("reach_rates", "The proved rates hold, and are far below the observed ones."))
    + folded(
        "Truncations of Hilbert spaces",
        figure("reach_hilbert", "The work grows with the dimension for multiplication by t, which is not coercive."),
    )
)

# %% [markdown]
# ## Beyond the paper: standard problems
#
# Nothing in this section bears on the verdict. It runs every method of the library on the field's standard
# problems, among them our default, `AcceleratedFBF`. Three rivals from outside also see only $F$ and $C$: SciPy's
# `hybr` and `df-sane`, and a semismooth Newton method. `docs/study.md` has the problems and the rules.
#
# **When is FBF the right choice?** When $L$ is known, a projection costs more than an evaluation of $F$, and
# $F$ is defined outside $C$: it then does extragradient's work with half the projections. Without a known $L$,
# the paper's adaptive step depends on a good first value; use the accelerated method. For a small quadratic
# program, game or linear complementarity problem whose matrix is at hand, a specialised solver is usually faster.

# %%
summary = {row["method"]: row for row in load("study_summary").records()}
(
    say(
        f"Of {summary['AcceleratedFBF']['applicable']} runs, AcceleratedFBF solves "
        f"{summary['AcceleratedFBF']['solved']}, the golden ratio algorithm {summary['GoldenRatio']['solved']} and "
        f"the paper's adaptive FBF {summary['AdaptiveFBF']['solved']}, within the limit on evaluations. The next table "
        "counts the evaluations of F on the problems that were held out of all tuning. The best rival is chosen anew "
        "for each problem, from all other methods that need no L."
    )
    + table("study_held_out")
    + figure("study_profiles", "The share of problems solved within a factor of the cheapest method in the panel.")
    + folded(
        "Each method against the default, on all problems",
        say("A ratio is the geometric mean of a method's cost over that of AcceleratedFBF, where both succeed.")
        + table("study_summary")
        + table("study_targets"),
    )
    + folded("Cost against dimension", figure("study_scaling", "Evaluations of F against the dimension."))
    + folded(
        "Times",
        say("Milliseconds on the held-out problems, then each method's time over the default's on all problems.")
        + table("study_held_out_timing")
        + table("study_summary_timing")
        + figure("study_profiles_timing", "The performance profiles in time.")
        + figure("study_scaling_timing", "Time against the dimension."),
    )
    + folded("Specialised solvers, which are given the matrix of F", table("study_specialists_timing"))
    + folded("Large sparse problems, beside Clarabel", table("benchmark_large_timing"))
    + folded("Every method on every problem", table("study_results"))
    + folded("The library's benchmark", table("benchmark_timing"))
)

# %% [markdown]
# ## The paper's outlook: minimax problems
#
# The paper ends by asking how FBF does on minimax problems, and how fast the gap of its averaged iterate falls.
# On a matrix game, `docs/minimax.md` derives a bound on the expected duality gap. It falls as $1/N$ in the number
# of iterations for an exact $F$. For a sampled $F$ it falls as $\log(S)/\sqrt{S}$ in the number of samples, whether
# the step shrinks or the batch grows. This too has no bearing on the verdict.

# %%
(
    figure("study_minimax", "The duality gap of FBF on a matrix game. The bound is for the averaged iterate.")
    + table("study_minimax", bound="Bound", last_gap="Gap of the last iterate", evaluations="Evaluations or samples")
    + folded("Other methods on a game", figure("study_games", "The gap of the last and of the averaged iterate."))
)

# %% [markdown]
# ## Versions and hardware

# %%
versions()
