"""`compare` in the caller's process, with the methods that people write. Counts are checked by a plain loop."""

import csv
import itertools
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from numpy.linalg import norm
from scipy.optimize import Bounds

import fbfvi.race
from fbfvi import FBF, AcceleratedFBF, Box, Extragradient, Iterate, solve
from fbfvi._results import Detour
from fbfvi.race import report
from fbfvi.race.writing import convergence, profiles, side_by_side

compare = partial(fbfvi.race.compare, timing_repeats=2)
M = np.array([[2.0, 5], [-5, 1]])
TURN = {"operator": lambda x: M @ (x - 0.4), "feasible_set": Box(0, 1)}
ONE = {"turn": TURN | {"x0": [1, 0]}}
TWICE = {"turn": TURN | {"starts": {"a": [1, 0], "again": [1, 0]}}}


def project(x):
    return np.clip(x, 0, 1)


def plain_count(x, steps, measure=None):
    F = TURN["operator"]
    for n, step in enumerate(steps, 1):
        y = project(x - step * F(np.asarray(x)))
        gap = norm(x - y)
        x = project(x - step * F(y))
        if (gap if measure else norm(x - project(x - F(x)))) <= 1e-8:
            return n


def shrinking():
    return (0.03 + 0.1 / n for n in itertools.count(1))


class Stateful:
    """Extragradient with the steps of `shrinking`, and a counter inside a list."""

    def __init__(self):
        self.counts = [0]

    def step(self):
        self.counts[0] += 1
        return 0.03 + 0.1 / self.counts[0]

    def iterate(self, F, P, x):
        while True:
            step = self.step()
            y = P(x - step * F(x))
            gap = norm(x - y)
            x = P(x - step * F(y))
            yield report(x, {"λ": step, "gap": gap})


class Scripted:
    """FBF for some iterations, and then whatever `end` does."""

    def __init__(self, iterations, end=lambda F, x: None):
        self.iterations = iterations
        self.end = end

    def iterate(self, F, P, x):
        yield from itertools.islice(FBF(0.1).iterate(F, P, x), self.iterations)
        self.end(F, x)


def search_for_ever(F, x):
    while True:
        try:
            F(x)
        except Exception:
            continue


def spin(F, x):
    while True:
        pass


def column(race, name):
    return [row[name] for row in race.rows]


def test_each_run_gets_its_method_afresh_even_if_it_holds_what_cannot_be_copied():
    locked = Stateful()
    locked.lock = threading.Lock()
    race = compare(TWICE, {"plain": Stateful(), "locked": locked})
    assert column(race, "nit") == [plain_count([1, 0], shrinking())] * 4
    assert locked.counts == [0] and "repeat" not in race.note


def test_a_lambda_or_a_measure_that_refers_to_the_method_sees_the_state_of_the_run():
    class Wrapper:
        def __init__(self, inner):
            self.inner = inner

        def iterate(self, F, P, x):
            self.has_run = True
            return self.inner.iterate(F, P, x)

    inner = Stateful()
    inner.step = lambda: Stateful.step(inner)
    wrapper = Wrapper(inner)
    race = compare(TWICE, {"bare": inner, "wrapped": wrapper}, measures={"n": lambda x: inner.counts[0]})
    assert column(race, "nit") == column(race, "n") == [plain_count([1, 0], shrinking())] * 4
    assert inner.counts == [0] and vars(wrapper) == {"inner": inner}


def test_a_method_with_slots_starts_afresh_too():
    class Slotted:
        __slots__ = ("counts",)
        __init__, step, iterate = Stateful.__init__, Stateful.step, Stateful.iterate

    assert column(compare(TWICE, {"mine": Slotted()}), "nit") == [plain_count([1, 0], shrinking())] * 2


def with_closure():
    steps = shrinking()
    method = Stateful()
    method.step = lambda: next(steps)
    return method


def test_a_function_renews_a_closure_and_otherwise_the_note_tells():
    race = compare(TWICE, lambda case: {"mine": with_closure()})
    assert column(race, "nit") == [plain_count([1, 0], shrinking())] * 2 and "repeat" not in race.note
    with pytest.warns(UserWarning, match="repeat.*leaky from a"):
        race = compare(TWICE, {"leaky": with_closure(), "FBF": FBF(0.1)})
    assert "leaky from a" in race.note and "FBF" not in race.note


