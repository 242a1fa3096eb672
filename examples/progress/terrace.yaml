# Six houses in a row, with the crews that the site began with. The figures are invented.
name: Terrace
units: [No 1, No 2, No 3, No 4, No 5, No 6]
calendar: {start: 2027-03-01}
due: 2027-05-14
tardiness_per_day: 2500
tasks:
  - id: FOUND
    name: Foundations and slab
    wage: 220
    crews: [{size: 4, days: 4}]
  - id: WALL
    name: Brickwork
    after: FOUND FS+2
    wage: 260
    crews: [{size: 4, days: 6}, {size: 6, days: 4.5, fixed_cost: 1200}]
  - id: ROOF
    name: Roof
    after: WALL
    wage: 240
    crews: [{size: 3, days: 5}, {size: 5, days: 3, fixed_cost: 800}]
    continuity: 5
  - id: FIX
    name: First fix
    after: ROOF
    wage: 250
    crews: [{size: 2, days: 5}, {size: 3, days: 3.5, fixed_cost: 500}]
