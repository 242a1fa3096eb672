# Days vary about as much as under overrun, but are right on average.
low: 0.72
high: 1.28