def test_methods_are_made_for_each_start_and_see_its_name():
    steps = {"near": 0.05, "far": 0.15}
    starts = {"near": [0.5, 0.5], "far": [1, 0]}

    def methods(case):
        assert case.x0.tolist() == starts[case.start]
        case.x0[:] = 7  # this must not reach the run
        return {"mine": Extragradient(steps[case.start])}

    race = compare({"turn": TURN}, methods, starts=lambda case: starts)
    assert column(race, "nit") == [plain_count(starts[name], itertools.repeat(steps[name])) for name in starts]


def test_a_case_has_its_own_rule_tolerance_and_limit():
    halving = {"operator": lambda x: x, "feasible_set": Box(), "x0": 1.0}  # FBF(1/2) multiplies x by 3/4
    cases = {
        "loose": halving | {"tol": 1e-2},
        "step": halving | {"stop": "step", "tol": 1e-2},
        "short": halving | {"max_iter": 5},
        "plain": halving,
    }
    race = compare(cases, {"FBF": FBF(0.5)}, tol=1e-4)
    assert column(race, "nit") == [17, 13, 5, 33] and column(race, "success") == [True, True, False, True]


@pytest.mark.parametrize("form", ["matrix", "function", "pair"])
def test_the_jacobian_of_a_case_reaches_the_default_method_also_through_a_wrapper(form):
    class Wrapped:
        def iterate(self, F, P, x):
            yield from AcceleratedFBF().iterate(F, P, x)

    A = 2 * np.eye(30) - np.eye(30, k=1) - np.eye(30, k=-1)
    plain = {"operator": lambda x: A @ x - 1, "feasible_set": Box(0), "x0": np.zeros(30)}
    forms = {
        "matrix": {"jac": A},
        "function": {"jac": lambda x: A},
        "pair": {"jac": True, "operator": lambda x: (A @ x - 1, A)},
    }
    race = compare({"with": plain | forms[form], "without": plain}, {"bare": AcceleratedFBF(), "wrapped": Wrapped()})
    bare, wrapped, without, _ = column(race, "nfev")
    assert all(column(race, "success")) and bare == wrapped < without / 2
    assert (race.rows[0]["njev"] > 0) == (form != "matrix") and race.rows[2]["njev"] is None


def test_checks_of_feasibility_are_not_counted():
    bounds = Bounds([0, 0], [1, 1], keep_feasible=True)
    (row,) = compare({"turn": ONE["turn"] | {"feasible_set": bounds}}, {"mine": Stateful()}).rows
    assert row["nproj"] == row["nfev"] == 2 * row["nit"]


def test_a_quantity_of_the_method_is_recorded_and_can_end_the_run():
    race = compare(ONE, {"mine": Stateful(), "silent": FBF(0.1)}, stop="gap")
    (row,) = race.rows
    assert row["nit"] == plain_count([1, 0], shrinking(), "gap") and row["λ"] == 0.03 + 0.1 / row["nit"]
    assert "own" in race.note and re.search("Not applicable.*silent", race.note)
    assert solve(*ONE["turn"].values(), Stateful()).success


def test_a_small_quantity_far_from_the_solution_is_no_success():
    crawling = Stateful()
    crawling.step = lambda: 1e-12
    assert column(compare(ONE, {"mine": crawling}, stop="gap"), "outcome") == ["stalled"]


def test_a_quantity_cannot_take_the_name_of_a_measure():
    class Pretender:
        def iterate(self, F, P, x):
            yield report(x, {"residual": 0})

    with pytest.warns(UserWarning, match="residual"):
        assert column(compare(ONE, {"mine": Pretender()}), "outcome") == ["error"]


def test_not_to_apply_to_end_and_to_fail_are_three_outcomes_in_the_profile_too():
    def methods(case):
        others = {"absent": None, "ends": Scripted(3), "fails": FBF(1e-4)}
        return {"FBF": FBF(0.1)} | (others if case.start == "a" else dict.fromkeys(others, FBF(0.1)))

    race = compare(TWICE, methods, max_iter=300)
    assert column(race, "outcome") == ["solved", "ended by itself", "not converged", *["solved"] * 4]
    assert "lipschitz" not in race.note
    figure = profiles.figures(race._results)["profile"]
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    shares = {label: line.get_ydata()[-1] for label, line in zip(labels, figure.axes[0].lines, strict=True)}
    assert shares == {"FBF": 1, "ends (1 ended by itself)": 0.5, "fails (1 failed)": 0.5, "absent (1 n/a)": 1}


