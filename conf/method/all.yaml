names: [cpma, gsa, gara1, gara2, exact]
