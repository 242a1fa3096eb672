# @package _global_
# GARA-II on networks and seeds that the preset `tuning` does not use.
defaults:
  - override /network: generated
  - override /deadline: tight
  - override /method: gara2

network:
  generate:
    tasks: 12
seeds: [100, 101, 102, 103, 104, 105, 106, 107]
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      network.generate.seed: range(100,112)
