assert abs(v[1] - v[0] + 30) < 0.5
assert abs(slip.right_lateral - 30) < 3 * slip.right_lateral_error
assert analysis.arrays["line_used"].tolist() == [1]
assert paths.status.tolist() == ["beached", "arrived"]
