"""What the kernels of every solver share: the cache, lanes, and timing around stops."""
