# @package _global_
# Tables 5.4 and 5.5 of the thesis: five units under the tight due date.
defaults:
  - override /deadline: tight

units: 5
