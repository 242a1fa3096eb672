names: [exact]
