names: [gsa]