def best(race):
    (case,) = race._results.cases
    (group,) = side_by_side.groups(case, race._results.times_of(case))
    return {method for method, finish in group.finishes.items() if finish.result.is_best}


@pytest.mark.parametrize(("prefer", "winner"), [("low", "fast"), ("high", "slow")])
def test_with_a_budget_the_user_says_what_decides(prefer, winner):
    measures = {"objective": lambda x: 1e6 + norm(x - 0.4)}
    methods = {"slow": FBF(0.01), "fast": FBF(0.1)}
    race = compare(ONE, methods, measures=measures, stop="budget", max_iter=40, rank_by="objective", prefer=prefer)
    assert best(race) == {winner}
    assert len({line.split("|")[3].strip("* ") for line in side_by_side.page(race._results).splitlines()[2:4]}) == 2


@pytest.mark.parametrize("scale", [1, 1e6])
@pytest.mark.parametrize("rank_by", ["residual", "distance", "objective"])
def test_differences_at_rounding_level_are_ties(rank_by, scale):
    case = ONE["turn"] | {"operator": lambda x: scale * M @ (x - 0.4), "solution": [0.4, 0.4]}
    methods = {"a": FBF(0.1 / scale), "b": Extragradient(0.13 / scale), "c": FBF(0.05 / scale), "d": FBF(0.01 / scale)}
    measures = {"objective": lambda x: 3 + norm(x - 0.4)}
    race = compare({"turn": case}, methods, measures=measures, stop="budget", max_iter=700, rank_by=rank_by)
    assert best(race) == {"a", "b", "c"}


@pytest.mark.parametrize(
    ("kind", "values", "answer"),
    [(Detour, [2, 7, 9], 2), (Detour, [2, 1, 9], 1), (Iterate, [2, 0, 9], 0), (Iterate, [2, 1, 9], 9)],
)
def test_with_a_budget_a_method_that_can_gain_no_more_keeps_its_best_point(kind, values, answer):
    class Restarting:
        def iterate(self, F, P, x):
            for i, value in enumerate(values):
                yield (kind if i else Iterate)(np.full(1, value), estimate=value)

    case = {"operator": lambda x: x, "feasible_set": Box(), "x0": 5}
    race = compare({"a": case}, {"mine": Restarting()}, stop="budget", max_iter=3)
    assert column(race, "residual") == [answer] and "repeat" not in race.note


def test_with_a_budget_a_point_where_f_has_only_faded_is_not_kept():
    class Returning:
        def iterate(self, F, P, x):
            for value in [1.0, 7.0, 0.5]:
                point = np.full(1, value)
                yield Iterate(point, estimate=abs(F(point)[0]))

    case = {"operator": lambda x: x * np.exp(-x * x), "feasible_set": Box(), "x0": 1, "solution": 0}
    assert column(compare({"a": case}, {"mine": Returning()}, stop="budget", max_iter=3), "distance") == [0.5]


@pytest.mark.parametrize("budget", [40, 65, 80, 120])
def test_a_longer_budget_does_the_default_method_no_harm(budget):
    (row,) = compare({"a": "harker_pang-10"}, {"default": AcceleratedFBF()}, stop="budget", max_iter=budget).rows
    assert row["residual"] < 1e-9


@pytest.mark.parametrize("end", [search_for_ever, spin])
def test_an_endless_search_loses_only_its_row_and_keeps_what_it_has_reached(end):
    before = signal.getsignal(signal.SIGALRM)
    with pytest.warns(UserWarning, match="endless"):
        race = compare(ONE, {"endless": Scripted(3, end), "ends": Scripted(3)}, max_seconds=0.5)
    assert column(race, "outcome") == ["out of time", "ended by itself"] and column(race, "nit") == [3, 3]
    assert race.rows[0]["residual"] == race.rows[1]["residual"] and race.timed_rows[0]["median_ms"] is None
    assert signal.getsignal(signal.SIGALRM) is before and signal.getitimer(signal.ITIMER_REAL) == (0, 0)


