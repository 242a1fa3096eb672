# The types and accepted keys are in rps/sweep/configuration/schema.py, and explained in docs/configuration.md.
defaults:
  - schema
  - network: seven_tasks
  - deadline: auto
  - uncertainty: auto
  - method: all
  - ga: thesis
  - _self_
  - optional experiment: null
  - override hydra/launcher: joblib
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

units: null # null keeps the network's own
seeds: 10 # a count, from seed 0, or a list
tardiness: null # cost per day late; null keeps the network's own

prove: true # prove the optimum beside every result
exact:
  time_limit: 60
  threads: 1

report: true
tracking:
  enabled: true
  experiment: ${oc.env:MLFLOW_EXPERIMENT_NAME,rps}

split: null # launcher jobs for each configuration; null fills the local cores

hydra:
  sweep:
    dir: outputs/${now:%Y-%m-%d_%H-%M-%S_%f}
    subdir: jobs/${hydra.job.num}
  job:
    name: rps
  run:
    dir: ${hydra.sweep.dir}
  help:
    template: |
      Run methods x seeds on a network, prove the optimum, and log to MLflow.

        python -m rps.run units=20 deadline=tight method=gara2 seeds=30 ga.population=70
        python -m rps.run -m units=5,10,20,40,60 deadline=tight,medium,relaxed
        python -m rps.run -m network.file=job.yaml units=10,20 method=gara1,exact
        python -m rps.run -m method=gara2 hydra/sweeper=optuna 'ga.mutation=interval(0.005,0.2)'

      -m sweeps values given with commas, and --config-dir DIR adds your own groups.
      To resume a sweep, repeat its command with hydra.sweep.dir=FOLDER.

      == Groups (group=option) ==
      $APP_CONFIG_GROUPS
      == Values (key=value) ==
      $CONFIG
