# Twenty-four houses of one type, in two streets. The project and its figures are invented.
# The cost is the total: every crew's wages, working or idle, the site's overhead, and lateness.
name: Housing estate (invented)
units: 24
due: 185
tardiness_per_day: 3000
objective: total
overhead_per_day: 600
tasks:
  - id: ROAD
    name: Road and sewers
    units: [1]  # one-off work, before the first house
    wage: 290
    crews: [{size: 12, days: 18, fixed_cost: 9000}, {size: 8, days: 25, fixed_cost: 5000}]

  - id: FOUND
    name: Foundations
    after: [ROAD to 1]
    wage: 240
    crews: [{size: 6, days: 3}, {size: 4, days: 4}, {size: 3, days: 6}]
    learning: 0.95
    breaks: {13: 5}  # the plant moves to the second street

  - id: FLOOR
    name: Drains and ground floor
    after: [FOUND FS+2]
    wage: 220
    crews: [{size: 5, days: 3}, {size: 3, days: 4.5}]
    learning: 0.95

  - id: BRICK
    name: Brickwork
    after: [FLOOR FS+3]
    wage: 260
    crews: [{size: 3, days: 15, count: [4, 3, 2], fixed_cost: 1200}]  # a gang builds a whole house
    transfer: 0.5
    learning: 0.95

  - id: ROOF
    name: Roof
    after: [BRICK]
    wage: 250
    crews: [{size: 6, days: 4}, {size: 4, days: 5.5}]
    learning: 0.92

  - id: WIND
    name: Windows and doors
    after: [BRICK]
    wage: 230
    crews: [{size: 4, days: 1.5}, {size: 2, days: 3}]

  - id: FIX1
    name: First fix
    after: [ROOF, WIND]
    wage: 280
    crews: [{size: 6, days: 4}, {size: 4, days: 5.5}]
    learning: 0.92

  - id: PLAS
    name: Plastering
    after: [FIX1]
    wage: 240
    crews: [{size: 6, days: 4}, {size: 4, days: 5.5}]
    learning: 0.95

  - id: FIX2
    name: Second fix
    after: [PLAS FS+5]  # the plaster dries
    wage: 280
    crews: [{size: 7, days: 4}, {size: 5, days: 5.5}]
    learning: 0.92

  - id: YARD
    name: Drive and garden
    after: [ROOF ahead 2]  # the scaffolds of the next two houses are down
    wage: 190
    crews: [{size: 5, days: 2}, {size: 3, days: 3}, {size: 2, days: 4.5}]

  - id: PAINT
    name: Painting and handover
    after: [FIX2, YARD FF]
    wage: 200
    crews: [{size: 4, days: 3.5}, {size: 3, days: 4.5}]
    learning: 0.95
    due: {1: 90, 12: 135}  # the show home, and the first street
    tardiness_per_day: 1500

  - id: SURF
    name: Road surfacing
    units: [24]  # once the last delivery has come
    after: [FIX2, YARD]
    wage: 330
    crews: [{size: 8, days: 4, fixed_cost: 4000}]
