"""With other settings the ledger is still true, and names the verdicts that changed."""

import re
import runpy
import sys
from dataclasses import fields

import pytest
from ledger_inputs import COMMITTED, changed, computed, numbers, rerun, verdict_of

from experiments.common import config
from experiments.common.config import ROOT
from experiments.common.paper import PAPER
from experiments.fig5_fractional.compute import Settings
from experiments.report import ledger, ledger_page
from fbfvi import problems
from workflow.job import call

ROWS = {row["id"]: row for row in COMMITTED}
OLD = {row["id"]: row["in_words"] for row in COMMITTED}


def what_if(names, committed=ROWS, **settings):
    return rerun(computed(), names, **settings, changed=config.changed(config.load([], settings)), committed=committed)


def claims(results):
    return {claim.id: claim for claim in verdict_of(results).claims}


def test_each_changed_verdict_is_named_with_the_old_and_the_new_in_every_summary():
    """Without a tolerance, the recovered row's rise from 90 to 93 counts."""
    outputs = call(ledger.run, what_if([], tie=0))
    verdict = outputs["verdict.json"]
    new = {row["id"]: row["in_words"] for row in outputs["claims"].records()}
    changes = {change.claim.id: (change.old, change.claim.in_words) for change in verdict.what_if.changes}
    assert changes == {name: (OLD[name], new[name]) for name in OLD if OLD[name] != new[name]}
    assert changes == {"table-1-trend": ("reproduced", "conditional")}
    for text in outputs["verdict.txt"], outputs["verdict.md"], ledger_page.run(verdict)["claims.md"]:
        assert config.WHAT_IF in text and "tie = 0 " in text and "table-1-trend: reproduced → conditional" in text
    assert outputs["claims"].note.startswith(config.WHAT_IF) and verdict.overview is None


def changes(results):
    """By id. Each of their numbers must reach the terminal and the ledger's page."""
    outputs = call(ledger.run, results)
    found = {change.claim.id: change for change in outputs["verdict.json"].what_if.changes}
    for text in outputs["verdict.txt"], outputs["verdict.md"]:
        for change in found.values():
            assert " ".join(numbers(f"{change.before} {change.after}")) in " ".join(numbers(text))
    return found


def test_a_verdict_that_the_tolerance_changes_has_both_tolerances_and_the_rise_between_them():
    change = changes(what_if([], tie=0.02))["table-1-trend"]
    assert "10%" in change.before and "2%" in change.after and "10%" not in change.after
    assert {"90", "93"} <= set(numbers(change.before)) & set(numbers(change.after))


def test_the_readmes_example_changes_figure_4s_verdict_and_has_the_counts_before_and_after():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    key, value = re.search(r'output_dir=what-if (\w+)=(\S+)"', readme).groups()
    results = what_if(["comparison", "lipschitz_range"], **{key: float(value)})
    ((name, change),) = changes(results).items()
    assert name == "figure-4-extragradient" and change.claim.in_words == "reproduced"
    for text, found in (change.before, computed()), (change.after, results):
        race = found["comparison"]["curves"]["tight"]
        assert numbers(text)[:2] == [str(race[method]["nproj"][-1]) for method in ("FBF", "Extragradient")]
    for by_rival in results["lipschitz_range"]["stretches"].values():
        assert [stretch["standing"] for stretch in by_rival["Extragradient"]] == ["about half"]


def test_times_are_printed_only_where_they_change_a_verdict():
    results = changed(what_if([], seed=1), "relaxation_timing", 1, "min_ms", 77.7)
    assert "77.7" in numbers(changes(results)["table-1-times"].after)
    assert "77.7" not in call(ledger.run, results)["claims"].render(".csv")


def test_a_claim_that_the_committed_ledger_lacks_has_only_its_new_numbers():
    committed = {name: row for name, row in ROWS.items() if name != "figure-5-adaptive"}
    change = changes(what_if([], committed, seed=1))["figure-5-adaptive"]
    assert not change.before and str(computed()["fractional"]["curves"][1]["nit"]) in numbers(change.after)


def test_no_change_is_told_from_a_ledger_that_cannot_be_read():
    same, unknown = (verdict_of(what_if([], committed, tie=0.11)).what_if for committed in (ROWS, None))
    assert same.changes == [] and unknown.changes is None and same.summary() != unknown.summary()


@pytest.mark.parametrize(("tie", "verdict"), [(0.19, "reproduced"), (0.2, "not reproduced")])
def test_a_lead_must_exceed_the_tie_and_the_rule_names_it(tie, verdict):
    results = changed(what_if([], tie=tie), "fractional", "curves", 1, "nit", 100)
    claim = claims(changed(results, "fractional", "curves", 0, "nit", 120))["figure-5-adaptive"]
    assert claim.verdict == verdict and f"{round(100 * tie)}%" in claim.rule


