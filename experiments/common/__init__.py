"""What the studies share: their sweeps, verdicts and presentation."""
