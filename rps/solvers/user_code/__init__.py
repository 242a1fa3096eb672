"""A user's methods and operators: finding them, telling when they change, and calling them."""
