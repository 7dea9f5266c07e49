import spherewarp as sw

lon, lat = [0, 90, 180, 270, 45, 135, 225, 315], [30] * 4 + [-30] * 4
data = sw.Data.from_lonlat(lon, lat, [10, 100, 190, 280, 45, 135, 225, 315], lat)

model = sw.fit(data, lam=1e-4, degree=3)
print(*model.predict_lonlat(20, 10))
model.save("pairs.model")
print(model.warp.roughness())
