# Generated, in the shape of PSPLIB's multi-mode j30 set: 30 jobs of three modes between a first
# and a last task, with the restrictiveness of j3010_1.mm. It holds none of PSPLIB's data.
defaults:
  - generated

generate:
  tasks: 32
  restrictiveness: 0.43
