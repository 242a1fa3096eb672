# @package _global_
# Every method under the three due dates, on any network: add network.file=PATH.
units: 10
seeds: 5
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      deadline: tight,medium,relaxed
