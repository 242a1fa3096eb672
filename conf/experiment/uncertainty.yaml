# @package _global_
# The methods' plans when days vary: about those planned, and with a tendency to overrun.
defaults:
  - ranking
  - _self_

hydra:
  sweeper:
    params:
      units: 5,10,20,40
      uncertainty: symmetric,overrun
