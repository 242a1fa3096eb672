names: [cpma]
