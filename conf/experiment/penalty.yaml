# @package _global_
# The methods as the price of a late day varies. The thesis uses 2,500.
defaults:
  - ranking
  - _self_

hydra:
  sweeper:
    params:
      units: 10,40
      tardiness: 50,250,2500,10000
