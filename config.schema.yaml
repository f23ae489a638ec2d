# The values that each setting may take. The upper limits refuse runs too large to finish.
# experiments/defaults.yaml says what the settings mean, and has their defaults.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
$defs:
  problem:
    type: string
    pattern: "^(paper_(polyhedral|fractional)-5|kojima_shindo-4|spatial_price-11|kuhn_poker-26|fading-[23]|\
      (sun|cournot|rescaled_cournot)-([4-9]|[1-9][0-9]{1,5}|1000000)|\
      (polyhedral|harker_pang|sharpe|dense_polyhedron|game|fading|american_put|exchange|h_equation|total_variation|\
      friction|water_filling|(rescaled_)?(obstacle|svm|logistic))-([4-9]|[1-9][0-9]{1,2}|1[0-9]{3}|2000))$"
    description: >-
      paper_polyhedral-5, paper_fractional-5, kojima_shindo-4, spatial_price-11, kuhn_poker-26,
      sun-N, cournot-N or rescaled_cournot-N with N from 4 to 1000000, fading-N with N from 2 to 2000,
      or another family of docs/study.md, such as game-N, with N from 4 to 2000
properties:
  output_dir: {type: string, pattern: '^[^{}\n]+$', description: a directory without braces in its name}
  seed: {type: integer, minimum: 0, maximum: 4294967295}
  tol: {type: number, minimum: 1.0e-14, maximum: 0.1}
  max_iter: {type: integer, minimum: 1, maximum: 100000}
  reference_iterations: {type: integer, minimum: 1, maximum: 200000}
  timing_repeats: {type: integer, minimum: 1, maximum: 100}
  tie: {type: number, minimum: 0, maximum: 0.5}
  trajectory_x0: {type: array, items: {type: number, minimum: -1000000, maximum: 1000000}, minItems: 3, maxItems: 3}
  trajectory_steps: {type: array, items: {type: number, minimum: 0.001, maximum: 100}, minItems: 1, maxItems: 6, uniqueItems: true}
  trajectory_end: {type: number, minimum: 1, maximum: 5000}
  polyhedral_x0: {type: array, items: {type: number, minimum: -1000000, maximum: 1000000}, minItems: 5, maxItems: 5}
  polyhedral_upper: {type: number, minimum: 0.2, maximum: 1000000}
  polyhedral_lipschitz: {type: [number, 'null'], minimum: 1.0e-06, maximum: 1000000}
  relaxation_step: {type: number, minimum: 0.001, maximum: 100}
  rho_grid: {type: array, items: {type: number, minimum: 0.001, maximum: 100}, minItems: 1, maxItems: 100, uniqueItems: true}
  comparison_step: {type: number, minimum: 0.001, maximum: 100}
  fit_range: {type: array, items: {type: number, minimum: 0.1, maximum: 100}, minItems: 2, maxItems: 2, uniqueItems: true}
  fractional_x0: {type: array, items: {type: number, minimum: -1000000, maximum: 1000000}, minItems: 5, maxItems: 5}
  fractional_lipschitz: {type: [number, 'null'], minimum: 1.0e-06, maximum: 1000000}
  fractional_step: {type: number, minimum: 0.001, maximum: 100}
  adaptive_initial: {type: number, minimum: 1.0e-06, maximum: 1000000}
  adaptive_mu: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  proximal_lipschitz: {type: array, items: {type: number, minimum: 1.0e-06, maximum: 1000000}, minItems: 1, maxItems: 8, uniqueItems: true}
  map_points: {type: integer, minimum: 5, maximum: 300}
  starting_points: {type: integer, minimum: 1, maximum: 2000}
  random_problems: {type: integer, minimum: 1, maximum: 500}
  interior_point_tols: {type: array, items: {type: number, minimum: 1.0e-12, maximum: 0.01}, minItems: 1, maxItems: 6, uniqueItems: true}
  truncations: {type: array, items: {type: integer, minimum: 2, maximum: 2048}, minItems: 2, maxItems: 10, uniqueItems: true}
  truncation_tol: {type: number, minimum: 1.0e-06, maximum: 0.1}
  study_tol: {type: number, minimum: 1.0e-14, maximum: 0.1}
  study_max_evaluations: {type: [integer, 'null'], minimum: 10, maximum: 2000000}
  study_problems: {type: array, items: {$ref: '#/$defs/problem'}, minItems: 1, maxItems: 60, uniqueItems: true}
  full: {type: boolean}
  full_problems: {type: array, items: {$ref: '#/$defs/problem'}, minItems: 0, maxItems: 60, uniqueItems: true}
  full_seeds: {type: integer, minimum: 1, maximum: 50}
  minimax_strategies: {type: integer, minimum: 2, maximum: 100}
  minimax_iterations: {type: integer, minimum: 10, maximum: 20000}
  minimax_seeds: {type: integer, minimum: 2, maximum: 50}
  minimax_noise: {type: number, minimum: 0, maximum: 1000}
  problem: {type: [string, 'null'], description: the path of a Python file}
  compare_stop: {type: [string, 'null'], minLength: 1,
    description: "residual, distance, step, budget or the name of a measure or a quantity of the file's"}
  compare_tol: {type: [number, 'null'], minimum: 1.0e-16, maximum: 1}
  compare_max_iter: {type: [integer, 'null'], minimum: 1, maximum: 10000000}
  compare_max_seconds: {type: [number, 'null'], minimum: 0.001, maximum: 10000000}
  compare_rank_by: {type: [string, 'null'], minLength: 1,
    description: "residual, distance, step or the name of a measure or a quantity of the file's"}
  compare_prefer: {type: [string, 'null'], enum: [low, high, null], description: low or high}
  compare_timing_seconds: {type: [number, 'null'], minimum: 0, maximum: 1000000}
