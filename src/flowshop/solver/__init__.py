"""Finding the best order, and bounding how good any order can be."""
