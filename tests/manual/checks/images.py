assert error.error_left < error.error / 2
assert later.isnull().any()
assert later.max() > 1
