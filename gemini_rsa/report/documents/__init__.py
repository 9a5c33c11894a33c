"""What the commands other than a run report."""
