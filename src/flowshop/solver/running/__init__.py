"""What every solver shares: the best plan and bound, workers, the clock and Ctrl-C."""
