# Twenty-four houses of one type, built in order. The project and its figures are invented.
# The cost is the total: every crew's wages, working or idle, the site's overhead, and lateness.
name: Housing estate (invented)
units: 24
due: 105
tardiness_per_day: 3000
objective: total
overhead_per_day: 600
tasks:
  - id: FOUND
    name: Foundations
    wage: 240
    crews: [{size: 7, days: 3}, {size: 5, days: 4}, {size: 3, days: 6}]
    learning: 0.95
    breaks: {13: 5}  # the plant moves to the second street

  - id: FLOOR
    name: Drains and ground floor
    after: [FOUND FS+2]
    wage: 220
    crews: [{size: 7, days: 2}, {size: 4, days: 3}, {size: 3, days: 4}]
    learning: 0.95

  - id: BRICK
    name: Brickwork
    after: [FLOOR FS+3]
    wage: 260
    crews: [{size: 14, days: 4}, {size: 10, days: 5}, {size: 6, days: 8}]
    learning: 0.9

  - id: ROOF
    name: Roof
    after: [BRICK]
    wage: 250
    crews: [{size: 7, days: 3}, {size: 5, days: 4}, {size: 3, days: 6}]
    learning: 0.9

  - id: WIND
    name: Windows and doors
    after: [BRICK]
    wage: 230
    crews: [{size: 4, days: 1.5}, {size: 2, days: 3}]

  - id: FIX1
    name: First fix
    after: [ROOF, WIND]
    wage: 280
    crews: [{size: 7, days: 3}, {size: 5, days: 4}, {size: 3, days: 6}]
    learning: 0.92

  - id: PLAS
    name: Plastering
    after: [FIX1]
    wage: 240
    crews: [{size: 8, days: 3}, {size: 5, days: 4.5}, {size: 3, days: 7}]
    learning: 0.95

  - id: FIX2
    name: Second fix
    after: [PLAS FS+4]  # the plaster dries
    wage: 280
    crews: [{size: 9, days: 3}, {size: 6, days: 4}, {size: 4, days: 5.5}]
    learning: 0.9

  - id: PAINT
    name: Painting
    after: [FIX2]
    wage: 200
    crews: [{size: 7, days: 2}, {size: 4, days: 3}, {size: 2, days: 5.5}]
    learning: 0.95

  - id: YARD
    name: Drive and garden
    after: [ROOF ahead 2]  # the scaffolds of the next two houses are down
    wage: 190
    crews: [{size: 5, days: 2}, {size: 3, days: 3}, {size: 2, days: 4.5}]
