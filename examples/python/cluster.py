"""The dask.distributed client of the examples."""

from contextlib import contextmanager

from distributed import Client, LocalCluster


@contextmanager
def connect(scheduler=None):
    """Joins a running scheduler, or else starts two workers on this machine's loopback."""
    if scheduler:
        with Client(scheduler) as client:
            yield client
        return
    # Even without a dashboard the scheduler serves HTTP, so keep that on loopback too.
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client
