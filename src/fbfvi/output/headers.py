"""What a journal would print above a column, for the names that the CSV files use."""

GLOSSARY = {
    "against_monotone": "Witness against monotonicity",
    "against_pseudo_monotone": "Witness against pseudo-monotonicity",
    "applicable": "Problems that apply",
    "at_least": "Target (at least)",
    "bound": "Formula L",
    "constant": "Constant L",
    "continuous_observed": "Continuous, observed",
    "continuous_proved": "Continuous, proved",
    "control_slack": "Slack of the control",
    "counts": "Iterations",
    "custom": "Custom L",
    "discrete_observed": "Discrete, observed",
    "discrete_proved": "Discrete, proved",
    "fitted": "Fitted L",
    "id": "Label",
    "lower": "Lower bound",
    "max": "Max.",
    "met": "Target met",
    "min": "Min.",
    "nfev": "Evaluations of F",
    "nfev_ratio": "Evaluations of F, relative",
    "nit": "Iterations",
    "nproj": "Projections",
    "nproj_ratio": "Projections, relative",
    "paper_problems": "Slack, paper's problems",
    "paper_value": "Printed value",
    "random_problems": "Slack, random problems",
    "rho": "ρ",
    "solution_shift": "Shift of the solution",
    "step_times_L": "λL",
    "tight": "Tight L",
    "time_ratio": "Time, relative",
    "time_ratio_from_100": "Time, relative (n ≥ 100)",
    "time_to_tol": "Time to the tolerance",
    "upper": "Upper bound",
    "where": "Place in the paper",
}
ENDINGS = {"min": ", min.", "max": ", max.", "ms": " (ms)", "s": " (s)"}
QP_TIMES = {  # for the tables that time a run with two QP solvers
    "interior_point_ms": "Interior point (ms)",
    "time_ratio": "Ratio of times, quadprog",
    "interior_point_ratio": "Ratio of times, interior point",
}
ABBREVIATIONS = {"Iterations": "Iter.", "Evaluations of F": "Eval. of F", "Projections": "Proj."}  # for narrow tables


def header(column: str) -> str:
    if column in GLOSSARY:
        return GLOSSARY[column]
    stem, _, ending = column.rpartition("_")
    if stem and ending in ENDINGS:
        return header(stem) + ENDINGS[ending]
    first, *others = [{"rho": "ρ", "nfev": "evaluations of F"}.get(word, word) for word in column.split("_")]
    is_word = len(first) > 1 and first[0].isascii()  # a symbol keeps its case
    return " ".join([first[0].upper() + first[1:] if is_word else first, *others])
