name: Stored site (invented)
units: [L1, L2, L3, L4, Roof]
due: 2027-08-27
tardiness_per_day: 4000
calendar: {start: 2027-03-01}
tasks:
  - id: PILE
    units: [L1]
    due: 16
    wage: 300
    crews: [{size: 6, days: 15}, {size: 9, days: 11, fixed_cost: 9000}]
  - id: COL
    after: [{task: PILE, to_unit: L1}, SLAB FS+1 behind 1]
    wage: 250
    crews: [{size: 8, days: 4}]
  - {id: SLAB, after: [COL], wage: 240, crews: [{size: 14, days: 5}]}
  - id: WALL
    after: [SLAB ahead 1]
    units: [L1-L4]
    transfer: 0.5
    wage: 230
    crews: [{size: 6, days: 12, count: [1, 2, 3], fixed_cost: 1500}]
    crew: 2
    continuity: [full, 2]
  - id: FIT
    after: [WALL]
    units: [[L1, L3], [2, 4]]
    due: {L1: 62, L4: 2027-07-30}
    tardiness_per_day: 900
    wage: 270
    crews: [{size: 7, days: 7}]
  - id: PAINT
    after: [FIT, {task: SLAB, from_unit: Roof}, WALL SS from L4 to Roof]
    units: reverse
    wage: 200
    crews: [{size: 4, days: 4}]
