names: [gara1]
