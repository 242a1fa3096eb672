# For trying a sweep out.
defaults:
  - thesis

generations: 30
