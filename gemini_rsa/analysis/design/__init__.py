"""Design results: cuts, drifts, storeys, design sets, concurrent forces and shares."""