@pytest.mark.filterwarnings("ignore:The method")
def test_the_limit_also_holds_in_another_thread():
    with ThreadPoolExecutor(1) as pool:
        race = pool.submit(compare, ONE, {"endless": Scripted(3, search_for_ever)}, max_seconds=0.2).result()
    assert column(race, "outcome") == ["out of time"]


def test_an_interrupt_names_the_run():
    with pytest.raises(KeyboardInterrupt) as caught:
        compare(TWICE, {"FBF": FBF(0.1), "mine": Scripted(2, lambda F, x: signal.raise_signal(signal.SIGINT))})
    assert re.search("mine on turn from a", caught.value.__notes__[0])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"tol": -1}, "tol must be positive"),
        ({"max_iter": 0.5}, "max_iter must be an integer"),
        ({"prefer": "max"}, "'low' or 'high'"),
        ({"stop": "gaps", "methods": {"mine": Stateful()}}, "'gaps', but must be .*λ, gap"),
        ({"stop": "budget", "rank_by": "psnr"}, "rank_by is 'psnr'"),
        ({"methods": [FBF(1)]}, "methods must be a dict"),
        ({"cases": {"a": ONE["turn"] | {"compare_tol": 1}}}, "Did you mean tol"),
        ({"cases": {"a": ONE["turn"] | {"tol": "small"}}}, "case 'a', tol must"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        compare(**{"cases": ONE} | arguments)


@pytest.mark.parametrize("offset", [-50, 0, 50])
def test_an_objective_is_drawn_less_its_limit(offset):
    measures = {"f": lambda x: offset + norm(x - 0.4)}
    results = compare(ONE, {"FBF": FBF(0.1), "slow": FBF(0.001)}, measures=measures, max_iter=200)._results
    ax = convergence.of_one_problem(results.cases[0], results.times["turn"], results.methods)["convergence"].axes[2]
    distances = np.array(results.cases[0].starts["x0"]["FBF"].curve["f"]) - offset
    assert ax.get_yscale() == "log" and ax.get_ylim()[0] < 1e-7 and ("50" in ax.get_ylabel()) == bool(offset)
    assert ax.lines[0].get_ydata() == pytest.approx(distances, abs=1e-8)


def test_write_gives_the_rows_and_leaves_the_callers_style_alone(tmp_path):
    race = compare(ONE, {"mine": Stateful(), "方法": FBF(0.1)})
    with matplotlib.rc_context({"font.size": 31}), pytest.warns(UserWarning, match="cannot draw '方', '法'"):
        race.write(tmp_path / "out")
        assert matplotlib.rcParams["font.size"] == 31
    written = list(csv.DictReader((tmp_path / "out/summary.csv").read_text(encoding="utf-8").splitlines()))
    for texts, row in zip(written, race.rows, strict=True):
        assert list(texts) == list(row) and int(texts["nit"]) == row["nit"] and row["success"] is True
        assert float(texts["residual"]) == pytest.approx(row["residual"], rel=0.01)
    assert (tmp_path / "out/problems/turn/convergence.pdf").exists() and "mine" in repr(race)


def test_only_writing_needs_the_extra(tmp_path):
    code = (
        "import sys; sys.modules.update(matplotlib=None, msgspec=None)\n"
        "from fbfvi.race import compare\n"
        "race = compare({'a': 'sun-5'}, max_iter=5); print(len(race.rows)); race.write('out')"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "3\n" and 'extra "race"' in done.stderr and not list(tmp_path.iterdir())


def test_the_manuals_recipe_gives_the_means_over_random_draws():
    pytest.importorskip("pandas")
    manual = (Path(__file__).parents[2] / "docs/compare.md").read_text(encoding="utf-8")
    (recipe,) = (block for block in re.findall(r"```py\n(.*?)```", manual, re.DOTALL) if "pandas" in block)
    names = {}
    exec(recipe, names)
    counts = [row["nit"] for row in names["rows"] if (row["problem"], row["method"]) == ("m = 10", "GoldenRatio")]
    assert len(set(counts)) > 1 and names["means"].loc["GoldenRatio", ("nit", "m = 10")] == np.mean(counts)
