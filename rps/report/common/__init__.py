"""What every report shares: pages, styles, numbers, dates and the terminal."""
