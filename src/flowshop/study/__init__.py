"""The paper's simulation of the rules, and the search for their worst cases."""
