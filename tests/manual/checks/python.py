assert u.shape == vorticity.shape == (17, 36)
assert np.allclose(grid.u, u)
assert np.allclose(loaded.velocity(lon, lat[:, None])[1], v)
assert np.allclose(lazy.u, u)
assert lazy.u.chunks[0] == (6, 6, 5)
assert ax.get_xlim()[1] > 5e6
assert ax.child_axes[0].get_ylabel() == "speed (m s⁻¹)"
assert "took lon, lat, u" in repr(analysis)
assert search.best_params_ == {"lam": 1e-4}
