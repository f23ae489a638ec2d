"""The paper's test problems in Markdown, written from the data that the experiments run on."""

import numpy as np
from numpy.typing import ArrayLike

from experiments.common import config
from experiments.common.paper import PAPER
from experiments.common.runs import damped
from fbfvi import problems

DEFAULTS = config.defaults()


def vector(entries: ArrayLike) -> str:
    return f"({', '.join(f'{{{entry:g}}}' for entry in np.asarray(entries))})"


def matrix(entries: ArrayLike) -> str:
    """The page's style draws the brackets, since a browser stretches them only if it has a mathematical font."""
    rows = (" & ".join(f"{{{entry:g}}}" for entry in row) for row in np.asarray(entries))
    return r"\begin{matrix}" + r" \\ ".join(rows) + r"\end{matrix}"


def examples() -> str:
    F = damped(problems.example_2_3())
    printed = PAPER.example_2_3
    steps = ", ".join(f"{step:g}" for step in DEFAULTS["trajectory_steps"])
    return rf"""
**The examples (Figures 1 to 3).** Figures 1 and 2 draw two operators on the real line,
$F(x) = x e^{{-x^2}}$ and $F(x) = x e^{{-x^2}} + {PAPER.example_2_2.alpha:g} x$. Figure 3 follows the dynamical system
on Example 2.3, where $C$ holds the points of $\mathbb{{R}}^3$ with $-{printed.upper} \le x_i \le {printed.upper}$ and
$x_1 + x_2 + x_3 = 0$, and

$$F(x) = (e^{{-‖x‖^2}} + {F.alpha:g}) M x,$$

$$M = {matrix(F.M)}.$$

The paper gives $L = {printed.lipschitz}$. The trajectories start at ${vector(DEFAULTS["trajectory_x0"])}$, with
$\lambda L$ = {steps}. The solution is ${vector(printed.solution)}$.
"""


def polyhedral() -> str:
    problem = problems.polyhedral()
    table = PAPER.table1
    F = damped(problem)
    assert problem.solution is not None
    return rf"""
**The polyhedral problem (Table 1 and Figure 4).** Here $C$ holds the points of $\mathbb{{R}}^5$ with
$0 \le x_i \le {table.upper}$ and $x_1 + \dots + x_5 \le {table.budget}$, and

$$F(x) = (e^{{-‖x‖^2}} + \alpha) (M x + p),$$

$$M = {matrix(F.M)},$$

with $\alpha = {F.alpha:g}$ and $p = {vector(F.p)}$. Each run starts at $x_0 = {vector(DEFAULTS["polyhedral_x0"])}$. The
solution is $x^* = {vector(problem.solution)}$. A solver for quadratic programs (QP) computes each projection. The step
is ${table.step:g}/L$ in Table 1 and ${PAPER.figure4.step:g}/L$ in Figure 4, and the paper does not state $L$.
"""


def fractional() -> str:
    program = problems.fractional_program()
    printed = PAPER.fractional
    return rf"""
**The fractional program (Figure 5).** With the same $M$, it minimises

$$f(x) = \frac{{u(x)}}{{v(x)}} = \frac{{x^T M x + a^T x + c}}{{b^T x + d}}$$

over the points of $\mathbb{{R}}^5$ with ${program.lower[0]:g} \le x_i \le {program.upper[0]:g}$, so $F = \nabla f$.
The data are $a = {vector(program.a)}$, $b = {vector(program.b)}$, $c = {{{program.c:g}}}$ and $d = {program.d:g}$.
Each run starts at $x_0 = {vector(DEFAULTS["fractional_x0"])}$, and the solution is $x^* = {vector(printed.solution)}$.
The fixed step is ${printed.step:g}/L$ with the paper's $L = {printed.lipschitz}$. The adaptive step has
$\lambda_0 = {DEFAULTS["adaptive_initial"]:g}$ and $\mu = {DEFAULTS["adaptive_mu"]:g}$.
"""


def counting() -> str:
    exponent = round(np.log10(DEFAULTS["tol"]))
    return rf"""
**Counting.** As in the paper, $x^*$ comes from {DEFAULTS["reference_iterations"]:,} iterations of FBF, and a run
ends at the first $n$ with $‖x_n - x^*‖ \le 10^{{{exponent}}}$. We rank the methods by counted iterations and
projections, which do not depend on the machine. By default, two counts within {100 * DEFAULTS["tie"]:g}% are a tie.
"""
