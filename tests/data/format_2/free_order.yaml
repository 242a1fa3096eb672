name: Stored houses (invented)
units: [Oak, Elm, Ash]
unit_order: free
due: 10
tardiness_per_day: 500
tasks:
  - {id: FRAME, wage: 200, crews: [{size: 4, days: [5, 1, 3]}]}
  - {id: FIT, after: [FRAME], wage: 220, crews: [{size: 3, days: [1, 5, 3]}]}
