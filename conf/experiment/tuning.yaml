# @package _global_
# Tunes GARA-II on four generated networks. Population and generations stay, and so the effort does.
defaults:
  - override /network: generated
  - override /deadline: tight
  - override /method: gara2
  - override /hydra/sweeper: optuna

network:
  generate:
    tasks: 12
seeds: 4
hydra:
  sweeper:
    n_trials: 24
    test_seeds: 10
    params:
      network.generate.seed: range(4)
      ga.mutation: tag(log,interval(0.005,0.3))
      ga.crossover: interval(0.5,1)
      ga.elites: range(1,11)
      ga.selection: roulette,rank,tournament
      ga.crossover_type: one_point,two_point,uniform
