names: [random_search]
_target_: my_methods.random_search
tries: 2000
