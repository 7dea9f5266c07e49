# A path is as long as the speeds along it say.
points = sw.xyz_from_lonlat(paths.lon, paths.lat)
lengths = 6371e3 * np.linalg.norm(np.diff(points, axis=0), axis=-1).sum(axis=0)
assert np.allclose(lengths, np.mean(speed, axis=0) * 72 * 3600, rtol=0.03)

# The jet carries the smoke about ten degrees east in six hours.
assert 107 < later.max("lat").idxmax("lon") < 115
assert 0 <= later.min() < later.max() <= 1
