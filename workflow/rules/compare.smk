"""A race of the user's methods on the user's problems. It always reruns, since the file may read data that we cannot see.

Only the file knows its cases, so a checkpoint runs it first. No other part of the Snakefile does.
"""

import json
import time
from pathlib import Path

from experiments.common.config import comparison_folder, ignored_by_compare, race_settings
from fbfvi.race.writing.folder import ALWAYS

RACE = comparison_folder(p.config)
STARTED = p.config["problem"] and time.time()
CASES = lambda wildcards: [
    f"{RACE}/cases/{index}.json"
    for index, _ in enumerate(json.loads(Path(checkpoints.plan_compare.get().output.plan).read_bytes())["cases"])
]

checkpoint plan_compare:
    input:
        task=task(
            "fbfvi.race.from_file.steps.make_plan",
            "problem", folder=str(RACE), settings=race_settings(p.config),
            warnings=ignored_by_compare(p.config, workflow.config_settings.config), started=STARTED,
        ),
    output: plan=f"{RACE}/plan.json"
    localrule: True
    log: f"{RACE}/plan.log"
    conda: ENV
    shell: RUN

rule compare_case:
    input: plan=f"{RACE}/plan.json", task=task("fbfvi.race.from_file.steps.count_one_case", started=STARTED)
    output: result=f"{RACE}/cases/{{index}}.json"
    wildcard_constraints: index=r"\d+"
    threads: 1
    resources: mem_mb=2000, runtime=60
    log: f"{RACE}/cases/{{index}}.log"
    conda: ENV
    shell: f"{RUN} --wildcards index={{wildcards.index}}"

rule run_compare:
    input:
        plan=f"{RACE}/plan.json", results=CASES,
        task=task("fbfvi.race.from_file.steps.time_cases", started=STARTED),
    output: result=f"{RACE}/comparison.json"
    threads: ALONE
    localrule: True
    log: f"{RACE}/run.log"
    conda: ENV
    shell: RUN

# It also writes problems/<name>/ for each case. A rule for each would spend more time on imports than on drawing.
rule draw_compare:
    input:
        plan=f"{RACE}/plan.json", results=CASES, times=f"{RACE}/comparison.json",
        task=task("fbfvi.race.from_file.whole_race.draw", cores=p.cores, started=STARTED),
    output:
        files=[f"{RACE}/{name}" for name in ALWAYS if name != "message.txt"],
        message=f"{RACE}/message.txt",
    threads: ALONE
    localrule: True
    log: f"{RACE}/draw.log"
    conda: ENV
    shell: RUN

rule compare:
    localrule: True
    input: message=rules.draw_compare.output.message
    log: log("compare")
    conda: ENV
    shell: '(echo; cat {input.message:q}; echo; echo Written to "$(dirname {input.message:q})") | tee {log:q}'

rule time_example_race:
    input: task=task("experiments.benchmark.example_race.run", cores=p.cores)
    output: table=p.path("results/benchmark_compare_timing.md")
    threads: ALONE
    priority: TIMED
    localrule: True
    log: log("time_example_race")
    conda: ENV
    shell: RUN
