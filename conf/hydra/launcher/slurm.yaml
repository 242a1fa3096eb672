# One single-core Slurm job for each configuration. Needs the `cluster` extra.
defaults:
  - submitit_slurm

timeout_min: 240
cpus_per_task: 1
mem_gb: 2
array_parallelism: 100
