# @package _global_
# Section 5.2.5 of the thesis, on generated networks in place of its own.
defaults:
  - override /network: generated
  - override /deadline: tight
  - override /method: gara1

seeds: 5
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      network.generate.tasks: 7,8
      network.generate.restrictiveness: 0.4,0.6,0.8
      network.generate.seed: range(10)
      units: 5,10,20,30,40
