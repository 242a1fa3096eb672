# @package _global_
# Searches on large generated projects, each run with one second. Choose methods with method=NAME.
defaults:
  - override /network: generated

network:
  generate:
    tasks: 120
    units: 30
    restrictiveness: 0.9
deadline:
  percent: 10
seeds: 2
ga:
  generations: 1000000
  time_limit: 1
exact:
  time_limit: 5
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      network.generate.seed: 100,101,102
