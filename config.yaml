# Your settings. experiments/defaults.yaml lists them all, each with its meaning and its default.
# With the defaults, a run is our replication of the paper. With any other value, it says that it is a what-if run.
# To keep the committed figures and tables as they are, send such a run to another folder. For example:
#
# output_dir: what-if
# rho_grid: [1.0, 1.2, 1.4]
