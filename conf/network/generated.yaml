# The arguments of rps.generate.
generate:
  tasks: 8
  units: 10
  crews: 3
  restrictiveness: 0.6
  variation: 0.0
  seed: 0
  site: false
