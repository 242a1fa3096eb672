name: Stored site (invented)
units: [L1, L2, L3, L4, Roof]
unit_order: [L1, L2, L4, L3, Roof]
due: 2027-07-09
tardiness_per_day: 4000
objective: total
overhead_per_day: 800
resources: {crane: 1, workers: 60}
uncertainty: {low: 0.85, high: 1.4, correlation: 0.3}
status_date: 2027-03-29
pace: observed
calendar: {start: 2027-03-01, workdays: mon-sat, holidays: [2027-03-26]}
tasks:
  - id: PILE
    name: Piling
    units: [L1]
    due: 16
    wage: 300
    crews: [{size: 6, days: 15}, {size: 9, days: 11, fixed_cost: 9000}]
    actual: {L1: {start: 2027-03-01, finish: 2027-03-15, crew: 2}}
  - id: COL
    after: [{task: PILE, to_unit: L1}, SLAB FS+1 behind 1]
    wage: 250
    uses: {crane: 1}
    crews: [{size: 8, days: 4}]
    actual: {L1: {start: 13, finish: 18}}
  - id: SLAB
    after: [COL]
    wage: 240
    quantity: [400, 400, 400, 320, 240]
    uses: {crane: 1}
    crews: [{size: 14, output: 80}, {size: 16, days: 6, uses: {}}]
    uncertainty: 0.9 to 2
    actual: {L1: {start: 19, remaining: 2}}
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
    crews: [{size: 7, days: [7, 7, 8, 8, 0]}]
    breaks: {L3: 2}
    not_before: {L2: 2027-05-03}
  - id: PAINT
    after: [FIT, {task: SLAB, from_unit: Roof}, WALL SS from L4 to Roof]
    units: reverse
    wage: 200
    learning: 0.9
    must_be_continuous: true
    crews: [{size: 4, days: 4}]
  - id: PLANT
    units: [Roof]
    wage: 280
    crews: [{size: 3, days: 2, uses: {crane: 1}}]
    sequence: [SLAB from Roof to Roof]
outline:
  - {level: 1, id: "1", name: Groundworks, unique_id: 7, wbs: G}
  - {level: 2, id: "2", name: Bored piles, task: PILE, unit: L1, unique_id: 9, wbs: G.10}
