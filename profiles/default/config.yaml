# Snakemake reads this file by itself.
__use_yte__: true
__definitions__:
  - import argparse, pathlib, runpy
  - parser = argparse.ArgumentParser(add_help=False); parser.add_argument("-s", "--snakefile", default="Snakefile")
  - root = pathlib.Path(parser.parse_known_args()[0].snakefile).parent
  - list(map(runpy.run_path, root.glob("workflow/command_line.py")))
rerun-triggers: [mtime]  # settings, code and versions are in each rule's task file, which is an input
rerun-incomplete: true   # redo what a killed run left unfinished
nolock: true             # the Snakefile takes a lock of its own, which dies with the process
scheduler: greedy        # the default starts an integer-programming solver for every decision
show-failed-logs: true   # repeat the cause of a failure near the end of the output