@pytest.mark.parametrize(
    ("grid", "comparable", "verdict"),
    [([1.3, 1.0, 0.5, 2.2], 3, "not as printed"), ([1.5, 2.0], 0, "not tested"), ([0.5, 0.6], 2, "reproduced")],
)
def test_table_1s_counts_are_judged_where_they_can_be_compared(grid, comparable, verdict):
    claim = claims(what_if(["relaxation"], rho_grid=grid))["table-1-counts"]
    assert claim.in_words == verdict and numbers(claim.measured)[0] == str(comparable)


def test_further_values_of_rho_leave_what_is_said_of_the_papers_nine():
    finer = what_if(["relaxation"], rho_grid=[1.9, 1.15, *PAPER.table1.rho])
    assert claims(finer)["table-1-counts"].measured == claims(computed())["table-1-counts"].measured


def test_one_value_tests_no_trend():
    results = what_if(["relaxation", "trajectories"], rho_grid=[0.5], trajectory_steps=[0.8])
    found = claims(results)
    assert {found[name].verdict for name in ("table-1-trend", "table-1-times", "figure-3-order")} == {"not tested"}


def test_the_ledger_gives_the_step_that_was_run():
    claim = claims(what_if(["relaxation"], relaxation_step=0.99, rho_grid=[1.0]))["table-1-counts"]
    step = computed()["constants"]["recovered"]["step"] * 0.99 / PAPER.table1.step
    assert f"{step:.4g}" in numbers(claim.measured) and claim.verdict == "not reproduced"


def test_another_upper_bound_is_run_and_nothing_is_said_of_the_printed_one():
    """With the recovered bound and step, only the counter's origin separates the two columns."""
    L = PAPER.table1.step / computed()["constants"]["recovered"]["step"]
    results = what_if(["relaxation", "comparison"], polyhedral_upper=1, polyhedral_lipschitz=L)
    assert [n + 1 for n in results["relaxation"]["counts"]["custom"]] == PAPER.table1.iterations
    assert results["relaxation"]["counts"]["tight"] == results["relaxation"]["counts"]["recovered_set"]
    for name in ("table-1-counts", "table-1-trend", "table-1-times"):
        text = claims(results)[name].row()["measured"]
        assert "custom set-up" in text and "printed set" not in text and "misprint" not in text


@pytest.mark.parametrize(("shift", "valid"), [(-0.01, False), (0.01, True)])
def test_an_l_is_called_valid_on_one_side_of_the_least(shift, valid):
    L = computed()["constants"]["lipschitz"]["tight"] + shift
    found = claims(what_if(["relaxation", "comparison"], polyhedral_lipschitz=L, rho_grid=[1.0]))
    for name in ("table-1-counts", "figure-4-extragradient", "figure-4-subgradient"):
        assert f"custom L = {L:g}" in found[name].measured
        assert (f"custom L = {L:g} (not valid)" not in found[name].measured) == valid


@pytest.mark.parametrize(
    "changes", [{"max_iter": 5}, {"polyhedral_x0": problems.polyhedral().solution.tolist()}], ids=str
)
def test_runs_that_all_fail_or_take_no_step_rank_no_method(changes):
    found = claims(what_if(["comparison", "lipschitz_range"], **changes))
    assert found["figure-4-extragradient"].verdict == "not reproduced"
    assert not {"ahead", "behind"} & {case["FBF is"] for case in found["figure-4-subgradient"].cases}


def test_the_ledger_links_only_to_outputs_and_only_when_they_are_drawn():
    verdict = verdict_of(computed())
    links = re.findall(r"\]\(([^)]+)\)", ledger_page.run(verdict)["claims.md"])
    folders = {(ROOT / "paper_tables" / link).resolve().parent.name for link in links}
    assert folders == {"figures", "paper_tables"} and "](" not in ledger_page.without_links(verdict)


@pytest.mark.parametrize(
    "name",
    ["fig1_2_operators", "fig3_trajectories", "fig4_extragradient", "table1_relaxation", "fig5_fractional", "theory"],
)
def test_each_experiment_answers_help(name, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [name, "--help"])
    with pytest.raises(SystemExit) as ended:
        runpy.run_module(f"experiments.{name}", run_name="__main__", alter_sys=True)
    assert ended.value.code == 0 and f"usage: python -m experiments.{name} " in capsys.readouterr().out


def test_help_lists_settings_that_can_be_typed_back_and_an_unread_one_is_named(monkeypatch, capsys):
    def main(*arguments):
        monkeypatch.setattr(sys, "argv", ["experiment", *arguments])
        runpy.run_module("experiments.fig5_fractional", run_name="__main__", alter_sys=True)
        return capsys.readouterr()

    with pytest.raises(SystemExit):
        main("-h")
    listed = capsys.readouterr().out.split("explains them):")[1].split()
    assert {pair.partition("=")[0] for pair in listed} == {field.name for field in fields(Settings)}
    typed, unread = main(*listed), main("rho_grid=[1]")
    assert typed.out == unread.out and not typed.err and "rho_grid" in unread.err
