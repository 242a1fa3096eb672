# Tan (2004), Table 5.1.
project:
  name: Seven tasks
  units: 5
  tardiness_per_day: 2500
  tasks:
    - {id: A, after: [], wage: 55, crews: [{size: 9, days: 9}, {size: 7, days: 10}, {size: 5, days: 13}]}
    - {id: B, after: [A], wage: 60, crews: [{size: 6, days: 5}, {size: 5, days: 6}, {size: 4, days: 7}]}
    - {id: C, after: [B], wage: 70, crews: [{size: 4, days: 5}, {size: 3, days: 7}, {size: 2, days: 10}]}
    - {id: D, after: [B], wage: 58, crews: [{size: 13, days: 2}, {size: 8, days: 3}, {size: 6, days: 5}]}
    - {id: E, after: [B], wage: 62, crews: [{size: 3, days: 3}, {size: 2, days: 5}, {size: 1, days: 7}]}
    - {id: F, after: [D, E], wage: 64, crews: [{size: 8, days: 10}, {size: 5, days: 12}, {size: 3, days: 15}]}
    - {id: G, after: [C, F], wage: 43, crews: [{size: 4, days: 4}, {size: 3, days: 5}, {size: 2, days: 7}]}
