percent: 35
