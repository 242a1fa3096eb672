# @package _global_
# The methods on generated networks of 12 tasks, with identical and with unequal units.
defaults:
  - ranking
  - override /network: generated

network:
  generate:
    tasks: 12
hydra:
  sweeper:
    params:
      network.generate.variation: 0,0.3
      network.generate.seed: range(4)
