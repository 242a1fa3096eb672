names: [memetic]
