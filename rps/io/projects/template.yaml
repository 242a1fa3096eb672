# A starting file for rps, with invented figures. Replace them with your own, and delete what
# you do not need: only units and each task's id, wage and crews are required. Every key is
# explained at the end.
name: My project
units: [L1, L2, L3, L4, L5]
due: 2027-07-09
tardiness_per_day: 1500
uncertainty: {low: 0.9, high: 1.3}   # for rps risk: days run from 10% under to 30% over
calendar:
  start: 2027-03-01
  workdays: [mon, tue, wed, thu, fri]
  holidays: [2027-03-26, 2027-03-29]

tasks:
  - id: FOUND
    name: Foundations
    units: [L1]                 # one-off work
    wage: 230
    crews:
      - {size: 6, days: 10}
    uncertainty: {low: 0.9, high: 1.8}   # the ground may hold surprises

  - id: COL
    name: Columns
    after: [FOUND to L1, SLAB behind 1]   # they stand on the foundations, then on the slab below
    wage: 220
    crews:
      - {size: 8, days: 4}
      - {size: 6, days: 5}

  - id: SLAB
    name: Slab above
    after: [COL]                # starts on a floor when COL has finished there
    wage: 210
    quantity: [420, 420, 420, 360, 300]
    crews:
      - {size: 12, output: 70}
      - {size: 9, output: 55}

  - id: ROOF
    name: Roofing
    after: [SLAB FS+3]
    units: [L5]
    wage: 240
    crews:
      - {size: 5, days: 6}
    due: {L5: 2027-06-11}       # a milestone: the building is watertight
    tardiness_per_day: 500

  - id: WALL
    name: Blockwork
    after: [SLAB FS+2 ahead 1]  # the props come out 2 days after the next slab is cast
    wage: 190
    crews:
      - {size: 6, days: [14, 14, 14, 12, 10], count: [1, 2], fixed_cost: 1200}   # one gang or two
    transfer: 0.5
    learning: 0.95
    crew: 2

  - id: MEP
    name: Services
    after: [WALL SS+5, WALL FF+1]
    wage: 240
    crews:
      - {size: 5, days: 3}
      - {size: 3, days: 5}
    breaks: {L3: 1}             # an inspection
    not_before: {L1: 2027-05-04}   # a delivery

  - id: FIN
    name: Finishes
    after: [MEP, ROOF from L5]  # no floor is finished before the roof is on
    units: reverse              # from the top down
    wage: 180
    crews:
      - {size: 6, days: 3}
      - {size: 4, days: 4}
    must_be_continuous: true
    continuity: full
