"""The figures of the ASERTTI long-term monitoring protocol, from hourly data and the operations log."""
