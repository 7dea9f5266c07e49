assert abs(back - x).max() < 1e-11
assert abs(model.predict(x) - circle(angles + 0.8 * np.sin(angles))).max() < 0.15
