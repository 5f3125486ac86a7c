"""
Benchmarks: ``python -m benchmarks [substring]`` times each job beside its peer

Each ``bench_<topic>.py`` has a list ``JOBS`` of functions without arguments. A job sets up its data and returns the
result of :func:`benchmarks.harness.compare` or :func:`benchmarks.harness.growth`.
"""
