# Every setting of the workflow, with its default. That is the paper's value wherever the paper states one.
# To try another, write it in config.yaml and not here: a run is a what-if if it differs from this file.

output_dir: .                 # where figures/, paper_tables/ and results/ go
seed: 0                       # random starting points, problems and samples
tol: 1e-6                     # a run ends at the first n with |x_n - x*| <= tol
max_iter: 5000                # or is reported as not converged after this many iterations
reference_iterations: 10000   # iterations of FBF that give x*
timing_repeats: 7
tie: 0.1                      # two counts within this share of each other are a tie

# Example 2.3 (Figure 3)
trajectory_x0: [-4, 3, 5]
trajectory_steps: [0.99, 0.8, 0.5]   # step times L
trajectory_end: 200

# The polyhedral problem (Table 1, Figure 4). The paper does not state L; the workflow computes three.
polyhedral_x0: [1, 3, 2, 1, 4]
polyhedral_upper: 5           # the upper bound of each variable
polyhedral_lipschitz: null    # a number adds your own L, named "custom", to the table and the figure
relaxation_step: 0.5          # step times L in Table 1
rho_grid: [0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3]
comparison_step: 0.99         # step times L in Figure 4
fit_range: [2, 25]            # where the fitted L is sought

# The fractional program (Figure 5)
fractional_x0: [3, 1.5, 2, 1.5, 2]
fractional_lipschitz: null    # null takes the L that the paper prints
fractional_step: 0.9          # step times L
adaptive_initial: 1
adaptive_mu: 0.9
proximal_lipschitz: [0.1, 1, 10, 148.68, 1000]   # the paper does not state this constant

# How far the conclusions reach
map_points: 60                # grid points on each axis of the map of step and relaxation
starting_points: 100
random_problems: 12           # on which the theorems' inequalities are checked
interior_point_tols: [1e-6, 1e-8, 1e-10]   # we take Matlab's default to be 1e-8
truncations: [4, 16, 64, 256]
truncation_tol: 1e-3

# The study on standard problems, which are named family-size
study_tol: 1e-8               # on the residual
study_max_evaluations: null   # the limit on one run; null means 10000, or 100000 if full is true
study_problems: [             # those from exchange-20 on are held out of all tuning
  paper_polyhedral-5, paper_fractional-5, polyhedral-100, polyhedral-300, harker_pang-100, kojima_shindo-4,
  cournot-5, cournot-1000, sun-100, sun-1000, sun-10000, sun-100000, obstacle-8, obstacle-16, obstacle-32,
  obstacle-64, sharpe-100, dense_polyhedron-100, game-20, fading-2, fading-20, spatial_price-11,
  american_put-50, kuhn_poker-26, rescaled_cournot-5, rescaled_obstacle-50,
  exchange-20, svm-100, logistic-60, h_equation-100, total_variation-99, friction-60, water_filling-40,
  rescaled_svm-100, rescaled_logistic-60]
full: false                   # true adds the problems below, runs full_seeds seeds, and repeats timings more often
full_problems: [
  polyhedral-30, polyhedral-1000, harker_pang-200, harker_pang-500, harker_pang-1000, sun-1000000,
  obstacle-200, obstacle-500, sharpe-1000, dense_polyhedron-400, game-50, game-100, game-400, american_put-200]
full_seeds: 5

# The paper's outlook: FBF on a matrix game
minimax_strategies: 10        # of each player
minimax_iterations: 2000
minimax_seeds: 10             # for the errors of a sampled F
minimax_noise: 1              # the root mean square of one sample's error

# The compare target. A setting that is null has the default of the installed race, which docs/compare.md gives.
problem: null                 # a Python file like examples/river.py or examples/follow_up.py
compare_stop: null            # residual, distance, step, a measure or quantity of the file's, or budget
compare_tol: null
compare_max_iter: null        # with compare_stop: budget, every run makes this many iterations
compare_max_seconds: null     # the limit on the time of each run
compare_rank_by: null         # the measure that decides after a budget
compare_prefer: null          # low or high: which of its values are the better ones
compare_timing_seconds: null  # each run is timed once, and up to timing_repeats times while this lasts
