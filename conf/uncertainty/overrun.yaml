# Days run from 15% under to 40% over, which is 8% over on average.
low: 0.85
high: 1.4
