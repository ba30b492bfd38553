"""For notebook 6: the initial pheromone, and the other interpretations of the paper."""
