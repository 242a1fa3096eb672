# @package _global_
# Table 5.3 of the thesis, at its true sizes.
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      units: 5,10,20,30,40
      deadline: tight,medium,relaxed
