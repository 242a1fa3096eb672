# @package _global_
# Table 4.1 of the thesis, which names neither the method nor the due date.
defaults:
  - override /deadline: tight

units: 40
method:
  names: [gara1, gara2]
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      ga.population: 20,50,70
      ga.crossover: 0.85,0.9,0.95
      ga.mutation: 0.05,0.01
