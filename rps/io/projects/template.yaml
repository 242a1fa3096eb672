# A starting file for rps, with invented figures. Replace them with your own, and delete what
# you do not need: only units and each task's id, wage and crews are required.
name: My project
units: [L1, L2, L3, L4, Roof]   # floors, sections or houses: their names in order, or a count
due: 2027-05-14                 # a date, or a number of working days
tardiness_per_day: 1500         # the cost of each working day after that
calendar:                       # without one, times are working days from 0
  start: 2027-03-01
  workdays: [mon, tue, wed, thu, fri]
  holidays: [2027-03-26, 2027-03-29]
# The cost is lateness plus idle crews. To count working crews and the site's overhead too:
# objective: total
# overhead_per_day: 800

tasks:
  - id: COL
    name: Columns
    wage: 220                   # for one worker and one day
    crews:                      # the crews to choose from, and the days each needs for a unit
      - {size: 8, days: 4}
      - {size: 6, days: 5}

  - id: SLAB
    name: Slab
    after: [COL]                # starts in a unit when COL has finished there
    wage: 210
    quantity: [420, 420, 420, 360, 300]   # one for each unit, or one for all
    crews:
      - {size: 12, output: 70}  # days = quantity / output
      - {size: 9, output: 55}

  - id: WALL
    name: Blockwork
    after: [SLAB FS+2 ahead 1]  # 2 days after the slab of the next unit; also SS, FF and SF
    wage: 190
    crews:
      - {size: 6, days: [4, 4, 4, 4, 0]}  # 0 skips a unit
      - {size: 4, days: [6, 6, 6, 6, 0]}
    learning: 0.95              # each doubling of the units done cuts the days to 95%

  - id: MEP
    name: Services
    after: [WALL SS+2, WALL FF+1]
    wage: 240
    crews:
      - {size: 5, days: 3}
      - {size: 3, days: 5}
    breaks: {L3: 1}             # a planned pause, in days, before a unit
    not_before: {Roof: 2027-04-26}

  - id: FIN
    name: Finishes
    after: [MEP]
    wage: 180
    crews:
      - {size: 6, days: 3}
      - {size: 4, days: 4}
    must_be_continuous: true    # this crew never waits between units
    crew: 2                     # the plan for `rps schedule`: which crew,
    continuity: full            # and none, full, or the days by which to delay the first unit
