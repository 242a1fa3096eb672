names: [evolution]
_target_: my_methods.evolution
_label_: Differential evolution
population: 50
generations: 500
