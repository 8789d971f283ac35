"""Doing runs on local threads or on a Dask cluster, behind one `Executor`."""
