"""Turn results into maps. `plots` draws them."""
