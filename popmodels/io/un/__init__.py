"""The UN's tables of countries, which a user downloads once.

`fetch` gets the two CSV files and checks them, `parse` reduces them to arrays, and `cache` stores
those. `popmodels.io.downloaded` reads a country from the cache. Only `fetch` uses the network.
"""
