# Tan (2004), section 4.3, with one elite.
population: 50
crossover: 0.9
mutation: 0.05
elites: 1
selection: roulette
crossover_type: one_point
mutation_type: per_gene
generations: 500
