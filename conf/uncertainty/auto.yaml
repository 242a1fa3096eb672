# Plans are simulated if the network has an uncertainty, or if low and high are set.
enabled: true
