"""A sweep's folder: its jobs, its results and the files made of them."""
