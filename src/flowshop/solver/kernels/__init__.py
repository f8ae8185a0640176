"""All the Numba code. Importing any of it loads Numba, so import it inside `run.loading()`."""
