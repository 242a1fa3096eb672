names: [gara2]
