# Searches the swept keys under `ga` and `method`. See docs/tuning.md.
defaults:
  - sampler: tpe
  - _self_

_target_: rps.sweep.tuning.sweeper.OptunaSweeper
objective: mean_gap # or expected_evaluations
n_trials: 20
n_jobs: 4 # trials that are drawn and run together
test_seeds: 30 # for the final comparison: a count, or a list
params: null # what to search, as on the command line
