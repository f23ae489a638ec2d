"""The study's tables: every run, each method against the default one, the held-out part, and the targets."""

import math
from collections.abc import Iterable

from experiments.study.costs import Costs, best_rival, counted, mean, mean_ratio, ratio, timed
from experiments.study.records import DEFAULT, GOLDEN, ProblemRecord, Times
from fbfvi.output.tables import Table
from fbfvi.race.records import NOT_APPLICABLE, Attempt

Record = dict[str, object]
CHECK = {None: None, True: "passed", False: "failed"}
HEADERS = {
    "rival_name": "Which is",
    "golden_ratio_over_default": "Golden ratio / default",
    "best_rival_over_default": "Best rival / default",
    "default_over_specialist": "Default / specialist",
}


def _table(records: Iterable[Record], note: str = "") -> Table:
    rows = list(records) or [{"problem": "none"}]
    return Table.of(rows, note, digits=3, headers=HEADERS)


def _result(run: ProblemRecord, method: str, attempt: Attempt) -> Record:
    return {
        "problem": run.problem,
        "seed": run.seed,
        "method": method,
        "outcome": attempt.outcome,
        "nit": attempt.nit,
        "nfev": attempt.nfev,
        "nproj": attempt.nproj,
        "residual": None if attempt.residual is None else f"{attempt.residual:.1e}",
        "check": CHECK[attempt.passed],
    }


def _summary(runs: list[ProblemRecord]) -> Table:
    nfev = counted(runs, "nfev")
    nproj = counted(runs, "nproj")
    rows: list[Record] = [
        {
            "method": method,
            "applicable": sum(run.methods[method].outcome != NOT_APPLICABLE for run in runs),
            "solved": sum(run.methods[method].passed is True for run in runs),
            "nfev_ratio": mean_ratio(nfev, method),
            "nproj_ratio": mean_ratio(nproj, method),
            "false_successes": sum(run.methods[method].passed is False for run in runs),
        }
        for method in runs[0].methods
    ]
    note = f"Ratios are geometric means of the method's cost over that of {DEFAULT}, on the problems that both solve."
    return _table(rows, f"{note} A false success has a small residual and fails the independent check.")


def _targets(runs: list[ProblemRecord]) -> Table:
    def target(name: str, value: float | None, least: float) -> Record:
        met = "no data" if value is None else "yes" if value >= least else "no"
        return {"quantity": name, "measured": value, "at_least": least, "met": met}

    nfev = counted(runs, "nfev")
    passed = sum(row[DEFAULT] < math.inf for _, row in nfev)
    golden = [ratio(row, GOLDEN) for _, row in nfev if max(row[DEFAULT], row[GOLDEN]) > 10]
    rival = [ratio(row, best_rival(row)) for _, row in nfev]
    rows = [
        target(f"problems that {DEFAULT} solves, with the check passed", passed, len(runs)),
        target(f"evaluations of {GOLDEN} / {DEFAULT}, geometric mean", mean_ratio(nfev, GOLDEN), 10),
        target("the same, on the least favourable problem", min(filter(None, golden), default=None), 1 / 1.5),
        target("the same for the best rival of each problem", min(filter(None, rival), default=None), 0.1),
    ]
    return _table(rows, "A ratio is taken on the problems that both methods solve within the limit.")


def _held_out(costs: Costs, unit: str) -> Table:
    """A row for each held-out problem, then the number solved and the mean ratios."""

    def record(problem: str, spent: Iterable[object], rival: str | None, ratios: Iterable[float | None]) -> Record:
        columns = "default golden_ratio best_rival rival_name golden_ratio_over_default best_rival_over_default"
        return dict(zip(["problem", *columns.split()], [problem, *spent, rival, *ratios], strict=True))

    held = [(run, row, (DEFAULT, GOLDEN, best_rival(row))) for run, row in costs if run.held_out]
    several_seeds = len({run.seed for run, _ in costs}) > 1
    rows = [
        record(
            f"{run.problem}, seed {run.seed}" if several_seeds else run.problem,
            (row[name] if row[name] < math.inf else "not solved" for name in names),
            names[2] if row[names[2]] < math.inf else None,
            (ratio(row, name) for name in names[1:]),
        )
        for run, row, names in held
    ]
    solved = (sum(row[names[i]] < math.inf for _, row, names in held) for i in range(3))
    means = (mean(ratio(row, names[i]) for _, row, names in held) for i in (1, 2))
    rows += [record("number solved", solved, None, (None, None)), record("geometric mean", [None] * 3, None, means)]
    note = f"{unit} on the held-out problems. The default is {DEFAULT}. The best rival is chosen anew for each problem,"
    return _table(rows, f"{note} from all other methods that need no Lipschitz constant. A ratio needs both solved.")


def _specialists(times: list[Times]) -> Table:
    rows: list[Record] = []
    for entry in times:
        if special := entry.specialist:
            theirs = special.time["median_ms"] if special.passed else None
            ours = entry.methods[DEFAULT]["median_ms"] if DEFAULT in entry.methods else None
            rows.append(
                {
                    "problem": entry.problem,
                    "class": special.kind,
                    "specialist": special.name,
                    "specialist_ms": theirs or "not solved",
                    "default_ms": ours or "not solved",
                    "default_over_specialist": ours / theirs if ours and theirs else None,
                }
            )
    note = f"{DEFAULT} against a solver that is given the matrix of F. Both answers must pass the independent check."
    return _table(sorted(rows, key=lambda row: str(row["class"])), note)


def tables(runs: list[ProblemRecord]) -> dict[str, Table]:
    return {
        "study_results": _table(_result(run, *entry) for run in runs for entry in run.methods.items()),
        "study_summary": _summary(runs),
        "study_targets": _targets(runs),
        "study_held_out": _held_out(counted(runs, "nfev"), "Evaluations of F"),
    }


def tables_timed(runs: list[ProblemRecord], study_timing: list[Times]) -> dict[str, Table]:
    costs = timed(runs, study_timing)
    large = [(run, row) for run, row in costs if run.size >= 100]
    results: list[Record] = [
        {"problem": entry.problem, "method": name, **time}
        for entry in study_timing
        for name, time in entry.methods.items()
    ]
    summary: list[Record] = [
        {"method": name, "time_ratio": mean_ratio(costs, name), "time_ratio_from_100": mean_ratio(large, name)}
        for name in runs[0].methods
    ]
    note = f"Geometric means of the method's time over that of {DEFAULT}: on all problems, and from dimension 100 up."
    return {
        "study_results_timing": _table(results or [{"problem": "none solved"}]),
        "study_summary_timing": _table(summary, note),
        "study_held_out_timing": _held_out(costs, "Milliseconds"),
        "study_specialists_timing": _specialists(study_timing),
    }
