# @package _global_
# The methods on generated networks of the shape of PSPLIB's j30.
defaults:
  - ranking
  - override /network: psplib_shaped

hydra:
  sweeper:
    params:
      network.generate.seed: range(4)
